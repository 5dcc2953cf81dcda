// The pages on a small phone, and in other languages.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PHONE, browse, change, day, end, hyperhotel, parameter, settled, trip } from "./stage.js";

after(end);
const { url } = await hyperhotel("demo", "--steady");
const visit = await browse();

async function results(t, search, options) {
  const page = await visit(t, `${url}/search?${search}&wait=true`, { ...PHONE, ...options });
  await settled(page);
  return page;
}

async function assertOnScreen(locator, what) {
  const { x, y, width, height } = await locator.boundingBox();
  const isInside = x >= 0 && y >= 0 && x + width <= PHONE.viewport.width && y + height <= PHONE.viewport.height;
  assert.ok(isInside, `${what} is at ${x}, ${y}, and is ${width} by ${height}`);
}

for (const locale of ["en-GB", "de-DE", "es-ES", "fr-FR", "it-IT", "pt-BR", "ja-JP", "ar-EG"]) {
  test(`two hotels show with their prices on the first screen, in ${locale}`, async (t) => {
    const page = await results(t, trip("Lisbon"), { locale });
    await assertOnScreen(page.locator(".headline b").nth(1), "the second price");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
  });
}

test("an island's notes leave room for two hotels too", async (t) => {
  const page = await results(t, trip("Mallorca"), { locale: "es-ES" });
  await assertOnScreen(page.locator(".headline b").nth(1), "the second price");
});

test("a price that cannot be read is shown with its cause", async (t) => {
  const page = await visit(t, `${url}/search?${trip("Bern")}&max_price=cheap`, PHONE);
  await page.locator("#max_price:focus").waitFor();
  await assertOnScreen(page.locator("#max_price-cause"), "the cause");
});

test("the bar stays in view, and the sheet of filters counts the hotels that it will show", async (t) => {
  const page = await results(t, trip("Kyoto"));
  await page.locator(".hotel").nth(10).scrollIntoViewIfNeeded();
  for (const tool of [".filters > summary", "#sort", "#map-switch"]) await assertOnScreen(page.locator(tool), tool);

  await page.tap(".filters > summary");
  await change(page, () => page.getByRole("checkbox", { name: /^Hostel/ }).check());
  const { total } = await (await fetch(page.url().replace("/search", "/api/v1/search"))).json();
  const show = page.getByRole("button", { name: `Show ${total} hotels` });
  await assertOnScreen(show, "the button");
  await show.tap();
  await assertOnScreen(page.locator(".headline b").first(), "the first price");
  assert.deepEqual([...new Set(await page.locator(".lodging").allInnerTexts())], ["Hostel"]);
  assert.equal(await page.innerText("#filters-set"), "1");
});

test("without JavaScript, the sheet of filters opens and is sent", async (t) => {
  const page = await results(t, trip("Kyoto"), { javaScriptEnabled: false });
  await page.tap(".filters > summary");
  await page.check("#stars-4");
  await page.getByRole("button", { name: "Show hotels" }).tap();
  await page.waitForURL(/stars=4/);
  // On a busy machine, the page comes before the last site's answer.
  if (await page.isVisible(".waiting a")) await page.tap(".waiting a");
  await settled(page);
  await assertOnScreen(page.locator(".headline b").first(), "the first price");
});

test("a comparison of three shows a part of the third", async (t) => {
  const page = await results(t, trip("Lisbon"));
  for (const nth of [0, 1, 2]) await page.locator("[form=compare]").nth(nth).check();
  await change(page, () => page.getByRole("button", { name: "Compare 3 hotels" }).tap());
  const third = await page.locator("thead th").nth(2).boundingBox();
  assert.ok(third.x + 40 < PHONE.viewport.width, `it begins at ${third.x}`);
});

test("dates and guests are chosen by touch, and a child's age is never guessed", async (t) => {
  const page = await visit(t, url, { ...PHONE, locale: "de-DE" });
  await page.fill("#city", "Wien");
  await page.tap("#place-0");
  await page.tap("#check_in[role]");
  await page.tap("#calendar .next");
  const days = page.locator("#calendar [data-day]");
  await days.nth(9).tap();
  await days.nth(12).tap();
  await page.tap(".guests summary");
  await page.tap("#rooms + button");
  await page.tap("#child-count + button");
  await page.tap(".guests .done");
  assert.ok(await page.isVisible("#child-1:invalid"));
  await page.selectOption("#child-1", "7");
  await page.tap(".guests .done");
  assert.equal(await page.innerText(".guests summary"), "2 Erwachsene, 1 Kind, 2 Zimmer");
  await change(page, () => page.tap(".bar .primary"));
  assert.match(`${parameter(page, "check_in")} ${parameter(page, "check_out")}`, /-10 .*-13$/);
  assert.match(await page.locator(".headline").first().innerText(), /2 Zimmer, 3 Nächte/);
});

test("a price and a date that are typed the German way are read", async (t) => {
  const page = await visit(t, `${url}/search?${trip("Bern")}`, { locale: "de-DE" });
  await settled(page);
  await page.fill("#max_price", "1.000");
  await change(page, () => page.press("#max_price", "Tab"));
  await page.locator("#check_out[role]").fill(day(35).split("-").reverse().join("."));
  await change(page, () => page.press("#check_out", "Enter"));
  assert.deepEqual([parameter(page, "max_price"), parameter(page, "check_out")], ["1000", day(35)]);
});

test("the switch keeps the refined search, and Arabic runs from the right with the score first", async (t) => {
  const page = await results(t, trip("Lisbon"));
  await change(page, () => page.selectOption("#sort", "rating"));
  await page.tap(".languages summary");
  await page.getByRole("button", { name: "العربية" }).tap();
  await page.locator("html[dir=rtl]").waitFor();
  await settled(page);
  assert.equal(await page.inputValue("#sort"), "rating");
  const left = async (selector) => (await page.locator(selector).first().boundingBox()).x;
  assert.ok((await left(".hotel .picture")) > (await left(".hotel h2")));
  assert.ok((await left(".reviews .rating")) > (await left(".reviews span")));
  assert.ok((await left(".trip bdi:first-child")) > (await left(".trip bdi:nth-child(2)")));
});
