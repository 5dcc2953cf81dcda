import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PHONE, assertAccessible, change, day, end, parameter, settled, start, trip } from "./stage.js";

after(end);
const stage = await start();

const names = (page) => page.locator(".hotel h2").allInnerTexts();

/** The page lists what the API gives for the page's own address. */
async function assertListsItsAddress(page) {
  // Under the pointer the list holds still, and so would lack what a capped site gave last.
  await page.mouse.move(0, 0);
  const { hotels } = await (await fetch(page.url().replace("/search", "/api/v1/search"))).json();
  assert.ok(hotels.length > 0);
  assert.deepEqual(await names(page), hotels.map((hotel) => hotel.name));
}

test("a search by keyboard alone, through a typo, is remembered", async (t) => {
  const page = await stage.visit(t, stage.demo);
  for (let steps = 0; steps < 3; steps++) await page.keyboard.press("Tab");
  await page.keyboard.type("Lisbn");
  await page.locator("#place-0", { hasText: /^Lisbon City in Portugal$/ }).waitFor();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  assert.equal(await page.inputValue("#city"), "Lisbon, Portugal");

  // The form starts a fortnight from now. The calendar's rows are weeks.
  for (const key of ["Tab", "ArrowDown", "ArrowDown", "Enter", "ArrowRight", "ArrowRight", "Enter"]) {
    await page.keyboard.press(key);
  }
  await page.press(".guests summary", "Enter");
  for (let steps = 0; steps < 2; steps++) await page.getByRole("button", { name: "Children: one more" }).press("Enter");
  await page.getByLabel("Age of child 1", { exact: true }).selectOption("6");
  await page.getByRole("button", { name: "Age of child 2: one more" }).press("Enter");
  await page.keyboard.press("Escape");
  await change(page, () => page.press("#city", "Enter"));
  assert.match(await page.innerText(".trip"), /2 nights · 2 adults, 2 children, 1 room/);
  assert.deepEqual([parameter(page, "check_in"), parameter(page, "check_out")], [day(21), day(23)]);
  assert.deepEqual(new URL(page.url()).searchParams.getAll("children"), ["6", "0"]);
  await assertListsItsAddress(page);

  await change(page, () => page.selectOption("#currency", "GBP"));
  await page.goto(stage.demo);
  assert.match(await page.innerText("#recent li"), /^Lisbon, Portugal/);
  await change(page, () => page.fill("#city", "Porto").then(() => page.press("#city", "Enter")));
  assert.match(await page.locator(".headline b").first().innerText(), /^£/);
});

test("fast sites show while a slow one is out, and the list holds still under the pointer", async (t) => {
  let open;
  stage.gate = new Promise((resolve) => (open = resolve));
  t.after(open);
  const page = await stage.visit(t, stage.gated);
  await page.goto(`${stage.gated}/search?${trip("Vienna")}`);
  await page.locator(".site-done").nth(4).waitFor({ state: "attached" });
  assert.match(await page.textContent(".site-waiting"), /Larkspur/);
  await assertAccessible(page, "waiting");

  const card = page.locator(".hotel").first();
  await card.hover();
  const before = [await card.boundingBox(), await page.innerText("#list")];
  open();
  await page.locator(".site-done").nth(5).waitFor({ state: "attached" });
  assert.deepEqual([await card.boundingBox(), await page.innerText("#list")], before);
  await page.press("#news", "Enter");
  assert.match(await page.textContent("#list"), /Larkspur/);

  const picture = page.locator(".hotel:has-text('Larkspur'):not(:has-text('Kestrel')) img").first();
  await picture.evaluate((image) => image.scrollIntoView());
  await picture.evaluate((image) => image.decode());
  assert.ok(stage.siteRequests.some((request) => request.url.startsWith("/picture/")));
  assert.deepEqual(stage.siteRequests.filter((request) => request.headers.referer), []);
});

test("refining changes the address without loading a page, and Back undoes it", async (t) => {
  const page = await stage.visit(t, `${stage.demo}/search?${trip("Kyoto")}`);
  await settled(page);
  const all = await names(page);
  await page.evaluate(() => (window.isFirstLoad = true));
  const count = parseInt(await page.innerText("#stars-4-count"));
  await change(page, () => page.press("#stars-4", "Space"));
  // The site that shows its top 25 may add some.
  assert.ok(count > 0 && parseInt(await page.innerText("#total")) >= count);
  await assertListsItsAddress(page);
  assert.equal(await page.evaluate(() => document.activeElement.id), "stars-4");

  await change(page, () => page.getByLabel("Highest price per night").fill("150"));
  await change(page, () => page.selectOption("#sort", "value"));
  assert.deepEqual([parameter(page, "max_price"), parameter(page, "sort")], ["150", "value"]);
  await assertListsItsAddress(page);
  await change(page, () => page.fill("#name", "no such house"));
  await change(page, () => page.locator(".empty a", { hasText: "no such house" }).click());
  assert.equal(await page.inputValue("#name"), "");

  for (let steps = 0; steps < 5; steps++) await change(page, () => page.goBack());
  await page.locator("#stars-4:not(:checked)").waitFor();
  await settled(page);
  assert.deepEqual([await names(page), await page.inputValue("#max_price")], [all, ""]);
  await change(page, () => page.click("[rel=next]"));
  await assertListsItsAddress(page);
  assert.equal(await page.evaluate(() => window.isFirstLoad), true);

  await page.click(".advanced summary");
  await page.fill("#where", "pool and");
  await page.press("#where", "Enter");
  assert.match(await page.innerText("#where-cause"), /ends there/);
});

