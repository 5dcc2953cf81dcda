### English. Every other language has the same messages, with the same variables.
### The readers are travellers on a phone. A "site" is a booking site, and "we" is HyperHotel.

## The language itself

# Its name in itself, for the language switch.
language-name = English
# `ltr` or `rtl`.
language-direction = ltr
# Between the parts of "Lisbon, Portugal" and "2 adults, 1 room".
comma = {", "}
# Between two sentences.
two-sentences = { $first } { $second }
quoted = “{ $text }”
# A text that is shown as it is.
verbatim = { $text }

## Every page

language = Language
skip-to-results = Skip to the results
# It stands beside the logo on a phone, so it must be very short.
demo-tag = Demo
demo-note = All hotels, sites and prices here are invented.
footer-promise = No site pays for its rank, and nobody tracks you here. You book with the site, not with us.
# Links to the sources follow.
footer-places = Place names and positions:
footer-translated = The translations were made by a language model.

## The first page

home-title = Compare hotel prices
home-heading-1 = Each hotel listed once.
home-heading-2 = Every site’s honest total.
home-lead = Search once, and see what the whole stay costs on each booking site.
home-no-sites = No booking sites are connected yet, so searches will find nothing for now.
# Links to a few destinations follow.
home-try = Try
recent-heading = Your recent searches
recent-forget = Clear recent searches
promises-label = How prices are compared
promise-total-heading = The whole stay
promise-total = Each price is the total for your dates and guests, with every charge that the site states.
promise-order-heading = Cheapest first
promise-order = The order comes from the prices alone. Nothing is sponsored.
promise-open-heading = Nothing hidden
promise-open = If a site did not answer, or does not say whether tax is included, we tell you.

## The search form

where-to = Where to?
where-to-hint = City, island, landmark or airport
where-to-other = Another destination
suggestions-label = Destinations and hotels
check-in = Check-in
check-out = Check-out
guests = Guests
guests-unchosen = Choose guests
adults = Adults
children = Children
rooms = Rooms
children-ages = Children’s ages at check-in
child-age = Age of child { $number }
# The empty choice in a list of ages.
child-none = No child
child-choose-age = Choose
child-under-one = Under 1
child-years =
    { $count ->
        [one] { $count } year
       *[other] { $count } years
    }
# The − and + buttons, for screen readers. $what is a label, such as "Adults".
step-down = { $what }: one less
step-up = { $what }: one more
calendar-label = Choose your dates
calendar-choose-check-in = Choose your check-in day
calendar-choose-check-out = Choose your check-out day
calendar-previous = Previous month
calendar-next = Next month
done = Done
search = Search
change-search = Change search
update-prices = Update prices
adult-count =
    { $count ->
        [one] { $count } adult
       *[other] { $count } adults
    }
child-count =
    { $count ->
        [one] { $count } child
       *[other] { $count } children
    }
room-count =
    { $count ->
        [one] { $count } room
       *[other] { $count } rooms
    }
night-count =
    { $count ->
        [one] { $count } night
       *[other] { $count } nights
    }

## Destinations

place-kind =
    .city = City
    .town = Town
    .resort = Holiday destination
    .island = Island
    .region = Region
    .country = Country
    .park = Park
    .neighbourhood = Neighbourhood
    .landmark = Landmark
    .airport = Airport
    .station = Station
    .address = Address
    .point = Point on the map
# Under a suggestion: "City in Portugal". $area may be any town, region or country.
place-kind-in = { $kind } in { $area }
place-within = Within { $km } km of { $place }
# $places may be any towns, islands or regions: "Lisbon, Portugal", or several with "or".
hotels-in = Hotels in { $places }
hotels-near = Hotels near { $places }
hotels-in-or-near = Hotels in or near { $places }
hotels-within = Hotels within { $km } km of { $place }
# Links to other places of the same name follow.
did-you-mean = Did you mean:

## Filters and order

filters = Filters
filters-set = Your filters
filters-clear = Clear all
filter-remove = Remove the filter { $filter }
filters-apply = Show hotels
filters-show =
    { $count ->
        [one] Show { $count } hotel
       *[other] Show { $count } hotels
    }
filter-heading =
    .stars = Stars
    .rating = Guest rating
    .free_cancellation = Cancellation
    .board = Meals
    .beds = Beds
    .lodging = Property type
