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

export async function end() {
  for (const ending of endings.reverse()) await ending();
}

export async function listen(answer) {
  const server = http.createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  endings.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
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
    const context = await browser.newContext({ locale: "en-GB", viewport: { width: 1280, height: 900 }, ...options });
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
    http.get(site + request.url, (answer) => answer.pipe(reply.writeHead(answer.statusCode, answer.headers)));
  });
  const text = readFileSync(file, "utf8").replaceAll(site, gated);
  writeFileSync(file, text.replace("rate_limit", 'timeout = "50s"\nttl = "2s"\nrate_limit'));
  const own = ["--wrappers", wrappers, "--exchange-rates", `${site}/rates.xml`, "--allow-private-sites"];
  stage.gated = (await hyperhotel("serve", ...own, "--data-dir", folder, "--map-tiles", "off")).url;
  stage.visit = await browse();
  return stage;
}

/** Also that nothing sticks out sideways. With SCREENSHOTS set to a folder, it saves a picture there. */
export async function assertAccessible(page, name, fullPage = false) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const grave = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage });
  assert.deepEqual(
    grave.map(({ id, nodes }) => `${name}: ${id} at ${nodes[0].target}: ${nodes[0].failureSummary}`),
    [],
  );
  assert.ok(overflow <= 0, `${name} is ${overflow} px too wide`);
}
