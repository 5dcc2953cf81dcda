// The visitor's last few searches. They stay in the browser.

import { ONE_TIME_FLAGS, ROOT, on, one, whenRenewed } from "./dom.js";

/** @typedef {{places: string, trip: string, checkIn: string, query: string}} Search */

const KEY = "recent-searches";
const MAX_SEARCHES = 4;

/** @returns {Search[]} */
function read() {
  const yesterday = new Date(Date.now() - 86_400_000).toISOString().slice(0, 10);
  try {
    /** @type {Search[]} */
    const searches = JSON.parse(localStorage.getItem(KEY) ?? "[]");
    return searches.filter((search) => search.checkIn > yesterday);
  } catch {
    return [];
  }
}

/** @param {Search[]} searches */
function write(searches) {
  try {
    localStorage.setItem(KEY, JSON.stringify(searches.slice(0, MAX_SEARCHES)));
  } catch {
    // A browser that keeps nothing has no recent searches.
  }
}

function show() {
  const section = one("#recent", HTMLElement);
  const template = one("#recent template", HTMLTemplateElement);
  if (!section || !template) return;
  const items = read().map((search) => {
    const item = document.importNode(template.content, true);
    one("a", HTMLAnchorElement, item)?.setAttribute("href", `${ROOT}search?${new URLSearchParams(search.query)}`);
    one("b", HTMLElement, item)?.append(search.places);
    one("small", HTMLElement, item)?.append(search.trip);
    return item;
  });
  one("ul", HTMLUListElement, section)?.replaceChildren(...items);
  section.hidden = items.length === 0;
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
