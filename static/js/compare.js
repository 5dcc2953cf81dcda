// Keeps the hotels that are ticked for comparing while the list is refined, paged, left and come back to.

import { all, on, one, whenRenewed } from "./dom.js";

const MAX_COMPARED = 4;

/** @type {Set<string>} */
const chosen = new Set(history.state?.compared);
let places = one("#heading", HTMLElement)?.dataset.places;

function show() {
  for (const box of all("[form=compare]", HTMLInputElement)) {
    box.checked = chosen.has(box.value);
    box.disabled = !box.checked && chosen.size >= MAX_COMPARED;
  }
  if (one("#compare", HTMLFormElement)) history.replaceState({ compared: [...chosen] }, "");
  one("#compare", HTMLFormElement)?.classList.toggle("holds-some", chosen.size > 0);
  one("#compare-count", HTMLElement)?.replaceChildren(chosen.size === 1 ? "1 hotel" : `${chosen.size} hotels`);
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