filter-price = Price per night
filter-price-from = From
filter-price-to = To
filter-price-lowest = Lowest price per night
filter-price-highest = Highest price per night
filter-currency = Currency
filter-distance = Distance from the centre
filter-distance-from-place = Distance
filter-facilities = Facilities
filter-name = Hotel name
filter-lodging-note = Properties of unknown type are left out.
# The choice that sets no filter. It must be very short.
filter-any = Any
filter-advanced = Advanced
filter-condition = Your own rule
# The words in the rule stay English, in every language.
filter-condition-help = Write it like the example, with these words and the English names of facilities: { $words }.
filter-page-size = Hotels per page
kilometres = { $km } km
score-or-more = { $score }+
chip-price-from = From { $amount } per night
chip-price-to = Up to { $amount } per night
chip-distance = Within { $km } km
chip-rating = Rated { $score }+
# $choices is "4" or "3 or 4". $count is the last of them.
chip-stars =
    { $count ->
        [one] { $choices } star
       *[other] { $choices } stars
    }
chip-beds =
    { $count ->
        [one] { $choices } bed
       *[other] { $choices } beds
    }
sort = Sort
# These share a phone's width with two buttons, so they must be short.
sort-order =
    .price = Lowest price
    .rating = Best rated
    .value = Best value
    .stars = Most stars
    .distance = Nearest
    .name = Name
lodging =
    .hotel = Hotel
    .resort = Resort
    .apartment = Apartment
    .house = Holiday home
    .guest_house = Guest house
    .hostel = Hostel
    .motel = Motel
    .camping = Camping
board =
    .room_only = No meals
    .breakfast = Breakfast included
    .half_board = Half board
    .full_board = Full board
    .all_inclusive = All inclusive
facility =
    .wifi = Wi-Fi
    .parking = Parking
    .pool = Pool
    .gym = Gym
    .spa = Spa
    .pets = Pets allowed
    .breakfast = Breakfast available
    .restaurant = Restaurant
    .bar = Bar
    .air_conditioning = Air conditioning
    .kitchen = Kitchen
    .accessible = Wheelchair access
    .airport_shuttle = Airport shuttle
    .ev_charging = Electric car charging

## The results

hotel-count =
    { $count ->
        [one] { $count } hotel
       *[other] { $count } hotels
    }
hotel-count-so-far =
    { $count ->
        [one] { $count } hotel so far
       *[other] { $count } hotels so far
    }
looking-for-cheaper = Looking for cheaper hotels…
looking-for-more = Looking for more hotels…
new-prices = Show new prices
# $age is one of the four messages that follow.
prices-checked = Prices checked { $age }.
age-now = just now
age-minutes = { $count } min ago
age-hours =
    { $count ->
        [one] { $count } hour ago
       *[other] { $count } hours ago
    }
age-days =
    { $count ->
        [one] { $count } day ago
       *[other] { $count } days ago
    }
prices-refresh = Check again
# $sites is one or two names, or the message `all-sites`.
cheapest-page =
    { $count ->
        [one] This is the cheapest on { $sites }.
       *[other] These are the { $count } cheapest on { $sites }.
    }
cheapest-next-page =
    { $count ->
        [one] This is the next cheapest on { $sites }.
       *[other] These are the next { $count } cheapest on { $sites }.
    }
# It is used only inside those two.
all-sites = all { $count } sites
cheapest-before-taxes = Taxes may change the order.
top-by-rating = The best rated hotels on { $site } are included.
top-by-stars = The hotels with the most stars on { $site } are included.
complete-up-to = The list has every hotel on { $site } that costs up to { $total } for your stay.
top-only = { $site } shows only { $count } hotels at a time, so it may have cheaper ones.
top-only-for-hotel = { $site } shows only { $count } hotels at a time, so it may have offers that we have not seen.
proof-end = From here on, some hotels on { $sites } may be missing.
find-more = Find more hotels
find-more-note = There may be more on { $sites }.
unranked-heading = Prices that we cannot compare
unranked-note = These prices are not certain for your stay, or cannot be converted to { $currency }. Check them on the site.
pages-label = Pages
page-previous = Previous
page-next = Next
page-range = { $first } to { $last } of { $total }
page-past-end = The list ends before this page.
download = Download all offers as a spreadsheet (CSV)
technical-details = Technical details of this search
rates-date = Converted prices use the exchange rates of { $date }. Your bank’s rate will differ.
rates-old = Some exchange rates are from { $date }, so converted prices may be off.
# A link to OpenStreetMap, with this text.
address-credit = Address found in data by OpenStreetMap contributors

## Nearby days

