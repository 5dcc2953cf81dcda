// The admin's pages work without this. It numbers the editor's lines, and asks before what cannot be undone.

import { on, one } from "./dom.js";

on("click", "[data-confirm]", HTMLButtonElement, (button, event) => {
  if (!confirm(button.dataset.confirm)) event.preventDefault();
});

const source = one("#source", HTMLTextAreaElement);
const numbers = one(".source ol", HTMLOListElement);

if (source && numbers) {
  let isUnsent = false;
  source.addEventListener("input", () => {
    isUnsent = true;
    source.rows = source.value.split("\n").length + 1;
    numbers.replaceChildren(...Array.from({ length: source.rows }, () => document.createElement("li")));
  });
  source.form?.addEventListener("submit", () => (isUnsent = false));
  addEventListener("beforeunload", (event) => isUnsent && event.preventDefault());

  if (source.dataset.line) {
    const lines = source.value.split("\n").slice(0, Number(source.dataset.line));
    const end = lines.join("\n").length;
    source.focus({ preventScroll: true });
    source.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
    one(".faulty", HTMLLIElement)?.scrollIntoView({ block: "center" });
  }
}
