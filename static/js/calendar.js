// A calendar for the range of dates. It opens under the two date fields, and sets one and then the other.

import { WIDE_SCREEN, all, element, on, one } from "./dom.js";
import { MAX_NIGHTS, chosenDay, dateFields, dateOf, dayOf, formatter, readPlainDate, setCheckIn, setDay } from "./date-fields.js";
import { LOCALE, MESSAGES } from "./messages.js";

const monthName = formatter({ month: "long", year: "numeric" });
const shortWeekday = formatter({ weekday: LOCALE.startsWith("ar") ? "narrow" : "short" });
const longWeekday = formatter({ weekday: "long" });
const fullDate = formatter({ dateStyle: "full" });
const numbers = new Intl.NumberFormat(LOCALE);

const prompt = element("p", { role: "status" });
const months = element("div", { class: "months" });
const nights = element("span", { class: "quiet" });
const previous = element("button", { type: "button", class: "previous", "aria-label": MESSAGES.previousMonth });
const next = element("button", { type: "button", class: "next", "aria-label": MESSAGES.nextMonth });
const calendar = element(
  "div",
  { id: "calendar", class: "calendar", role: "dialog", "aria-label": MESSAGES.calendar },
  element("div", { class: "calendar-head" }, previous, prompt, next),
  months,
  element("div", { class: "calendar-foot" }, nights, element("button", { type: "button", class: "plain done" }, MESSAGES.done)),
);

/**
 * The field that the next chosen day goes to.
 * @type {HTMLInputElement | undefined}
 */
let target;
/** The first day of the first month that is shown. */
let firstShown = 0;
/** The day that the keyboard is at. */
let cursor = 0;

/**
 * The first day of a day's month, or of one so many months later.
 * @param {number} day
 */
const monthOf = (day, later = 0) => dayOf(new Date(Date.UTC(dateOf(day).getUTCFullYear(), dateOf(day).getUTCMonth() + later)));

const monthCount = () => (WIDE_SCREEN.matches ? 2 : 1);

/** The first and the last day that can be chosen now. */
function limits() {
  const [checkIn] = dateFields();
  const start = target === checkIn ? undefined : chosenDay(checkIn);
  const first = readPlainDate(checkIn?.min) ?? 0;
  return { first, last: start === undefined ? (readPlainDate(checkIn?.max) ?? Infinity) : start + MAX_NIGHTS };
}

/** @param {number} day */
function dayButton(day) {
  const { first, last } = limits();
  const attributes = { type: "button", "data-day": String(day), "aria-label": fullDate(day), tabindex: day === cursor ? "0" : "-1" };
  const button = element("button", attributes, numbers.format(dateOf(day).getUTCDate()));
  button.disabled = day < first || day > last;
  return button;
}

/** @param {number} first */
function monthTable(first) {
  const end = monthOf(first, 1);
  const start = first - ((dateOf(first).getUTCDay() - MESSAGES.firstWeekday + 7) % 7);
  const week = (/** @type {number} */ from) => Array.from({ length: 7 }, (_, nth) => from + nth);
  const heading = (/** @type {number} */ day) => element("th", { scope: "col", abbr: longWeekday(day) }, shortWeekday(day));
  const cell = (/** @type {number} */ day) => element("td", {}, day >= first && day < end ? dayButton(day) : "");
  const body = element("tbody", {});
  for (let from = start; from < end; from += 7) body.append(element("tr", {}, ...week(from).map(cell)));
  const head = element("thead", {}, element("tr", {}, ...week(start).map(heading)));
  return element("table", {}, element("caption", {}, monthName(first)), head, body);
}

/**
 * Shades the stay.
 * @param {number} [hovered] A day that would be the check-out if it were chosen.
 */
function markStay(hovered) {
  const [start, chosenEnd] = dateFields().map(chosenDay);
  const end = target?.id === "check_out" && hovered !== undefined && hovered > (start ?? Infinity) ? hovered : chosenEnd;
  for (const button of all("[data-day]", HTMLButtonElement, months)) {
    const day = Number(button.dataset.day);
    button.setAttribute("aria-pressed", String(day === start || day === end));
    button.classList.toggle("within", day > (start ?? Infinity) && day < (end ?? -Infinity));
  }
  nights.textContent = MESSAGES.nightCounts[(end ?? NaN) - (start ?? NaN)] ?? "";
}