days-heading = Other check-in days
days-note = The lowest total for each check-in day.
days-note-unproven = * Lowest so far. There may be lower prices.
days-lowest = The lowest of these days
days-unknown = Not checked yet
# It stands in a small box, in place of a price.
days-none = None found
days-check-all = Check these days

## No results

empty-uncovered-heading = No site covers this place
empty-uncovered = None of the sites that we compare has hotels here. Try another destination.
asking-sites = Asking the sites…
empty-waiting = Hotels appear here as each site answers.
empty-failed-heading = No site could answer
empty-failed = That does not mean that there are no hotels. Please try again later.
empty-heading = Nothing found
empty-partial-heading = Nothing found, but some results are missing
empty-try-other = Try other dates, or a place nearby.
empty-look-wider = Look within { $km } km
empty-many-filters = Removing just one filter would not help. Clear them all, or try other dates.
empty-drop-filter = Try without one of your filters:
empty-without =
    { $count ->
        [one] { $count } hotel without it
       *[other] { $count } hotels without it
    }
empty-without-at-least =
    { $count ->
        [one] at least { $count } hotel without it
       *[other] at least { $count } hotels without it
    }

## The map

map = Map
map-label = Map of the hotels on this page
map-search-area = Search this area
map-loading = Loading the map…
map-note = The map shows the hotels on this page.
map-note-lacking = Some are missing, because no site says where they are.
map-no-streets = Streets cannot be shown.
map-show-streets = Show the street map
map-centre = Centre
map-zoom-in = Zoom in
map-zoom-out = Zoom out

## A hotel and its offers

star-count =
    { $count ->
        [one] { $count } star
       *[other] { $count } stars
    }
# For screen readers.
rating = Rated { $score } out of 10
review-count =
    { $count ->
        [one] { $count } review
       *[other] { $count } reviews
    }
bed-count =
    { $count ->
        [one] { $count } bed
       *[other] { $count } beds
    }
distance-from-centre = { $km } km from the centre
distance-from-place = { $km } km from { $place }
total-for-nights =
    { $nights ->
        [one] total for { $nights } night
       *[other] total for { $nights } nights
    }
# There are two rooms or more.
total-for-rooms =
    { $nights ->
        [one] total for { $rooms } rooms, { $nights } night
       *[other] total for { $rooms } rooms, { $nights } nights
    }
per-night = { $amount } per night
saving = { $amount } less than { $site }
# After a seller's name: the site through which we found its offer.
via = via { $site }
offer-cheapest = Cheapest
offer-lowest-before-taxes = Lowest before taxes
offer-lowest-found = Lowest found
free-cancellation = Free cancellation
taxes-included = Taxes included
taxes-excluded = Taxes will be added
taxes-unknown = Taxes may be added
taxes-elsewhere = { $amount } with taxes via { $site }
price-from = from { $amount }
price-perhaps = { $amount } (unconfirmed)
price-converted = converted from { $amount }
price-not-converted = We cannot convert this to { $currency }
price-old = An old price, last seen { $age }
price-starting = A starting price. Your dates may cost more
doubt-unconfirmed = Check that this covers all your nights and rooms
doubt-nights = Check that this is the total for your nights
doubt-party = Check that this covers all your guests and rooms
doubt-children = Check this price: children may pay a different amount
doubt-charges = Check this price: taxes and fees may differ
doubt-range = The lowest of a range of prices
doubt-several = Check this price: the site shows more than one
doubt-out-of-line = Check this price: it is very different from the others
# The button that leads to the booking site. It must be very short.
view = View
# The same for screen readers. It must hold the word of `view`.
view-at = View { $hotel } at { $seller }
other-offers =
    { $count ->
        [one] { $count } more offer
       *[other] { $count } more offers
    }
all-offers = All offers and details
details = Details

## A hotel's page

this-hotel = This hotel
hotel-offers-heading = Offers for your stay
hotel-no-offer = We found no offer at this hotel for these dates and guests. Try other dates.
terms-basic = Neither meals nor free cancellation stated
terms-unranked = Prices to check on the site
# Beside a heading such as "Breakfast included": what its best offer costs above the hotel's cheapest.
terms-extra = { $amount } more than the cheapest
terms-note = Offers may be for different rooms.
hotel-days-heading = This hotel on other days
location-heading = Location
location-sketch = Where the hotel lies among the places that are listed here
location-nearby = Nearby, in a straight line
# $place is a town.
centre-of = { $place } centre
# $service is "Google Maps" or "OpenStreetMap".
directions = Directions on { $service }
history-heading = Prices seen so far
history-note = Each site’s price for the same room and terms, whenever someone searched for this stay.
history-chart = A chart of each site’s price over time. The table below has its figures.
history-site = Site
history-lowest = Lowest
history-highest = Highest
history-latest = Latest

