// The check-in and check-out fields as text in the page's language. A day is a count of days since 1970.
// A day that the script wrote is sent as the plain date. Anything else that was typed is left for the server to read.

import { all, on, one, whenRenewed } from "./dom.js";
import { LOCALE, MESSAGES } from "./messages.js";

const MILLISECONDS_A_DAY = 86_400_000;
/** A day further off than this is written with its year, in place of its weekday. */
const DAYS_WITHOUT_A_YEAR = 300;
export const MAX_NIGHTS = MESSAGES.nightCounts.length - 1;

/** @param {number} day */
export const dateOf = (day) => new Date(day * MILLISECONDS_A_DAY);

/** @param {Date} date */
export const dayOf = (date) => date.getTime() / MILLISECONDS_A_DAY;

/** @param {number} day */
export const plainDate = (day) => dateOf(day).toISOString().slice(0, 10);

/** @param {string} [text] */
export function readPlainDate(text = "") {
  const day = dayOf(new Date(text));
  return /^\d{4}-\d\d-\d\d$/.test(text) && !isNaN(day) && plainDate(day) === text ? day : undefined;
}

/**
 * @param {Intl.DateTimeFormatOptions} options
 * @returns {(day: number) => string}
 */
export function formatter(options) {
  const format = new Intl.DateTimeFormat(LOCALE, { ...options, timeZone: "UTC", calendar: "gregory" });
  return (day) => format.format(dateOf(day));
}

const withWeekday = formatter({ weekday: "short", day: "numeric", month: "short" });
const withYear = formatter({ day: "numeric", month: "short", year: "numeric" });

/** @param {number} day */
const written = (day) => (Math.abs(day - dayOf(new Date())) > DAYS_WITHOUT_A_YEAR ? withYear(day) : withWeekday(day));

export const dateFields = () => all("#check_in, #check_out", HTMLInputElement);

/**
 * The day that a field holds, unless it holds a text that only the server can read.
 * @param {HTMLInputElement} [field]
 */
export function chosenDay(field) {
  const set = readPlainDate(field?.dataset.date);
  return set !== undefined && field?.value === written(set) ? set : readPlainDate(field?.value);
}

/**
 * @param {HTMLInputElement} field
 * @param {number} day
 */
export function setDay(field, day) {
  field.dataset.date = plainDate(day);
  field.value = written(day);
}

/**
 * Sets the check-in. One that overtakes the check-out, or leaves it too far behind, takes the stay's length along.
 * @param {number} day
 */
export function setCheckIn(day) {
  const [checkIn, checkOut] = dateFields();
  if (!checkIn || !checkOut) return;
  const before = readPlainDate(checkIn.dataset.date);
  const end = chosenDay(checkOut);
  setDay(checkIn, day);
  if (end === undefined || (end > day && end - day <= MAX_NIGHTS)) return;
  setDay(checkOut, day + Math.min(Math.max(end - (before ?? end), 1), MAX_NIGHTS));
}

on("change", "#check_in, #check_out", HTMLInputElement, (field) => {
  const day = chosenDay(field);
  if (day === undefined) return;
  if (field.id === "check_in") setCheckIn(day);
  else setDay(field, day);
});

on("formdata", "form:has(#check_in)", HTMLFormElement, (_, { formData }) => {
  for (const field of dateFields()) {
    const day = chosenDay(field);
    if (day !== undefined) formData.set(field.name, plainDate(day));
  }
});

whenRenewed(() => {
  if (one("#check_in[role]", HTMLElement)) return;
  for (const field of dateFields()) {
    const day = readPlainDate(field.value);
    field.type = "text";
    // On a phone the calendar takes the keyboard's place.
    if (matchMedia("(pointer: coarse)").matches) field.inputMode = "none";
    field.setAttribute("role", "combobox");
    field.setAttribute("aria-haspopup", "dialog");
    field.setAttribute("aria-expanded", "false");
    if (day !== undefined) setDay(field, day);
  }
});
