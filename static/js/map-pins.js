// The page's hotels as pins for a map.

import { all, element, on, one } from "./dom.js";

/** @typedef {{latitude: number, longitude: number}} Point */
/** @typedef {Point & {link: HTMLAnchorElement}} Pin A hotel's price, which leads to its page. */

/**
 * In the order of the list.
 * @returns {Pin[]}
 */
export function pins() {
  return all("[data-pin]", HTMLElement).map((hotel) => {
    const [latitude = 0, longitude = 0] = hotel.dataset.pin?.split(",").map(Number) ?? [];
    const name = one("h1, h2", HTMLElement, hotel)?.textContent ?? "";
    const price = one(".headline :is(b, strong)", HTMLElement, hotel)?.textContent ?? "";
    const href = one("h2 a", HTMLAnchorElement, hotel)?.href ?? "#list";
    const link = element("a", { href, title: name, "aria-label": `${name}, ${price}`, "data-card": hotel.id }, price);
    return { latitude, longitude, link };
  });
}

/**
 * The middle of the place that was searched for.
 * @returns {Point}
 */
export function centre() {
  const { latitude = 0, longitude = 0 } = one("#heading", HTMLElement)?.dataset ?? {};
  return { latitude: Number(latitude), longitude: Number(longitude) };
}

/** Shrinks to a dot each pin that one earlier in the list would cover. */
export function thinOutPins() {
  const links = all(".pin a", HTMLElement);
  for (const link of links) link.classList.remove("dot");
  const boxes = links.map((link) => link.getBoundingClientRect());
  /** @type {DOMRect[]} */
  const shown = [];
  boxes.forEach((box, nth) => {
    const covers = (/** @type {DOMRect} */ other) =>
      other.left < box.right && box.left < other.right && other.top < box.bottom && box.top < other.bottom;
    if (shown.some(covers)) links[nth]?.classList.add("dot");
    else shown.push(box);
  });
}

on("mouseover", "body", HTMLElement, (_, event) => {
  const card = event.target instanceof Element ? event.target.closest(".hotel") : null;
  for (const link of all(".pin a", HTMLElement)) {
    link.parentElement?.classList.toggle("lit", link.dataset.card === card?.id);
  }
});
