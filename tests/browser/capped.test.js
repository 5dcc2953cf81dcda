// A server whose only site is the demo's top-25 site, behind a gate that holds its narrowed requests.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { assertAccessible, browse, end, hyperhotel, listen, relay, scratchFolder, settled, trip } from "./stage.js";

after(end);
const folder = scratchFolder();
await hyperhotel("demo", "--steady", "--save-wrappers", join(folder, "demo"));
const wrapper = readFileSync(join(folder, "demo", "kestrel.toml"), "utf8");
const [site] = wrapper.match(/http:\/\/127\.0\.0\.1:\d+/);
let gate = Promise.resolve();
const requests = [];
const gated = await listen(async (request, reply) => {
  if (request.url.startsWith("/v1/")) requests.push(request.url);
  if (/&(to|from)=/.test(request.url)) await gate;
  relay(site + request.url, reply);
});
mkdirSync(join(folder, "own"));
writeFileSync(join(folder, "own", "kestrel.toml"), `timeout = "100s"\n${wrapper.replaceAll(site, gated)}`);
const options = ["--wrappers", join(folder, "own"), "--exchange-rates", "off", "--allow-private-sites"];
const { url } = await hyperhotel("serve", ...options, "--data-dir", folder, "--map-tiles", "off");
const visit = await browse();

const address = (city) => `${url}/search?${trip(city)}`;
const total = async (page) => parseInt(await page.innerText("#total"));
const firstPrice = async (page) => parseFloat((await page.locator(".headline b").first().innerText()).slice(1));

/** Holds narrowed requests until the function that it gives is called. */
function shutGate(t) {
  let open;
  gate = new Promise((resolve) => (open = resolve));
  t.after(open);
  return open;
}

test("the top 25 show at once, and cheaper hotels stream in", async (t) => {
  const open = shutGate(t);
  const page = await visit(t, url);
  await page.goto(address("Madrid"));
  await page.getByText("Looking for cheaper hotels…").waitFor();
  assert.equal(await page.locator(".hotel").count(), 25);
  assert.match(await page.innerText(".selection"), /may have cheaper ones/);
  const popular = await firstPrice(page);
  await assertAccessible(page, "capped-looking");
  await page.setViewportSize({ width: 390, height: 900 });
  await assertAccessible(page, "capped-looking-390");

  open();
  await page.getByText("These are the 25 cheapest on Kestrel Compare.").waitFor();
  await settled(page);
  assert.ok((await firstPrice(page)) < popular);
  assert.equal(await page.innerText("#looking"), "");
  await assertAccessible(page, "capped-proven");

  const before = requests.length;
  await page.reload();
  await settled(page);
  assert.equal(requests.length, before);
});

for (const width of [1280, 390]) {
  test(`at ${width} px, Find more hotels goes on past the end of the list, once for each press`, async (t) => {
    const city = width > 400 ? "Berlin" : "Rome";
    const page = await visit(t, `${address(city)}&limit=300`, { viewport: { width, height: 900 } });
    await settled(page);
    const known = await total(page);
    const proven = await page.locator(".hotel:not(.proof-end ~ .hotel)").count();
    await page.locator(".proof-end").evaluate((mark) => mark.scrollIntoView({ block: "center" }));
    await assertAccessible(page, `capped-proof-end-${width}`);
    await page.locator("#find-more").evaluate((link) => link.scrollIntoView({ block: "center" }));
    await assertAccessible(page, `capped-find-more-${width}`);

    const open = shutGate(t);
    await page.click("#find-more");
    await page.locator("#list .looking", { hasText: "Looking for more hotels…" }).waitFor();
    open();
    await settled(page);
    assert.ok((await total(page)) > known);
    assert.equal(await page.locator(".hotel").count(), await total(page));
    assert.ok((await page.locator(".hotel:not(.proof-end ~ .hotel)").count()) > proven);

    const before = requests.length;
    await page.reload();
    await settled(page);
    assert.deepEqual([requests.length, new URL(page.url()).searchParams.has("more")], [before, false]);
  });
}

test("a slider sends nothing until it is let go", async (t) => {
  const page = await visit(t, address("Vienna"));
  await settled(page);
  const searches = [];
  page.on("request", (request) => request.url().includes("/search?") && searches.push(request.url()));
  await page.clock.install();
  const box = await page.getByLabel("Highest price per night").boundingBox();
  const middle = box.y + box.height / 2;
  await page.mouse.move(box.x + box.width - 8, middle);
  await page.mouse.down();
  for (const share of [0.8, 0.6, 0.5]) {
    await page.mouse.move(box.x + box.width * share, middle);
    await page.clock.runFor(2000);
  }
  assert.notEqual(await page.inputValue("#max_price"), "");
  assert.deepEqual(searches, []);

  await page.mouse.up();
  await page.clock.runFor(2000);
  await page.waitForURL(/max_price=\d/);
  assert.equal(searches.length, 1);
});
