// The demo, a stand-in for the map's servers, and a browser. All are on loopback, and nothing else can be reached.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import http from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import axe from "axe-core";
import { chromium } from "playwright-core";

const BLANK_TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>';
const endings = [];

/** The list, once every site has answered and it has been renewed. */
export const SETTLED = "main:not(:has([data-waiting])) #list:not([aria-busy])";
export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

export const day = (ahead) => new Date(Date.now() + ahead * 86_400_000).toISOString().slice(0, 10);
export const trip = (city) => `city=${city}&check_in=${day(30)}&check_out=${day(32)}`;
export const parameter = (page, name) => new URL(page.url()).searchParams.get(name);
export const settled = (page) => page.locator(SETTLED).waitFor();

/** Does something that changes the search, and waits for all of its results. */
export async function change(page, act) {
  const before = page.url();
  await act();
  await page.waitForURL((url) => url.href !== before);
  await settled(page);
}

/** Has something done when the tests end. */
export const atEnd = (ending) => endings.push(ending);

export async function end() {
  for (const ending of endings.reverse()) await ending();
}

export async function listen(answer) {
  const server = http.createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  endings.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Answers a request with what another of our servers says. That one may have ended by then. */
export function relay(address, reply) {
  const pass = (answer) => answer.pipe(reply.writeHead(answer.statusCode, answer.headers));
  http.get(address, pass).on("error", () => reply.destroy());
}

/** Starts a server, and gives its address with the lines that it goes on to print. */
export async function hyperhotel(...words) {
  const options = { stdio: ["ignore", "pipe", "ignore"], env: {} };
  const child = spawn(process.env.BINARY, [...words, "--listen", "127.0.0.1:0"], options);
  endings.push(() => child.kill("SIGINT"));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return { url: (await lines.next()).value.match(/http:\/\/[^/]+/)[0], lines };
}

/** Gives a function that opens a new visitor's page. The test fails if a script does. */
export async function browse() {
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args });
  endings.push(() => browser.close());
  return async (test, address, options) => {
    const context = await browser.newContext({ locale: "en-IE", viewport: { width: 1280, height: 900 }, ...options });
    const [page, errors] = [await context.newPage(), []];
    page.on("pageerror", (error) => errors.push(error.message));
    test.after(() => context.close().then(() => assert.deepEqual(errors, [])));
    await page.goto(address);
    return page;
  };
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "hyperhotel-browser-"));
  endings.push(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function start() {
  const folder = scratchFolder();
  const stage = { mapRequests: [], tamper: "", gate: Promise.resolve(), siteRequests: [] };

  const maps = await listen((request, reply) => {
    stage.mapRequests.push(request);
    const kind = request.url.match(/^\/leaflet\.(js|css)$/)?.[1];
    const type = { js: "text/javascript", css: "text/css" }[kind] ?? "image/svg+xml";
    reply.writeHead(200, { "Content-Type": type, "Access-Control-Allow-Origin": "*" });
    reply.end(kind ? readFileSync(`node_modules/leaflet/dist/leaflet.${kind}`, "utf8") + stage.tamper : BLANK_TILE);
  });
  const map = ["--leaflet-url", maps, "--map-tiles", `${maps}/{z}/{x}/{y}`, "--map-credit", "Blank <tiles>"];
  const wrappers = join(folder, "wrappers");
  stage.demo = (await hyperhotel("demo", "--steady", "--save-wrappers", wrappers, ...map)).url;

  // A second server has the same sites, with one of them behind a gate that a test can shut.
  const file = join(wrappers, "larkspur.toml");
  const [site] = readFileSync(file, "utf8").match(/http:\/\/127\.0\.0\.1:\d+/);
  const gated = await listen(async (request, reply) => {
    stage.siteRequests.push(request);
    await stage.gate;
    relay(site + request.url, reply);
  });
  const text = readFileSync(file, "utf8").replaceAll(site, gated);
  writeFileSync(file, text.replace("rate_limit", 'timeout = "50s"\nttl = "2s"\nrate_limit'));
  const own = ["--wrappers", wrappers, "--exchange-rates", `${site}/rates.xml`, "--allow-private-sites"];
  stage.gated = (await hyperhotel("serve", ...own, "--data-dir", folder, "--map-tiles", "off")).url;
  stage.visit = await browse();
  return stage;
}

/** Saves a picture of the page, if SCREENSHOTS names a folder for it. */
export async function saveScreenshot(page, name, fullPage = false) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage });
}

/** Checks the page with axe, and that nothing sticks out sideways. It saves a screenshot too. */
export async function assertAccessible(page, name, fullPage = false) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const grave = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  const overflow = (await page.evaluate(() => document.documentElement.scrollWidth)) - page.viewportSize().width;
  await saveScreenshot(page, name, fullPage);
  assert.deepEqual(
    grave.map(({ id, nodes }) => `${name}: ${id} at ${nodes[0].target}: ${nodes[0].failureSummary}`),
    [],
  );
  assert.ok(overflow <= 0, `${name} is ${overflow} px too wide`);
}
