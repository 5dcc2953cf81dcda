// From "Watch this price" to the notice, in the demo.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PHONE, assertAccessible, browse, day, end, hyperhotel, listen, saveScreenshot, settled, trip } from "./stage.js";

after(end);
const { url, lines } = await hyperhotel("demo", "--steady");
const password = (await lines.next()).value.split(" ").at(-1);
const visit = await browse();
const WATCH_PAGE = /\/watches\/[0-9a-f]{32}$/;

test("a search is watched, and its fall is told on its page, in its feed and by its webhook", async (t) => {
  let receive;
  const received = new Promise((resolve) => (receive = resolve));
  const hook = await listen(async (request, reply) => {
    receive(JSON.parse(Buffer.concat(await request.toArray())));
    reply.end();
  });
  const page = await visit(t, `${url}/search?${trip("Bern")}&stars=4`);
  await settled(page);
  const price = await page.locator(".headline b").first().innerText();
  await assertAccessible(page, "watch-results");
  await page.getByRole("link", { name: "Watch this price" }).click();
  assert.equal(await page.innerText(".watch-total b"), price);
  await page.getByText("More ways").click();
  await page.getByLabel("Address of your webhook").fill(hook);
  await assertAccessible(page, "watch-form", true);
  await page.getByRole("button", { name: "Start watching" }).click();
  await page.waitForURL(WATCH_PAGE);
  await assertAccessible(page, "watch-new", true);

  await page.getByRole("button", { name: "Lower the demo’s prices" }).click();
  const title = await page.innerText("#notices h3");
  assert.ok(title.endsWith(`down from ${price}`), title);
  assert.equal((await received).title, title);
  assert.equal(await page.locator("#notices article").count(), 1);
  assert.equal(await page.locator(".chart .line").count(), 1);
  await assertAccessible(page, "watch-notice", true);
  const feed = await page.request.get(url + (await page.getAttribute("link[rel=alternate]", "href")));
  assert.ok((await feed.text()).includes(`<title>${title}</title>`));

  await page.goto(`${url}/admin`);
  await page.getByLabel("Password").fill(password);
  await page.keyboard.press("Enter");
  await page.getByRole("link", { name: "Watches" }).click();
  assert.match(await page.innerText("#watches"), /Hotels in Bern/);
  await assertAccessible(page, "watch-admin", true);

  await page.goto(url);
  await assertAccessible(page, "watch-home");
  await page.locator("#own-watches a").click();
  await page.getByText("Delete", { exact: true }).click();
  await page.getByRole("button", { name: "Yes, delete this watch" }).click();
  await page.getByRole("heading", { name: "Watch deleted" }).waitFor();
  await page.waitForLoadState();
  await assertAccessible(page, "watch-deleted");
  await page.goto(url);
  assert.equal(await page.locator("#own-watches a").count(), 0);
});

for (const locale of ["de-DE", "ja-JP", "ar-EG"]) {
  test(`a hotel is watched for a target on a phone, in ${locale}`, async (t) => {
    const page = await visit(t, `${url}/search?${trip("Porto")}&currency=EUR`, { ...PHONE, locale });
    await settled(page);
    await page.locator(".hotel a[href*='/hotels/']").first().click();
    await page.waitForURL(/\/hotels\//);
    await settled(page);
    await assertAccessible(page, `watch-hotel-${locale}`);
    await page.click("#watch-link");
    await page.check("[value=booked]");
    assert.deepEqual([await page.isVisible("#booked"), await page.isVisible("#below")], [true, false]);
    await page.fill("#cancel_by", day(20));
    await page.click("#watch-form .primary");
    await page.locator("#booked-cause").waitFor();
    await assertAccessible(page, `watch-form-${locale}`, true);
    await page.check("[value=below]");
    await page.fill("#below", "1");
    await page.click("#watch-form .primary");
    await page.waitForURL(WATCH_PAGE);
    await assertAccessible(page, `watch-page-${locale}`, true);
  });
}

test("it all works without JavaScript, in Arabic", async (t) => {
  const options = { ...PHONE, locale: "ar", javaScriptEnabled: false };
  const page = await visit(t, `${url}/search?${trip("Oslo")}&wait=true`, options);
  await page.click("#watch-link");
  await page.click("#watch-form .primary");
  await page.click("[value=lower]");
  await page.locator("#notices article").waitFor();
  await page.click("[value=pause]");
  await page.locator("#state").waitFor();
  assert.equal(await page.locator("#notices article").count(), 1);
  await saveScreenshot(page, "watch-paused-ar", true);
});
