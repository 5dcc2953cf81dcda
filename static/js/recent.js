// The visitor's last few searches. They stay in the browser.

import { ONE_TIME_FLAGS, ROOT, on, one, whenRenewed } from "./dom.js";
import { readList, showLinks, writeList } from "./stored-lists.js";

/** @typedef {{places: string, trip: string, checkIn: string, query: string}} Search */

const KEY = "recent-searches";
const MAX_SEARCHES = 4;

/** @returns {Search[]} */
function read() {
  const yesterday = new Date(Date.now() - 86_400_000).toISOString().slice(0, 10);
  return readList(KEY, (/** @type {Search} */ search) => search.checkIn > yesterday);
}

/** @param {Search[]} searches */
function write(searches) {
  writeList(KEY, searches.slice(0, MAX_SEARCHES));
}

function show() {
  const links = read().map(({ places, trip, query }) => ({
    href: `${ROOT}search?${new URLSearchParams(query)}`,
    title: places,
    trip,
  }));
  showLinks("#recent", links);
}

whenRenewed(() => {
  const places = one("#heading", HTMLElement)?.dataset.places;
  if (!places) return;
  const trip = one("#heading .trip", HTMLElement)?.innerText ?? "";
  const query = new URLSearchParams(location.search);
  for (const name of ["offset", ...ONE_TIME_FLAGS]) query.delete(name);
  const others = read().filter((search) => search.places !== places || search.trip !== trip);
  write([{ places, trip, checkIn: query.get("check_in") ?? "", query: String(query) }, ...others]);
});

on("click", "#recent button", HTMLButtonElement, () => {
  write([]);
  show();
  one("#city", HTMLInputElement)?.focus();
});
window.addEventListener("pageshow", show);
