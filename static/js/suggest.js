// Cities as the visitor types, in a combobox.

import { ROOT, all, on, one, whenRenewed } from "./dom.js";

/** @typedef {{name: string, label: string}} Place */

const list = Object.assign(document.createElement("ul"), { id: "places", className: "places", hidden: true });
list.setAttribute("role", "listbox");
list.setAttribute("aria-label", "Cities");
let asking = new AbortController();

/**
 * @param {HTMLInputElement} input
 * @param {Place[]} places
 */
function show(input, places) {
  const option = (/** @type {Place} */ place, /** @type {number} */ nth) => {
    const item = Object.assign(document.createElement("li"), { id: `place-${nth}` });
    item.setAttribute("role", "option");
    item.append(Object.assign(document.createElement("b"), { textContent: place.name }));
    item.append(place.label.slice(place.name.length));
    return item;
  };
  list.replaceChildren(...places.map(option));
  list.hidden = places.length === 0;
  input.setAttribute("aria-expanded", String(!list.hidden));
  input.removeAttribute("aria-activedescendant");
}

/**
 * @param {HTMLInputElement} input
 * @param {Element} [chosen]
 */
function close(input, chosen) {
  asking.abort();
  if (chosen) input.value = chosen.textContent ?? "";
  show(input, []);
}

whenRenewed(() => {
  const input = one("#city:not([role])", HTMLInputElement);
  if (!input) return;
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  input.after(list);
  close(input);
});

on("input", "#city", HTMLInputElement, async (input) => {
  asking.abort();
  asking = new AbortController();
  const { signal } = asking;
  try {
    const reply = await fetch(`${ROOT}api/v1/places?${new URLSearchParams({ q: input.value })}`, { signal });
    show(input, (await reply.json()).places ?? []);
  } catch {
    // What was typed can still be searched for.
    if (!signal.aborted) show(input, []);
  }
});

on("keydown", "#city", HTMLInputElement, (input, event) => {
  const options = all("li", HTMLLIElement, list);
  const at = options.findIndex((option) => option.getAttribute("aria-selected") === "true");
  if (options.length > 0 && (event.key === "ArrowDown" || event.key === "ArrowUp")) {
    event.preventDefault();
    const next = options.at(event.key === "ArrowDown" ? (at + 1) % options.length : Math.max(at, 0) - 1);
    for (const option of options) option.setAttribute("aria-selected", String(option === next));
    input.setAttribute("aria-activedescendant", next?.id ?? "");
  } else if (event.key === "Enter" || event.key === "Tab") {
    if (at >= 0 && event.key === "Enter") event.preventDefault();
    close(input, options[at]);
  } else if (event.key === "Escape") {
    close(input);
  }
});

on("focusout", "#city", HTMLInputElement, (input) => close(input));
// The box must keep the focus, or the list would close before the click.
on("mousedown", "#places", HTMLElement, (_, event) => event.preventDefault());
on("click", "#places li", HTMLLIElement, (option) => {
  const input = one("#city", HTMLInputElement);
  if (input) close(input, option);
});