## Comparing

# A tick box on each hotel.
compare = Compare
compare-hotel = Compare { $hotel }
compare-chosen = Compare the ticked hotels
compare-count =
    { $count ->
        [one] Compare { $count } hotel
       *[other] Compare { $count } hotels
    }
compare-clear = Clear
compare-heading =
    { $count ->
        [one] { $count } hotel
       *[other] { $count } hotels side by side
    }
compare-no-offer = { $hotel }: we found no offer for this stay.
compare-waiting = { $hotel }: asking the sites…
compare-total = Total
compare-no-price = No price to compare
compare-best-offer = Best offer
compare-free-cancellation = With free cancellation
not-stated = Not stated
yes = Yes

## How the sites answered

site-count =
    { $count ->
        [one] { $count } site
       *[other] { $count } sites
    }
site-waiting = waiting
site-looking = still searching
site-skipped = not asked
site-done = answered
site-partial = answered in part
site-failed = did not answer
sites-waiting = Some sites have not answered yet.
sites-wait = Wait for all of them
sites-incomplete = { $answered } of { $count } sites answered in full, so there may be lower prices.
sites-incomplete-only = The site did not answer in full, so there may be lower prices.
# $filter is a heading or a facility, such as "Beds" or "Pool".
reason-cannot-filter = { $site } was left out, because it cannot be searched by “{ $filter }”.
reason-shows-some = { $site } does not always mention “{ $filter }”.
reason-one-deal = { $site } shows only one offer for each hotel.
# $sites is one name or several.
reason-some-towns = On { $sites } we searched only { $towns }, so hotels in other towns may be missing.
reason-no-positions = { $site } does not say where its hotels are.
reason-no-children = { $site } was left out, because we cannot search it with children.
reason-one-room = { $site } was left out, because we can search it for one room only.
# $limit is a count, such as "4 adults" or "30 nights".
reason-over-limit = { $site } was left out, because it takes at most { $limit }.
guest-count =
    { $count ->
        [one] { $count } guest
       *[other] { $count } guests
    }
reason-short-notice = { $site } was left out, because it takes no bookings at such short notice.
reason-our-fault = We could not ask { $site }, because of a problem on our side.
reason-busy = { $site } is busy just now.
reason-quota = We have used up our searches on { $site } for now.
reason-timeout = { $site } did not answer in time.
reason-unreachable = { $site } could not be reached.
reason-refused = { $site } did not let us see its prices.
reason-site-error = { $site } had a problem of its own.
reason-rejected = { $site } did not accept this search.
reason-unreadable = We could not read the answer from { $site }.
reason-unknown-place = { $site } could not find this destination.
reason-incomplete = We did not get the whole list from { $site }.
reason-stale = Its older prices are shown, and may have changed.
reason-partial = Some of its offers may be missing.
# $wait is one of the four messages that follow. They are used only after "in".
reason-retry = We will ask it again in { $wait }.
wait-seconds =
    { $count ->
        [one] { $count } second
       *[other] { $count } seconds
    }
wait-minutes =
    { $count ->
        [one] { $count } minute
       *[other] { $count } minutes
    }
wait-hours =
    { $count ->
        [one] { $count } hour
       *[other] { $count } hours
    }
wait-days =
    { $count ->
        [one] { $count } day
       *[other] { $count } days
    }

## Pages that report an error

bad-search-title = This search needs a change
bad-search-correct = Please correct the highlighted field and search again.
bad-search-suggestions = Did you mean one of these?
not-found-title = Page not found
not-found = There is no page at this web address.
too-many-title = Too many searches
too-many = You have made many searches in a short time. Try again in { $wait }.
bad-link-title = We cannot open this page
bad-link = The link that led here does not work.
back-soon-title = Back soon
overloaded = We are very busy just now. Try again in a few seconds.
internal-error-title = Something went wrong
internal-error = Something went wrong on our side. Please try again.
bad-comparison-title = Choose hotels to compare
bad-comparison = Tick “Compare” on up to four hotels, to see them side by side.
back-to-results = Back to the results
try-again = Try again
new-search = Start a new search

## What is wrong with a search. $text is what the traveller typed.