function draw() {
  const { first, last } = limits();
  const hadFocus = months.contains(document.activeElement);
  const end = monthOf(firstShown, monthCount());
  cursor = Math.min(Math.max(cursor, firstShown, first), end - 1, last);
  months.replaceChildren(...Array.from({ length: monthCount() }, (_, nth) => monthTable(monthOf(firstShown, nth))));
  previous.setAttribute("aria-disabled", String(firstShown <= first));
  next.setAttribute("aria-disabled", String(end > last));
  prompt.textContent = target?.id === "check_in" ? MESSAGES.chooseCheckIn : MESSAGES.chooseCheckOut;
  markFields();
  markStay();
  if (hadFocus) focusCursor();
}

function markFields() {
  for (const field of dateFields()) {
    field.setAttribute("aria-expanded", String(field === target));
    if (field === target) field.setAttribute("aria-controls", calendar.id);
    else field.removeAttribute("aria-controls");
  }
}

const focusCursor = () => one("[tabindex='0']", HTMLElement, months)?.focus();

/**
 * Turns the months, if need be, to show a day.
 * @param {number} day
 */
function moveCursor(day) {
  const { first, last } = limits();
  cursor = Math.min(Math.max(day, first), last);
  if (cursor < firstShown) firstShown = monthOf(cursor);
  if (cursor >= monthOf(firstShown, monthCount())) firstShown = monthOf(cursor, 1 - monthCount());
  draw();
}

/** @param {HTMLInputElement} field */
function open(field) {
  const [checkIn, checkOut] = dateFields();
  target = field;
  checkOut?.parentElement?.after(calendar);
  const start = chosenDay(checkIn) ?? limits().first;
  firstShown = monthOf(Math.max(start, limits().first));
  moveCursor(chosenDay(field) ?? start);
  calendar.scrollIntoView({ block: "nearest" });
}

function close() {
  if (calendar.contains(document.activeElement)) target?.focus();
  target = undefined;
  calendar.remove();
  markFields();
}

/** @param {number} day */
function choose(day) {
  const [checkIn, checkOut] = dateFields();
  if (checkOut && target === checkOut && day > (chosenDay(checkIn) ?? Infinity)) {
    setDay(checkOut, day);
    return close();
  }
  setCheckIn(day);
  target = checkOut;
  moveCursor(day);
}

on("click", "#check_in, #check_out", HTMLInputElement, open);
on("input", "#check_in, #check_out", HTMLInputElement, close);
on("keydown", "#check_in, #check_out", HTMLInputElement, (field, event) => {
  if (event.key === "Escape" || event.key === "Enter") close();
  if (event.key !== "ArrowDown") return;
  event.preventDefault();
  open(field);
  focusCursor();
});

on("click", "#calendar [data-day]", HTMLButtonElement, (button) => choose(Number(button.dataset.day)));
on("mouseover", "#calendar", HTMLElement, (_, { target: under }) => {
  markStay(under instanceof HTMLElement && under.dataset.day ? Number(under.dataset.day) : undefined);
});
on("click", "#calendar .done", HTMLButtonElement, close);
on("click", "#calendar :is(.previous, .next):not([aria-disabled=true])", HTMLButtonElement, (button) => {
  firstShown = monthOf(firstShown, button === next ? 1 : -1);
  draw();
});

on("keydown", "#calendar", HTMLElement, (_, event) => {
  if (event.key === "Escape") return close();
  const forwards = document.dir === "rtl" ? -1 : 1;
  const month = monthOf(cursor, 1) - monthOf(cursor);
  const step = { ArrowLeft: -forwards, ArrowRight: forwards, ArrowUp: -7, ArrowDown: 7, PageUp: -month, PageDown: month }[event.key];
  if (step === undefined || !months.contains(document.activeElement)) return;
  event.preventDefault();
  moveCursor(cursor + step);
});

// A click closes it only once it has ended, since on a phone the closing moves what is under the finger.
on("click", "body", HTMLElement, (_, event) => {
  const path = event.composedPath();
  if (target && ![calendar, ...dateFields()].some((part) => path.includes(part))) close();
});
on("keyup", "body", HTMLElement, (_, event) => {
  if (target && event.key === "Tab" && !document.activeElement?.closest("#calendar, .field-date")) close();
});
