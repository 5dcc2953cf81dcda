// The words that the form's scripts write, in the page's language. The server makes them from its Fluent files.

import { ROOT } from "./dom.js";

/**
 * Each list has an entry for every number from 0 to the most that is allowed. In a step's label, `{}` stands for what
 * is stepped. `firstWeekday` is 1 for Monday, and 7 for Sunday.
 * @typedef {Record<"adultCounts" | "childCounts" | "roomCounts" | "nightCounts" | "childAges", string[]>
 *   & Record<"children" | "chooseAge" | "chooseGuests" | "stepDown" | "stepUp" | "comma" | "done", string>
 *   & Record<"calendar" | "chooseCheckIn" | "chooseCheckOut" | "previousMonth" | "nextMonth", string>
 *   & {firstWeekday: number}} Messages
 */

/** The page's locale, such as `de-CH`. */
export const LOCALE = document.documentElement.lang;

/** @type {Messages} */
export const MESSAGES = await (await fetch(`${ROOT}messages.json?${LOCALE}`)).json();
