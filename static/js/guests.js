// Steppers for the adults, the children, each child's age and the rooms, over the form's plain fields.

import { all, element, on, one, whenRenewed } from "./dom.js";
import { MESSAGES } from "./messages.js";
import { closePopup } from "./popups.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Control A number, or a list of ages whose first choice is empty. */

const MAX_CHILDREN = MESSAGES.childCounts.length - 1;

/**
 * Puts − and + on either side of a control.
 * @param {Control} control
 * @param {string} label
 */
function addStepper(control, label) {
  /** @type {(step: string, sign: string, pattern: string) => HTMLButtonElement} */
  const button = (step, sign, pattern) =>
    element("button", { type: "button", "data-step": step, "aria-label": pattern.replace("{}", label) }, sign);
  const stepper = element("div", { class: "stepper" });
  control.replaceWith(stepper);
  stepper.append(button("-1", "−", MESSAGES.stepDown), control, button("1", "+", MESSAGES.stepUp));
}

/** @param {HTMLElement} button */
const controlOf = (button) => /** @type {Control} */ (button.parentElement?.children[1]);

/**
 * A control's number, or the position of its choice, after a step. It is `undefined` beyond the control's ends.
 * @param {HTMLElement} button
 */
function afterStep(button) {
  const control = controlOf(button);
  const isList = control instanceof HTMLSelectElement;
  const next = (isList ? control.selectedIndex : Number(control.value)) + Number(button.dataset.step);
  const [least, most] = isList ? [1, control.length - 1] : [Number(control.min), Number(control.max)];
  return next >= least && next <= most ? next : undefined;
}

/**
 * Adds a row for one more child. Its age must be chosen, since a guess would give a wrong price.
 * @param {HTMLElement} children
 * @param {HTMLSelectElement} ages
 */
function addChild(children, ages) {
  const number = all("select", HTMLSelectElement, children).length + 1;
  const label = MESSAGES.childAges[number] ?? "";
  Object.assign(ages, { id: `child-${number}`, required: true });
  ages.removeAttribute("aria-label");
  ages.options[0]?.replaceChildren(MESSAGES.chooseAge);
  children.append(element("div", { class: "field field-count" }, element("label", { for: ages.id }, label), ages));
  addStepper(ages, label);
}

/** @param {HTMLElement} sheet */
function addSteppers(sheet) {
  const children = one(".children", HTMLElement, sheet);
  const lists = all("select", HTMLSelectElement, sheet);
  // The server sends one list more than there are children. It is the pattern for new ones.
  const spare = lists.pop();
  if (!children || !spare) return;
  const pattern = element("template", {});
  pattern.content.append(spare);
  for (const list of lists) list.remove();
  for (const list of lists) addChild(children, list);
  const limits = { min: "0", max: String(MAX_CHILDREN), value: String(lists.length) };
  const count = element("input", { id: "child-count", type: "number", ...limits });
  const label = element("label", { for: count.id }, MESSAGES.children);
  children.before(element("div", { class: "field field-count" }, label, count));
  for (const input of all("[type=number]", HTMLInputElement, sheet)) addStepper(input, input.labels?.[0]?.textContent ?? "");
  sheet.append(pattern, element("button", { type: "button", class: "plain done" }, MESSAGES.done));
  sheet.classList.add("has-steppers");
  markEnds(sheet);
}

/** @param {HTMLElement} within */
function markEnds(within) {
  for (const button of all(".stepper button", HTMLButtonElement, within)) {
    button.setAttribute("aria-disabled", String(afterStep(button) === undefined));
  }
}

/**
 * @param {HTMLElement} guests
 * @param {number} wanted
 */
function setChildren(guests, wanted) {
  const children = one(".children", HTMLElement, guests);
  const pattern = one("template", HTMLTemplateElement, guests)?.content.firstElementChild;
  if (!children || !pattern) return;
  const rows = all(".field", HTMLElement, children);
  for (const row of rows.slice(wanted)) row.remove();
  for (let count = rows.length; count < Math.min(wanted, MAX_CHILDREN); count++) {
    addChild(children, /** @type {HTMLSelectElement} */ (document.importNode(pattern, true)));
  }
}

on("input", ".guests", HTMLDetailsElement, (guests, { target }) => {
  const [adults, children, rooms] = all("input", HTMLInputElement, guests);
  if (!adults || !children || !rooms) return;
  if (children.value && children.validity.valid) setChildren(guests, children.valueAsNumber);
  // Each room needs an adult.
  if (adults.validity.valid && rooms.validity.valid && rooms.valueAsNumber > adults.valueAsNumber) {
    if (target === rooms) adults.value = rooms.value;
    else rooms.value = adults.value;
  }
  const parts = [
    MESSAGES.adultCounts[adults.valueAsNumber],
    children.valueAsNumber > 0 ? MESSAGES.childCounts[children.valueAsNumber] : undefined,
    MESSAGES.roomCounts[rooms.valueAsNumber],
  ];
  one("summary", HTMLElement, guests)?.replaceChildren(parts.filter(Boolean).join(MESSAGES.comma) || MESSAGES.chooseGuests);
  markEnds(guests);
});

on("click", ".stepper button", HTMLButtonElement, (button) => {
  const control = controlOf(button);
  const next = afterStep(button);
  if (next === undefined) return;
  if (control instanceof HTMLSelectElement) control.selectedIndex = next;
  else control.valueAsNumber = next;
  control.dispatchEvent(new Event("input", { bubbles: true }));
});

on("click", ".guests .done", HTMLButtonElement, (button) => {
  const guests = button.closest("details");
  const ageless = guests && one("select:invalid", HTMLSelectElement, guests);
  if (ageless) ageless.reportValidity();
  else if (guests) closePopup(guests);
});

whenRenewed(() => all(".sheet:not(.has-steppers)", HTMLElement).forEach(addSteppers));
