// The filters: beside the results on a wide screen, and on a narrow one a sheet that covers them.

import { WIDE_SCREEN, all, on, one } from "./dom.js";

/** What the sheet covers, and the keyboard must then not reach. */
const COVERED = ".masthead, footer, .tray, .head, .results, .tools > :not(.filters)";

const filters = one(".tools .filters", HTMLDetailsElement);

function fitScreen() {
  for (const fold of all(".change, .tools .filters", HTMLDetailsElement)) fold.open = WIDE_SCREEN.matches;
  markCovered();
}

function markCovered() {
  for (const part of all(COVERED, HTMLElement)) part.inert = filters?.open === true && !WIDE_SCREEN.matches;
}

function close() {
  if (!filters || WIDE_SCREEN.matches) return;
  filters.open = false;
  one("summary", HTMLElement, filters)?.focus();
}

filters?.addEventListener("toggle", markCovered);
on("click", "#show-hotels", HTMLButtonElement, close);
on("keydown", ".tools .filters", HTMLElement, (_, event) => event.key === "Escape" && close());
on("submit", "#search", HTMLFormElement, () => {
  if (!WIDE_SCREEN.matches) fitScreen();
});

// The bar of tools stays in view far down the list, but a new order or filter begins at the top.
on("change", ".tools", HTMLElement, () => {
  if (!WIDE_SCREEN.matches) scrollTo({ top: 0 });
});

WIDE_SCREEN.addEventListener("change", fitScreen);
if (WIDE_SCREEN.matches) fitScreen();