test("an edit in one field spoils nothing else", async (t) => {
  const page = await stage.visit(t, `${stage.demo}/search?${trip("Bern")}`);
  await settled(page);
  await page.fill("#city", "Por");
  await page.fill("#max_price", "150");
  await change(page, () => page.press("#max_price", "Tab"));
  await change(page, () => page.selectOption("#currency", "JPY"));
  assert.deepEqual([parameter(page, "city"), parameter(page, "max_price")], ["Bern", null]);
  await page.goBack();
  await page.goBack();
  await page.locator(".headline b", { hasText: "€" }).first().waitFor();

  await page.fill("#max_price", "200");
  await page.locator(".hotel h2 a").first().click({ delay: 1500 });
  await page.waitForURL(/\/hotels\//);
});

test("flexible dates are priced when asked for, and a day is one click away", async (t) => {
  const page = await stage.visit(t, `${stage.demo}/search?${trip("Oslo")}`);
  await settled(page);
  assert.match(await page.innerText(`#day-${day(27)}`), /\*|·/);
  await page.click("#all-days");
  const price = await page.innerText("#days .lowest b");
  assert.doesNotMatch(await page.innerText("#days ol"), /\*|·/);
  assert.equal(parameter(page, "flexible"), null);

  const other = await page.innerText(`#day-${day(27)} b`);
  assert.match(price, /^€/);
  await change(page, () => page.click(`#day-${day(27)}`));
  assert.equal(await page.locator(".headline b").first().innerText(), other);
  assert.equal(await page.getAttribute("#check_out", "data-date"), day(29));
});

test("a hotel opens with all its offers, and four are compared across pages", async (t) => {
  const page = await stage.visit(t, `${stage.demo}/search?${trip("Lisbon")}&limit=3`);
  await settled(page);
  const [first, price] = [await names(page), await page.locator(".headline b").first().innerText()];
  await change(page, () => page.locator(".hotel h2 a").first().click());
  assert.deepEqual([await page.innerText("h1"), await page.innerText(".offer .total")], [first[0], price]);
  await change(page, () => page.goBack());

  for (const box of await page.locator("[form=compare]").all()) await box.check();
  await change(page, () => page.click("[rel=next]"));
  const [fourth] = await names(page);
  await page.locator("[form=compare]").first().check();
  assert.ok(await page.locator("[form=compare]").last().isDisabled());
  await change(page, () => page.getByRole("button", { name: "Compare 4 hotels" }).click());
  assert.deepEqual(await page.locator("thead a").allInnerTexts(), [...first, fourth]);
  await change(page, () => page.goBack());
  await page.getByRole("button", { name: "Compare 4 hotels" }).waitFor();
});

test("the map searches the area that it shows, and stays where it was put", async (t) => {
  const page = await stage.visit(t, `${stage.demo}/search?${trip("Lisbon")}&stars=4`);
  await settled(page);
  await page.click("#map-switch");
  await page.locator(".leaflet-tile-loaded").first().waitFor();
  assert.ok(await page.isHidden("#search-area"));
  // Inside the city, the lists that are cached serve the area too.
  const offered = () => page.getAttribute("#search-area", "href");
  const radius = (href) => Number(new URL(href, stage.demo).searchParams.get("radius") ?? Infinity);
  for (let href = await offered(); radius(href) > 4; href = await offered()) {
    await page.click(".leaflet-control-zoom-in");
    await page.locator(`#search-area:not([href="${href}"])`).waitFor();
  }
  await change(page, () => page.click("#search-area"));
  assert.deepEqual([parameter(page, "city"), parameter(page, "stars")], [null, "4"]);
  assert.match(await page.innerText("h1"), /^Hotels within [\d.]+ km of 38\.7\d+, -9\.1\d+ \(Lisbon\)$/);
  assert.ok(await page.isHidden("#search-area"));
  await assertListsItsAddress(page);

  const near = parameter(page, "near");
  await change(page, () => page.check("#stars-3"));
  assert.equal(parameter(page, "near"), near);
  await page.fill("#city", "Belém, Lisbon");
  await change(page, () => page.press("#city", "Enter"));
  assert.deepEqual([parameter(page, "near"), parameter(page, "radius")], [null, null]);
});

test("a hotel that is suggested by name leads to its page, for the dates in the form", async (t) => {
  const page = await stage.visit(t, `${stage.demo}/search?${trip("Porto")}`);
  await settled(page);
  const [name] = await names(page);
  await page.fill("#city", `${name} porto`);
  await page.locator("#places li", { hasText: "Hotel in Porto" }).first().click();
  await page.waitForURL(/\/hotels\//);
  assert.equal(parameter(page, "check_in"), day(30));
  await page.locator("h1", { hasText: name }).waitFor();
});

test("the map loads only when opened, follows the list, and is a sketch when there are no streets", async (t) => {
  stage.mapRequests.length = 0;
  const page = await stage.visit(t, `${stage.demo}/search?${trip("Lisbon")}`);
  await settled(page);
  assert.equal(stage.mapRequests.length, 0);
  await page.click("#map-switch");
  await page.locator(".leaflet-tile-loaded").first().waitFor();
  assert.match(await page.innerText(".leaflet-control-attribution"), /Blank <tiles>/);
  assert.equal(stage.mapRequests.at(-1).headers.referer, `${stage.demo}/`);
  await change(page, () => page.check("#stars-5"));
  const prices = await page.locator(".hotel[data-pin] .headline b").allInnerTexts();
  assert.ok(prices.length > 0);
  assert.deepEqual(await page.locator(".pin a").allTextContents(), prices);

  stage.tamper = "\n/* not the pinned file */";
  t.after(() => (stage.tamper = ""));
  for (const server of [stage.demo, stage.gated]) {
    const other = await stage.visit(t, `${server}/search?${trip("Lisbon")}`);
    await other.click("#map-switch");
    await other.getByText("Streets cannot be shown.").waitFor();
    await other.locator(".sketch .pin a").first().waitFor();
  }
});

test("without JavaScript, one can search, refine, price other days and compare", async (t) => {
  const page = await stage.visit(t, stage.demo, { javaScriptEnabled: false });
  await page.fill("#city", "Porto");
  await change(page, () => page.getByRole("button", { name: "Search" }).click());
  await page.check("#stars-3");
  await page.getByLabel("Free cancellation").check();
  await change(page, () => page.getByRole("button", { name: "Show hotels" }).click());
  assert.deepEqual([parameter(page, "stars"), parameter(page, "free_cancellation")], ["3", "true"]);
  await assertListsItsAddress(page);
  await change(page, () => page.click("#all-days"));
  assert.equal(await page.locator("#days b").count(), 7);

  const listed = await names(page);
  for (const nth of [0, 1]) await page.locator("[form=compare]").nth(nth).check();
  await change(page, () => page.getByRole("button", { name: "Compare" }).click());
  assert.deepEqual(await page.locator("thead a").allInnerTexts(), listed.slice(0, 2));
});

for (const [look, options] of [
  ["wide", {}],
  ["narrow-dark-german", { ...PHONE, colorScheme: "dark", locale: "de-DE" }],
  ["narrow-japanese", { ...PHONE, locale: "ja-JP" }],
  ["narrow-arabic", { ...PHONE, locale: "ar-EG" }],
  ["wide-arabic", { locale: "ar-AE" }],
]) {
  test(`every page passes axe, ${look}`, async (t) => {
    const search = `${trip("Lisbon")}&limit=6`;
    const { hotels } = await (await fetch(`${stage.gated}/api/v1/search?${search}`)).json();
    const charted = hotels.find((hotel) => hotel.offers.some((offer) => offer.site === "larkspur"));
    // That site's prices expire, and so are seen a second time.
    await new Promise((resolve) => setTimeout(resolve, 2100));
    const page = await stage.visit(t, stage.demo, options);
    const check = (name) => assertAccessible(page, `${name}-${look}`);
    const open = (address) => page.goto(address).then(() => settled(page));

    await open(`${stage.demo}/search?${search}`);
    await check("results");
    await page.click("#map-switch");
    await page.locator(".pin a").first().waitFor();
    await page.locator("[form=compare]").first().check();
    await page.locator("#map").scrollIntoViewIfNeeded();
    await check("map");
    await page.mouse.move(0, 0);
    await open(`${stage.demo}/search?${search}&stars=1&min_rating=9&facilities=spa`);
    await check("empty");
    await page.locator(".filters").evaluate((filters) => (filters.open = true));
    await check("filters");
    await open(`${stage.gated}/hotels/${charted.id}?${search}`);
    await check("hotel");
    await page.locator(".figures").scrollIntoViewIfNeeded();
    await check("chart");
    await open(`${stage.gated}/compare?${search}&hotel=${hotels.slice(0, 4).map((hotel) => hotel.id)}`);
    await check("compare");
    await page.goto(stage.demo);
    await page.click("#check_in[role]");
    await check("calendar");
    await page.click("#calendar .done");
    await page.click(".guests summary");
    await page.click("#child-count + button");
    await check("guests");
    await page.fill("#city", "san");
    await page.locator("#place-0").waitFor();
    await check("home");
    await page.goto(`${stage.demo}/search?${trip("Lisbn")}`);
    await check("bad-search");
    await page.goto(`${stage.demo}/nowhere`);
    await check("error");
  });
}