error-no-destination = Say where you are going.
error-many-destinations = Search at most { $most } places at once.
error-unknown-place = We know no place called “{ $text }”.
error-unknown-place-in = We know no “{ $text }” in “{ $area }”.
error-unsure-place = We are not sure which place “{ $text }” means.
error-large-place = { $place } is too large to search at once. Choose a town or area within it.
error-no-geocoder = Addresses cannot be looked up just now.
error-city-and-near = Give either a destination or a point on the map, and not both.
error-point = Write a point as its latitude and longitude in degrees, such as 48.8584,2.2945.
error-radius = Give the radius in kilometres, from 0.1 to { $most }.
error-no-check-in = Choose a check-in date.
error-no-check-out = Choose a check-out date.
error-date = “{ $text }” is not a date. Write it as 2027-05-31.
error-ambiguous-date = “{ $text }” could be { $dates }. Choose the day in the calendar, or write the month’s name.
error-past-date = That day is past: in { $place } it is { $date } today.
error-far-date = Check-in can be at most two years ahead.
error-backwards-stay = Check-out must be after check-in.
error-long-stay = A stay can be at most { $most } nights.
error-adults = Choose from 1 to { $most } adults.
error-children = Give each child’s age from 0 to 17, for at most { $most } children.
error-rooms = Choose from 1 to { $most } rooms.
error-room-without-adult = Each room needs at least one adult.
error-currency = “{ $text }” is not a currency code. Use three letters, such as EUR or USD.
error-price = Write a price as a number, such as 120.
error-price-order = The highest price is below the lowest.
error-distance = Give the distance in kilometres, such as 2.5.
error-score = Give a rating from 0 to { $most }, such as 8.5.
error-whole-number = Give a whole number from { $least } to { $most }.
error-offset = Give a whole number, 0 or more.
error-choice = “{ $text }” is not one of the choices: { $choices }.
error-near-choice = Did you mean “{ $choice }”?
# $field is a part of the page's address, in English.
error-twice = “{ $field }” was given twice with different values.
error-flag = “{ $field }” must be “true” or “false”.
error-long-text = This can be at most { $most } characters long.
error-empty-name = A name needs at least one letter or digit.
# The next ones are about a traveller's own rule, whose words are English. $expected is one of the `expected-` messages.
error-rule-found = Expected { $expected } after “{ $previous }”, but found “{ $text }”.
error-rule-start = Expected { $expected }, but found “{ $text }”.
error-rule-end = Expected { $expected } after “{ $previous }”, but the rule ends there.
expected-term = a facility or a comparison
expected-number = a number such as 4 or 99.50
expected-operator = one of { $operators }
error-rule-bracket = There is a “)” that closes nothing.
error-rule-depth = Brackets and “not” can be nested at most { $most } deep.
error-rule-terms = A rule can have at most { $most } comparisons and facilities.
error-rule-word = “{ $text }” is neither a facility nor one of these words: { $words }.

## Starting a watch. A "watch" is a price alert: we check a price again and again, and say when it falls.

# A link on the results and on a hotel's page, and the heading of the form that it leads to.
watch-this-price = Watch this price
watch-invitation = We can tell you when it falls.
watch-lowest-now = Lowest price now
# Three choices follow.
watch-when = When should we tell you?
watch-when-falls = When the price falls by { $percent }% or more
watch-when-below = When the total is below an amount
watch-when-booked = When it is cheaper than my booking
watch-below = Total for the stay, in { $currency }
watch-booked = Total of your booking, in { $currency }
watch-cancel-by = Last day of free cancellation
watch-meals = Meals in your booking
watch-booked-note = We compare only offers with free cancellation, taxes included, and at least the same meals.
watch-days = Check-in day
watch-days-own = Only my dates
watch-days-nearby =
    { $count ->
        [one] Also { $count } day earlier or later
       *[other] Also up to { $count } days earlier or later
    }
watch-how = How should we tell you?
watch-how-note = Your watch gets a page of its own, with a feed. You need no account.
watch-email = E-mail address (optional)
watch-more-ways = More ways: the ntfy app, or a webhook
# ntfy is an app for notifications on a phone.
watch-ntfy = Address of your ntfy topic
watch-webhook = Address of your webhook
watch-start = Start watching

## A watch's page

