import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertAccessible, browse, end, hyperhotel, settled } from "./stage.js";

after(end);
const demo = await hyperhotel("demo", "--steady");
const password = (await demo.lines.next()).value.split(" ").at(-1);
const visit = await browse();

const day = (ahead) => new Date(Date.now() + ahead * 86_400_000).toISOString().slice(0, 10);
const trip = (ahead) => `city=Lisbon&check_in=${day(ahead)}&check_out=${day(ahead + 2)}`;
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();

/** Checks the page wide and narrow. */
async function look(page, name) {
  await page.waitForLoadState();
  for (const width of [390, 1280]) {
    await page.setViewportSize({ width, height: 900 });
    await assertAccessible(page, `admin-${name}-${width}`, true);
  }
}

/** The new site's status in a search, and its total for each of its listings. */
async function wayside(ahead) {
  const { sites, hotels } = await (await fetch(`${demo.url}/api/v1/search?${trip(ahead)}&limit=1000`)).json();
  const offers = hotels.flatMap((hotel) => hotel.offers).filter((offer) => offer.site === "wayside-inns");
  const totals = new Map(offers.map((offer) => [offer.listing, `€${offer.total}`]));
  return { status: sites.find((site) => site.id === "wayside-inns")?.status, totals };
}

test("sign in, add a site by example, find its prices, break it, accept the repair, roll back", async (t) => {
  const page = await visit(t, `${demo.url}/admin/sites`);
  await page.getByLabel("Password").fill("not the password");
  await press(page, "Sign in");
  assert.match(await page.getByRole("alert").innerText(), /not the password/);
  await look(page, "sign-in");
  await page.getByLabel("Password").fill(password);
  await press(page, "Sign in");
  await follow(page, "Sites");
  await follow(page, "Add a site by example");
  assert.equal((await wayside(30)).status, undefined);

  // The admin looks at the site, and takes one hotel with an old price beside its own and one without.
  const site = await visit(t, await page.getByRole("link", { name: "Wayside Inns" }).getAttribute("href"));
  const rows = [site.locator(".inn:has(s)").first(), site.locator(".inn:not(:has(s))").first()];
  const seen = [];
  for (const row of rows) {
    const [name, price] = [await row.locator("h2").innerText(), await row.locator(".inn-price").innerText()];
    seen.push({ name, price, id: await row.getAttribute("data-inn-id") });
  }
  await page.getByLabel("The site’s name").fill("Wayside Inns");
  await page.getByLabel("The page’s address").fill(site.url());
  await page.getByLabel("City").fill("Lisbon");
  for (const [nth, word] of ["First", "Second"].entries()) {
    await page.getByLabel(`${word} hotel’s name`).fill(seen[nth].name);
    await page.getByLabel(`${word} hotel’s price`).fill(seen[nth].price);
  }
  await look(page, "learn");
  await press(page, "Learn this site");
  assert.equal(await page.innerText("#verdict"), "This page gives 20 offers, from 20 rows.");
  await press(page, "On the live site");
  await page.getByText(/The whole list: \d+ offers \(whole\)/).waitFor();
  await look(page, "editor");
  await press(page, "Keep this as a fixture");
  await page.locator("#fixtures").getByText("Passes").waitFor();
  assert.equal((await wayside(30)).status, undefined, "a draft is in no search");
  await press(page, "Save");
  assert.match(await page.innerText("#origin"), /Added here/);

  const before = await wayside(30);
  assert.equal(before.status, "ok");
  assert.ok(before.totals.size > 40, "it follows the pages");
  seen.forEach(({ id, price }) => assert.equal(before.totals.get(id), price));
  const results = await visit(t, `${demo.url}/search?${trip(30)}&name=${encodeURIComponent(seen[0].name)}`);
  await settled(results);
  await results.locator(".hotel h2 a").first().click();
  await results.locator(".offer-group li", { hasText: "Wayside Inns" }).getByText(seen[0].price).waitFor();

  // The site changes. Other dates have other prices, so the known hotels are found by name and rough price.
  await press(site, "Change this site’s markup");
  await site.locator("[data-testid=lodging]").first().waitFor();
  assert.equal((await wayside(45)).status, "unreadable");
  await follow(page, "Dashboard");
  await look(page, "dashboard");
  await follow(page, "See the repair");
  assert.match(await page.innerText(".diff"), /items = "\[data-testid=lodging\]"/);
  await look(page, "repair");
  assert.equal((await wayside(46)).status, "unreadable", "nothing changes by itself");
  await press(page, "Accept the repair");
  await page.getByText("Saved, and in force.").waitFor();
  assert.deepEqual(await wayside(30), before, "the same listings at the same prices, read from the new markup");

  await follow(page, "Versions");
  await look(page, "versions");
  await press(page, "Roll back to version 1");
  await page.locator("#version-3", { hasText: "In force" }).waitFor();
  assert.equal((await wayside(47)).status, "unreadable");
  await press(site, "Change this site’s markup");
  await site.locator(".inn").first().waitFor();
  assert.equal((await wayside(48)).status, "ok");

  await press(page, "Sign out");
  await page.goto(`${demo.url}/admin`);
  await page.getByLabel("Password").waitFor();
});

test("an error is shown at its line, and the other pages can be used wide and narrow", async (t) => {
  const page = await visit(t, `${demo.url}/admin`);
  await page.getByLabel("Password").fill(password);
  await press(page, "Sign in");
  await follow(page, "Sites");
  await look(page, "sites");
  await follow(page, "Edit Larkspur Stays");
  await page.fill("#source", (await page.inputValue("#source")).replace("locale =", "locael ="));
  await press(page, "Save");
  assert.match(await page.innerText("#source-cause"), /^Line 7: locael: unknown key. Did you mean `locale`\?/);
  await page.waitForLoadState();
  const selected = await page.$eval("#source", (box) => box.value.slice(box.selectionStart, box.selectionEnd));
  assert.equal(selected, 'locael = "en"');
  await look(page, "error");

  for (const filters of ["", "&fresh=true"]) await fetch(`${demo.url}/api/v1/search?${trip(60)}&max_price=90${filters}`);
  await page.goto(`${demo.url}/admin/sites/larkspur`);
  await page.locator("#filters").getByLabel("City").fill("Bern");
  await press(page, "Probe the site");
  await page.locator(".findings").waitFor();
  assert.deepEqual(await page.locator(".findings .badge").allInnerTexts(), ["Exact", "Exact", "Exact", "Exact"]);
  await look(page, "site");

  await follow(page, "Check");
  await press(page, "Check the sources");
  await page.locator("#report-larkspur").waitFor({ timeout: 120_000 });
  assert.deepEqual(await page.locator(".findings li:has(.bad)").allInnerTexts(), []);
  await look(page, "check");

  await page.goto(`${demo.url}/admin/cache?city=Lisbon`);
  await look(page, "cache");
  page.once("dialog", (dialog) => dialog.accept());
  await press(page, "Purge");
  await page.getByText("Nothing is cached for this city.").waitFor();
  await follow(page, "Hotels");
  await look(page, "hotels");
});
