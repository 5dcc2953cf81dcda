// Closes a `details.popup` on Escape, on a click elsewhere, and when the keyboard leaves it.

import { all, on, one } from "./dom.js";

/** @param {HTMLDetailsElement} popup */
export function closePopup(popup) {
  popup.open = false;
  one("summary", HTMLElement, popup)?.focus();
}

on("keydown", ".popup[open]", HTMLDetailsElement, (popup, event) => event.key === "Escape" && closePopup(popup));

on("click", "body", HTMLElement, (_, event) => {
  // Sending a form opens a popup that has a bad field, and that must stay.
  if (event.target instanceof HTMLButtonElement && event.target.type === "submit") return;
  for (const popup of all(".popup[open]", HTMLDetailsElement)) popup.open = event.composedPath().includes(popup);
});

on("keyup", "body", HTMLElement, () => {
  for (const popup of all(".popup[open]:not(:focus-within)", HTMLDetailsElement)) popup.open = false;
});
