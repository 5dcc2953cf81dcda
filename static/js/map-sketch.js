// A map without streets, for when the server has none: the pins where they lie around the centre, with a scale.

import { element } from "./dom.js";
import { centre } from "./map-pins.js";

/** @typedef {import("./map-pins.js").Point} Point */

const KM_PER_DEGREE = 111.19;
/** The pixels that are left free at the sides, and at the top and bottom. */
const MARGIN_X = 50;
const MARGIN_Y = 36;
/** The lengths that the scale can have, in kilometres. */
const SCALES = [100, 50, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1];
const LONGEST_SCALE_PIXELS = 120;

/**
 * How far a point lies to the east and to the south of another, in kilometres.
 * @param {Point} point
 * @param {Point} origin
 */
function offset(point, origin) {
  const degreesEast = ((point.longitude - origin.longitude + 540) % 360) - 180;
  const x = degreesEast * KM_PER_DEGREE * Math.cos((origin.latitude * Math.PI) / 180);
  return { x, y: (origin.latitude - point.latitude) * KM_PER_DEGREE };
}

/**
 * @param {HTMLElement} holder
 * @param {import("./map-pins.js").Pin[]} pins
 */
export function drawSketch(holder, pins) {
  const origin = centre();
  const marks = pins.map((pin) => ({ ...offset(pin, origin), node: element("div", { class: "pin" }, pin.link) }));
  marks.push({ x: 0, y: 0, node: element("div", { class: "centre" }, holder.dataset.centre ?? "") });
  const xs = marks.map((mark) => mark.x);
  const ys = marks.map((mark) => mark.y);
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const pixelsPerKm = Math.min(
    (holder.clientWidth - 2 * MARGIN_X) / Math.max(right - left, 0.5),
    (holder.clientHeight - 2 * MARGIN_Y) / Math.max(bottom - top, 0.5),
  );
  marks.forEach(({ x, y, node }, nth) => {
    node.style.left = `calc(50% + ${(x - (left + right) / 2) * pixelsPerKm}px)`;
    node.style.top = `calc(50% + ${(y - (top + bottom) / 2) * pixelsPerKm}px)`;
    // The first in the list lies on top.
    node.style.zIndex = String(marks.length - nth);
  });
  const km = SCALES.find((length) => length * pixelsPerKm <= LONGEST_SCALE_PIXELS) ?? 0.1;
  const length = km.toLocaleString(document.documentElement.lang, { style: "unit", unit: "kilometer" });
  const scale = element("div", { class: "scale", dir: "auto" }, length);
  scale.style.width = `${km * pixelsPerKm}px`;
  holder.classList.add("sketch");
  holder.replaceChildren(...marks.map((mark) => mark.node), scale);
}
