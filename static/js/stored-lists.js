// Short lists that stay in the browser, and that the first page shows as links.

import { element, one } from "./dom.js";

/**
 * @template T
 * @param {string} key
 * @param {(item: T) => boolean} isCurrent
 * @returns {T[]}
 */
export function readList(key, isCurrent) {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "[]").filter(isCurrent);
  } catch {
    return [];
  }
}

/**
 * @param {string} key
 * @param {unknown[]} items
 */
export function writeList(key, items) {
  try {
    localStorage.setItem(key, JSON.stringify(items));
  } catch {
    // A browser that keeps nothing has empty lists.
  }
}

/**
 * Fills the list in a section, if the page has it. A section without links is hidden.
 * @param {string} selector
 * @param {{href: string, title: string, trip: string}[]} links
 */
export function showLinks(selector, links) {
  const section = one(selector, HTMLElement);
  if (!section) return;
  const items = links.map(({ href, title, trip }) => {
    const texts = [element("b", { dir: "auto" }, title), element("small", { dir: "auto" }, trip)];
    return element("li", {}, element("a", { href }, ...texts));
  });
  one("ul", HTMLUListElement, section)?.replaceChildren(...items);
  section.hidden = items.length === 0;
}
