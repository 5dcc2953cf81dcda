// Destinations and hotels as the visitor types, in a combobox.

import { ROOT, all, element, on, one, whenRenewed } from "./dom.js";

/**
 * Choosing one fills in its `label`, or goes to the page of its `hotel`.
 * @typedef {{name: string, description: string, label?: string, hotel?: string}} Suggestion
 */

const list = element("ul", { id: "places", class: "places", role: "listbox", hidden: "" });
let asking = new AbortController();

/**
 * @param {Suggestion} suggestion
 * @param {number} nth
 */
function option({ name, description, ...target }, nth) {
  const text = [element("b", {}, element("bdi", {}, name)), " ", element("small", {}, description)];
  const item = element("li", { id: `place-${nth}`, role: "option" }, ...text);
  Object.assign(item.dataset, target);
  return item;
}

/**
 * @param {HTMLInputElement} input
 * @param {Suggestion[]} suggestions
 */
function show(input, suggestions) {
  list.replaceChildren(...suggestions.map(option));
  list.hidden = suggestions.length === 0;
  input.setAttribute("aria-expanded", String(!list.hidden));
  input.removeAttribute("aria-activedescendant");
}

/**
 * @param {HTMLInputElement} input
 * @param {HTMLElement} [chosen]
 */
function close(input, chosen) {
  asking.abort();
  const { label, hotel } = chosen?.dataset ?? {};
  if (label) input.value = label;
  if (hotel && input.form) goToHotel(hotel, input.form);
  show(input, []);
}

/**
 * Opens a hotel's page for the dates and guests that the form has so far. It suggests dates unless it is given both.
 * @param {string} id
 * @param {HTMLFormElement} form
 */
function goToHotel(id, form) {
  const fields = new FormData(form);
  const dates = fields.has("check_in") && fields.has("check_out") ? ["check_in", "check_out"] : [];
  const stay = new URLSearchParams();
  for (const name of [...dates, "adults", "children", "rooms", "currency"]) {
    for (const value of fields.getAll(name)) stay.append(name, String(value));
  }
  location.assign(`${ROOT}hotels/${encodeURIComponent(id)}?${stay}`);
}

whenRenewed(() => {
  const input = one("#city:not([role])", HTMLInputElement);
  if (!input) return;
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  list.setAttribute("aria-label", input.dataset.listLabel ?? "");
  input.after(list);
  close(input);
});

on("input", "#city", HTMLInputElement, async (input) => {
  asking.abort();
  asking = new AbortController();
  const { signal } = asking;
  try {
    const reply = await fetch(`${ROOT}suggestions.json?${new URLSearchParams({ q: input.value })}`, { signal });
    show(input, reply.ok ? await reply.json() : []);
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
    // Tab takes a place, but must not leave the page for a hotel's.
    close(input, event.key === "Tab" && options[at]?.dataset.hotel ? undefined : options[at]);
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
