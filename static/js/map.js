// Opens the map, and keeps its pins those of the page. It has streets if the server has a source for them.

import { all, on, one, whenRenewed } from "./dom.js";
import { pins, thinOutPins } from "./map-pins.js";
import { drawSketch } from "./map-sketch.js";
import { drawPins, openStreetMap } from "./map-streets.js";

const panel = one("#map-panel", HTMLElement);
const holder = one("#map", HTMLElement);

/** @type {"unopened" | "loading" | "sketch" | import("./map-streets.js").StreetMap} */
let map = "unopened";
/** What the pins were last drawn for. */
let drawn = "";

/**
 * Shows or hides one of the sentences under the map.
 * @param {"loading" | "pins" | "lacking" | "no-streets"} name
 * @param {boolean} isShown
 */
const note = (name, isShown) => one(`[data-note=${name}]`, HTMLElement)?.toggleAttribute("hidden", !isShown);

function draw() {
  if (!holder || panel?.hidden || map === "unopened" || map === "loading") return;
  const now = pins();
  const wanted = `${location.search} ${holder.clientWidth} ${now.map((pin) => pin.link.ariaLabel)}`;
  if (wanted === drawn) return;
  drawn = wanted;
  if (map === "sketch") drawSketch(holder, now);
  else drawPins(map, now);
  thinOutPins();
  const cards = all(".hotel", HTMLElement).length;
  note("pins", cards > 0);
  note("lacking", cards > now.length);
}

/** @param {HTMLElement} holder */
async function load(holder) {
  map = "loading";
  note("loading", true);
  try {
    map = holder.dataset.tiles ? await openStreetMap(holder, () => note("no-streets", true)) : "sketch";
  } catch {
    map = "sketch";
  }
  note("loading", false);
  note("no-streets", map === "sketch");
}

on("click", "#map-switch", HTMLButtonElement, async (button) => {
  if (!panel || !holder) return;
  // From far down the list, the button leads back to a map that is open already.
  const isOutOfSight = !panel.hidden && panel.getBoundingClientRect().bottom < button.getBoundingClientRect().bottom;
  panel.hidden = !panel.hidden && !isOutOfSight;
  button.setAttribute("aria-expanded", String(!panel.hidden));
  if (panel.hidden) return;
  panel.scrollIntoView({ block: "nearest" });
  if (map === "unopened") await load(holder);
  draw();
});

addEventListener("resize", draw);
whenRenewed(draw);
