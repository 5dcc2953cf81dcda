// The watches whose pages this browser has opened. A watch has no account, so the first page leads back to them.

import { one } from "./dom.js";
import { readList, showLinks, writeList } from "./stored-lists.js";

/** @typedef {{href: string, title: string, trip: string, endsAt: number}} Watch */

const KEY = "watches";
const MAX_WATCHES = 25;

/** @returns {Watch[]} */
function read() {
  return readList(KEY, (/** @type {Watch} */ watch) => watch.endsAt > Date.now());
}

const href = location.pathname;
const others = read().filter((watch) => watch.href !== href);
const page = one("#watch", HTMLElement);
if (page) {
  const title = one("h1", HTMLElement, page)?.innerText ?? "";
  const trip = one(".watch-trip", HTMLElement, page)?.innerText ?? "";
  writeList(KEY, [{ href, title, trip, endsAt: Number(page.dataset.endsAt) }, ...others].slice(0, MAX_WATCHES));
} else if (one('#outcome, [data-status="404"]', HTMLElement) && others.length < read().length) {
  writeList(KEY, others);
}

window.addEventListener("pageshow", () => showLinks("#own-watches", read()));
