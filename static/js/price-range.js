// Two sliders over the histogram of prices. They set the two boxes, which are what the form sends.

import { all, on, one, whenRenewed } from "./dom.js";

const sliders = () => all(".range input", HTMLInputElement);

/** @param {HTMLInputElement} slider */
const boxOf = (slider) => one(`#${slider.dataset.for}`, HTMLInputElement);

function shadeBars() {
  const [low, high] = sliders();
  const bars = all("#histogram rect", SVGRectElement);
  if (!low || !high) return;
  const width = Number(high.max) / bars.length;
  bars.forEach((bar, nth) => {
    bar.classList.toggle("outside", (nth + 1) * width <= low.valueAsNumber || nth * width > high.valueAsNumber);
  });
}

whenRenewed(() => {
  const { top = "", step = "" } = one("#histogram svg", SVGSVGElement)?.dataset ?? {};
  sliders().forEach((slider, nth) => {
    if (slider.matches(":active")) return;
    Object.assign(slider, { hidden: !top, min: "0", max: top, step });
    const box = boxOf(slider);
    // The address has what the server made of a typed "1.000".
    const amount = /^\d*$/.test(box?.value ?? "") ? box?.value : new URLSearchParams(location.search).get(box?.name ?? "");
    slider.value = amount || (nth === 0 ? "0" : top);
  });
  shadeBars();
});

on("input", ".range input", HTMLInputElement, (slider) => {
  const [low, high] = sliders();
  const box = boxOf(slider);
  if (!low || !high || !box) return;
  const step = Number(slider.step);
  if (slider === low) low.valueAsNumber = Math.min(low.valueAsNumber, high.valueAsNumber - step);
  else high.valueAsNumber = Math.max(high.valueAsNumber, low.valueAsNumber + step);
  // At its end, a slider sets no bound.
  box.value = slider.value === (slider === low ? low.min : high.max) ? "" : slider.value;
  shadeBars();
});
