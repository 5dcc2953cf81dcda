// The street map, by Leaflet. Nothing is loaded until the visitor opens the map.

import { element, on, one } from "./dom.js";
import { centre, thinOutPins } from "./map-pins.js";

/** @typedef {typeof import("leaflet")} Leaflet */
/** @typedef {{leaflet: Leaflet, map: import("leaflet").Map, markers: import("leaflet").FeatureGroup}} StreetMap */

// Of Leaflet 1.9.4's two files.
const SCRIPT_HASH = "sha384-cxOPjt7s7Iz04uaHJceBmS+qpjv2JkIHNVcuOrM+YHwZOmJGBXI00mdUXEq65HTH";
const STYLE_HASH = "sha384-sHL9NAb7lN7rfvG5lfHpm643Xkcjzp4jFvuavGOndn6pjVqS6ny56CAt3nsEVT4H";

const LARGEST_RADIUS_KM = 200;

/** Whether the script, and not the visitor, is moving the map. */
let isFitting = false;
/** The `near` of the last search that was made from the map, which then stays where the visitor put it. */
let searchedCentre = "";

/**
 * @param {"script" | "link"} tag
 * @param {Record<string, string>} attributes
 */
function load(tag, attributes) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(element(tag, { crossorigin: "anonymous", ...attributes }), { onload, onerror }));
  });
}

/**
 * It fails if Leaflet cannot be loaded.
 * @param {HTMLElement} holder
 * @param {() => void} onTileError
 * @returns {Promise<StreetMap>}
 */
export async function openStreetMap(holder, onTileError) {
  const { script = "", style = "", tiles = "", credit = "", creditLink = "", zoomIn, zoomOut } = holder.dataset;
  await Promise.all([
    load("script", { src: script, integrity: SCRIPT_HASH }),
    load("link", { rel: "stylesheet", href: style, integrity: STYLE_HASH }),
  ]);
  const leaflet = /** @type {Leaflet} */ (Reflect.get(window, "L"));
  const map = leaflet.map(holder, { scrollWheelZoom: false, zoomControl: false }).setView([0, 0], 1);
  leaflet.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  map.on("moveend", () => isFitting || offerArea(map));
  map.on("zoomend", thinOutPins);
  const attribution = element("a", { href: creditLink }, credit).outerHTML;
  // OpenStreetMap serves only sites that say who they are. The search stays out of it.
  const layer = leaflet.tileLayer(tiles, { attribution, maxZoom: 18, referrerPolicy: "origin" });
  // The tiles wait until the pins have been drawn, so that the whole world's are never asked for.
  map.once("moveend", () => layer.on("tileerror", onTileError).addTo(map));
  return { leaflet, map, markers: leaflet.featureGroup().addTo(map) };
}

/**
 * @param {StreetMap} streetMap
 * @param {import("./map-pins.js").Pin[]} pins
 */
export function drawPins(streetMap, pins) {
  const { leaflet, markers } = streetMap;
  markers.clearLayers();
  pins.forEach(({ latitude, longitude, link }, nth) => {
    const icon = leaflet.divIcon({ html: link, className: "pin", iconSize: [0, 0] });
    // The first in the list lies on top.
    leaflet.marker([latitude, longitude], { icon, keyboard: false, zIndexOffset: 40 * (pins.length - nth) }).addTo(markers);
  });
  fit(streetMap);
}

/**
 * Shows "Search this area", as a link to the same search in the circle around what the map shows.
 * @param {import("leaflet").Map} map
 */
function offerArea(map) {
  const link = one("#search-area", HTMLAnchorElement);
  if (!link || !one("#search", HTMLFormElement)) return;
  const middle = map.getCenter();
  const km = middle.distanceTo(map.getBounds().getNorthEast()) / 1000;
  const search = new URLSearchParams(location.search);
  for (const name of ["city", "offset", "max_distance"]) search.delete(name);
  search.set("near", `${middle.lat.toFixed(4)},${middle.wrap().lng.toFixed(4)}`);
  search.set("radius", Math.min(Math.max(km, 0.1), LARGEST_RADIUS_KM).toFixed(1));
  link.search = String(search);
  link.hidden = false;
}

/** @param {StreetMap} streetMap */
function fit({ map, markers }) {
  const { latitude, longitude } = centre();
  isFitting = true;
  map.invalidateSize();
  if (new URLSearchParams(location.search).get("near") !== searchedCentre) {
    if (markers.getLayers().length === 0) map.setView([latitude, longitude], 12, { animate: false });
    else map.fitBounds(markers.getBounds(), { padding: [40, 30], maxZoom: 16, animate: false });
  }
  isFitting = false;
  one("#search-area", HTMLElement)?.setAttribute("hidden", "");
}

on("click", "#search-area", HTMLAnchorElement, (link) => {
  searchedCentre = new URLSearchParams(link.search).get("near") ?? "";
});