# It stands above the name of the hotel or the place.
watch-title = Price watch
# On the first page. Links follow.
watches-yours = Your price watches
watch-target-fall = We will tell you when the price falls.
watch-target-below = We will tell you when the total is below { $amount }.
watch-target-booked = We will tell you when an offer with the same terms costs less than your booking of { $amount }.
watch-ends = The watch ends on { $date }.
watch-paused = This watch is paused.
watch-ended = This watch has ended. It will be deleted in a few days.
watch-keep-address = Bookmark this page. Its address is the only key to your watch, so do not share it.
watch-unchecked = Not checked yet.
# $wait is one of the `wait-` messages.
watch-next-check = We will check again in { $wait }.
watch-no-offer = We have found no offer with a confirmed price.
watch-all-prices = See all prices
watch-chart = A chart of the lowest total over time.
watch-missing-sites = We got no full answer from { $sites }, so there may be lower prices.
watch-trouble-sites = No site answered, so we could not check the price. We will keep trying.
watch-trouble-uncovered = None of the sites that we compare can be searched for this trip, so we cannot check the price.
watch-trouble-quota = We have used up our searches on the sites for now. We will check again when we have more.
watch-trouble-search = We can no longer make this search. Please start a new watch.
watch-trouble-late = Our checks are running late.
watch-trouble-off = Watches are switched off here, so we are not checking the price.
watch-notices = Alerts
watch-no-notices = None yet.
watch-channels = How we tell you
watch-feed = Follow in a feed reader (Atom)
# Each is followed by an address.
watch-by-email = By e-mail
watch-by-ntfy = In the ntfy app
watch-by-webhook = By webhook
watch-webhook-secret = Secret for checking the signature
watch-email-unconfirmed = Not confirmed yet. Open the link in the e-mail that we sent. An address gets one such e-mail a month at most.
watch-undelivered = We could not deliver the last message.
watch-delivery-retry = We will try again.
watch-pause = Pause
watch-resume = Resume
watch-delete = Delete
watch-delete-sure = Yes, delete this watch
watch-deleted-title = Watch deleted
watch-deleted = We have deleted the watch, and any address that you gave for it.
watch-demo = In the demo you can make the prices fall, to see what happens.
watch-demo-lower = Lower the demo’s prices

## Alerts, which go by e-mail, to a feed or to a phone

# $subject is a hotel's name, or "Hotels in Lisbon, Portugal".
notice-fell = { $subject }: now { $total }, down from { $previous }
notice-below = { $subject }: now { $total }, below your { $target }
notice-booked = Check the room, and book it before you cancel your current booking. That one can be cancelled for free until { $date }.
notice-failing = We cannot check your watch: { $subject }
notice-ended = Your watch has ended: { $subject }
# A link follows each of the next three.
notice-offer-link = See the offer:
notice-watch-link = Your watch:
mail-unsubscribe-link = Stop all e-mails from us:
mail-confirm-subject = Confirm your price watch
# The trip follows.
mail-confirm = Someone asked us to send price alerts to this address, for this trip:
mail-confirm-link = If that was you, please confirm here:
mail-confirm-ignore = If not, you need do nothing. We will send no alerts unless you confirm.

## The pages that an e-mail links to

confirm-title = Confirm your e-mail address
confirm-text = We will then send the alerts of your price watches to this address.
confirm-button = Confirm
confirmed-title = Address confirmed
confirmed-text = We will e-mail you when a price falls.
unsubscribe-title = Stop all e-mails
unsubscribe-text = We will delete your e-mail address from all price watches.
unsubscribed-title = E-mails stopped
unsubscribed-text = We have deleted your e-mail address from all price watches.

## Why a watch is refused

watch-refused-title = We cannot start this watch
watch-refused-off = Watches are switched off here.
watch-refused-admin = Only the person who runs this website can start a watch here.
watch-refused-visitor = You have as many watches as one visitor may have ({ $most }). Delete one, and try again.
watch-refused-full = We have as many watches as we can check. Please try again another day.
watch-refused-emails = You have given too many e-mail addresses today. Try again tomorrow, or leave the address out.
error-watch-total = Write the total as a number above zero, such as 250.
error-watch-two-totals = Give either a target or the total of a booking, and not both.
error-watch-booking = A booking can be watched only at one hotel, and only for its own dates.
error-watch-cancel-by = Choose the last day of free cancellation, from today to check-in.
error-watch-too-late = It is too late to watch this stay, because check-in has begun.
error-watch-hotel = We know no such hotel.
error-email = Write an e-mail address, such as name@example.com.
error-no-email = We cannot send e-mail from here.
error-web-address = Write a web address, such as { $example }
error-private-address = We cannot send to an address in a private network.
