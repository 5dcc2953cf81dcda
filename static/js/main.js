// Every page works without this. It makes them quicker, and adds the map, the calendar and the steppers.

import { ROOT, one } from "./dom.js";
import "./form.js";
import "./popups.js";
import "./price-range.js";
import "./filter-sheet.js";
import "./suggest.js";
import "./recent.js";
import "./watches.js";
import "./compare.js";
import "./map.js";
import "./live.js";

// The server then sends what it knows at once, and leaves the waiting to us.
document.cookie = `script=1; Path=${ROOT}; SameSite=Lax`;

// A picture that does not load leaves its placeholder.
document.addEventListener(
  "error",
  (event) => {
    if (event.target instanceof HTMLImageElement && event.target.closest(".picture")) event.target.hidden = true;
  },
  true,
);

// These two wait for their messages. If those do not come, the plain fields stay.
if (one(".bar", HTMLElement)) Promise.allSettled([import("./guests.js"), import("./calendar.js")]);
