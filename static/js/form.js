// The dates and the guests.

import { all, on, one, whenRenewed } from "./dom.js";

const DAY = 86_400_000;
const MAX_CHILDREN = 10;

/** @param {number} time */
const isoDate = (time) => new Date(time).toISOString().slice(0, 10);

/**
 * Keeps check-out after check-in. A check-in that overtakes it takes the stay's length along.
 * @param {boolean} mayMove
 */
function orderDates(mayMove) {
  const [checkIn, checkOut] = all("#check_in, #check_out", HTMLInputElement);
  // While a year is being typed, the date is in the distant past.
  if (!checkIn?.valueAsNumber || !checkIn.validity.valid || checkOut?.type !== "date") return;
  checkOut.min = isoDate(checkIn.valueAsNumber + DAY);
  if (mayMove && !(checkOut.valueAsNumber > checkIn.valueAsNumber)) {
    checkOut.valueAsNumber = checkIn.valueAsNumber + Number(checkOut.dataset.length ?? DAY);
  }
  const length = checkOut.valueAsNumber - checkIn.valueAsNumber;
  if (length > 0 && length <= 30 * DAY) checkOut.dataset.length = String(length);
}

/**
 * Keeps one spare box for a child, and says who is coming.
 * @param {HTMLDetailsElement} guests
 */
function describeGuests(guests) {
  const boxes = all("select", HTMLSelectElement, guests);
  const last = boxes[boxes.length - 1];
  if (last?.value && boxes.length < MAX_CHILDREN) {
    const spare = /** @type {HTMLSelectElement} */ (last.cloneNode(true));
    spare.value = "";
    spare.setAttribute("aria-label", `Child ${boxes.length + 1}`);
    last.after(spare);
  }
  const [adults, rooms] = all("input", HTMLInputElement, guests).map((input) => Number(input.value));
  const children = boxes.filter((box) => box.value).length;
  /** @type {(number: number | undefined, single: string, several: string) => string[]} */
  const count = (number, single, several) => (number ? [`${number} ${number === 1 ? single : several}`] : []);
  const parts = [count(adults, "adult", "adults"), count(children, "child", "children"), count(rooms, "room", "rooms")];
  one("summary", HTMLElement, guests)?.replaceChildren(parts.flat().join(", ") || "Choose guests");
}

on("change", "#check_in, #check_out", HTMLInputElement, (input) => orderDates(input.id === "check_in"));
on("input", ".guests", HTMLDetailsElement, describeGuests);
on("keydown", ".guests[open]", HTMLDetailsElement, (guests, event) => {
  if (event.key !== "Escape") return;
  guests.open = false;
  one("summary", HTMLElement, guests)?.focus();
});
on("click", "body", HTMLElement, (_, event) => {
  for (const guests of all(".guests[open]", HTMLDetailsElement)) guests.open = event.composedPath().includes(guests);
});
on("keyup", "body", HTMLElement, () => one(".guests[open]:not(:focus-within)", HTMLElement)?.removeAttribute("open"));
whenRenewed(() => orderDates(false));

// The browser cannot point at a bad field that is folded away.
document.addEventListener(
  "invalid",
  (event) => event.target instanceof Element && event.target.closest("details")?.setAttribute("open", ""),
  true,
);

// Empty fields would only lengthen the address.
on("formdata", "form", HTMLFormElement, (_, { formData }) => {
  const given = [...formData].filter(([, value]) => value !== "");
  for (const name of new Set(formData.keys())) formData.delete(name);
  for (const [name, value] of given) formData.append(name, value);
});
