// Keeps the hotels that are ticked for comparing while the list is refined, paged, left and come back to.

import { all, on, one, whenRenewed } from "./dom.js";

const button = one("#compare-count", HTMLElement);
/** The button's label for one hotel, for two, and so on, up to the most that can be compared. */
const LABELS = button?.dataset.labels?.split("|") ?? [];

/** @type {Set<string>} */
const chosen = new Set(history.state?.compared);
let places = one("#heading", HTMLElement)?.dataset.places;

function show() {
  for (const box of all("[form=compare]", HTMLInputElement)) {
    box.checked = chosen.has(box.value);
    box.disabled = !box.checked && chosen.size >= LABELS.length;
  }
  if (one("#compare", HTMLFormElement)) history.replaceState({ compared: [...chosen] }, "");
  one("#compare", HTMLFormElement)?.classList.toggle("holds-some", chosen.size > 0);
  const label = LABELS[chosen.size - 1];
  if (label) button?.replaceChildren(label);
}

on("change", "[form=compare]", HTMLInputElement, (box) => {
  if (box.checked) chosen.add(box.value);
  else chosen.delete(box.value);
  show();
});

on("reset", "#compare", HTMLFormElement, () => {
  chosen.clear();
  show();
});

on("formdata", "#compare", HTMLFormElement, (_, { formData }) => {
  formData.delete("hotel");
  for (const id of chosen) formData.append("hotel", id);
});

whenRenewed(() => {
  const now = one("#heading", HTMLElement)?.dataset.places;
  if (now !== places) chosen.clear();
  places = now;
  show();
});
