-- For wrk: each request has bounds in cents that no earlier one had, with some classes and perhaps a facility.
local classes = { "", "&stars=3,4", "&stars=4,5", "&stars=2,3,4" }
local facilities = { "", "", "&facilities=wifi", "&facilities=pool", "&facilities=gym" }
local made

function init(arguments)
  made = tonumber(arguments[1]) * 1000003
end

function request()
  made = made + 1
  local least, most = 40 + made % 6007 / 100, 170 + made % 9001 / 100
  local filters = string.format("&min_price=%.2f&max_price=%.2f", least, most)
  return wrk.format(nil, wrk.path .. filters .. classes[made % 4 + 1] .. facilities[made % 5 + 1])
end
