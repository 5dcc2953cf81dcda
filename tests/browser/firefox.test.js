// The main journey in Firefox. Playwright drives only its own build of that, so Puppeteer does it here.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { PHONE, SETTLED, atEnd, end, hyperhotel, listen, parameter, saveScreenshot } from "./stage.js";

after(end);
const { url } = await hyperhotel("demo", "--steady");
// Whatever Firefox asks of another host goes to this proxy, which refuses it.
const proxy = Number(new URL(await listen((_, reply) => reply.writeHead(403).end())).port);
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr",
  extraPrefsFirefox: {
    "intl.accept_languages": "de-DE",
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": proxy,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": proxy,
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.dns.disabled": true,
  },
});
atEnd(() => browser.close());

for (const viewport of [PHONE.viewport, { width: 1280, height: 900 }]) {
  test(`at ${viewport.width} px, a traveller searches, filters, opens the map and a hotel, and compares`, async () => {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    const click = (selector) => page.locator(selector).click();
    const texts = (selector) => page.$$eval(selector, (all) => all.map((found) => found.textContent.trim()));
    const shows = async (selector, name) => {
      await page.waitForSelector(selector, { visible: true });
      await saveScreenshot(page, `firefox-${name}-${viewport.width}`);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} is too wide`);
    };
    const follow = (selector) => Promise.all([page.waitForNavigation(), click(selector)]);

    await page.setViewport(viewport);
    await page.goto(url);
    await page.type("#city", "Lissab");
    await click("#place-0");
    await click("#check_in[role]");
    await click("#calendar .next");
    await shows("#calendar", "calendar");
    await click("#calendar tr:nth-child(2) td:nth-child(2) button");
    await click("#calendar tr:nth-child(2) td:nth-child(5) button");
    await click(".guests summary");
    await click("#adults + button");
    await click(".guests .done");
    await follow(".bar .primary");
    await shows(SETTLED, "results");
    assert.deepEqual(await texts("h1"), ["Hotels: Lissabon, Portugal"]);
    assert.match((await texts(".trip"))[0], /3 Nächte\s+· 3 Erwachsene/);

    const isNarrow = viewport === PHONE.viewport;
    if (isNarrow) await click(".filters > summary");
    await click("#stars-4");
    await page.waitForSelector(`${SETTLED} .chips`);
    await shows("#stars-4", "filters");
    if (isNarrow) await click("#show-hotels");
    assert.deepEqual([parameter(page, "stars"), ...new Set(await texts(".hotel .stars"))], ["4", "★★★★"]);
    await click("#map-switch");
    await shows(".pin a", "map");

    const names = await texts(".hotel h2");
    await click(".hotel:nth-of-type(1) [form=compare]");
    await click(".hotel:nth-of-type(2) [form=compare]");
    await follow("#compare-count");
    await shows(`${SETTLED} table`, "compare");
    assert.deepEqual(await texts("thead a"), names.slice(0, 2));
    await follow("thead a");
    await shows(`${SETTLED} .book`, "hotel");
    assert.deepEqual([await texts("h1"), errors], [[names[0]], []]);
  });
}
