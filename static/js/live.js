// Renews the page as sites answer and as the search is refined. The server sends the whole page each time,
// and its templates mark the parts to take: `data-live`, `data-held` and `data-control`.

import { ONE_TIME_FLAGS, ROOT, all, on, one } from "./dom.js";

/** How long typing or stepping a slider must pause before it is searched for, in milliseconds. */
const DEBOUNCE_DELAY = 350;

let loading = new AbortController();
let shown = location.search;
let timer = 0;
/**
 * The newest page, while its list waits for the visitor to look away.
 * @type {Document | undefined}
 */
let pendingPage;
/** Ends when no button or finger is down. A part that is renewed in the middle of a click would lose it. */
let pressing = Promise.resolve();

/**
 * @param {Document} page
 * @param {string} selector
 */
function renew(page, selector) {
  const focused = document.activeElement;
  keepUnfolded(page);
  for (const part of all(selector, HTMLElement)) {
    const fresh = page.getElementById(part.id);
    if (fresh && !fresh.isEqualNode(part)) part.replaceWith(document.importNode(fresh, true));
  }
  if (focused && !focused.isConnected) {
    const fold = focused.matches("summary") && document.getElementById(focused.parentElement?.id ?? "");
    const twin = fold ? one("summary", HTMLElement, fold) : document.getElementById(focused.id);
    (twin ?? one("#results", HTMLElement))?.focus({ preventScroll: true });
  }
  centreDay();
  document.dispatchEvent(new Event("renewed"));
}

/**
 * Unfolds in a new page what the visitor has unfolded in this one.
 * @param {Document} page
 */
function keepUnfolded(page) {
  for (const fold of all("details[open][id]", HTMLElement)) page.getElementById(fold.id)?.setAttribute("open", "");
}

/** On a narrow screen the strip of days scrolls. */
function centreDay() {
  const day = one("#days [aria-current]", HTMLElement)?.getBoundingClientRect();
  const strip = one("#days ol", HTMLElement);
  if (day && strip?.scrollLeft === 0) strip.scrollLeft = day.left + (day.width - innerWidth) / 2;
}

function isBeingRead() {
  const list = one("#list:has(.offer, table)", HTMLElement);
  return list !== undefined && (list.matches(":hover, :focus-within") || list.getBoundingClientRect().top < 0);
}

function showPendingPage() {
  if (pendingPage) renew(pendingPage, "[data-held]");
  pendingPage = undefined;
  one("#news", HTMLElement)?.toggleAttribute("hidden", true);
}

/**
 * @param {ReadableStream<Uint8Array<ArrayBuffer>>} body
 * @returns {AsyncGenerator<Document>}
 */
async function* pages(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (text + chunk.value).split("\n");
    text = lines.pop() ?? "";
    const newest = lines.pop();
    if (newest) yield new DOMParser().parseFromString(JSON.parse(newest), "text/html");
  }
}

/**
 * @param {URL} url
 * @param {"arrival" | "filter" | "trip" | "link" | "history"} cause
 */
async function load(url, cause) {
  clearTimeout(timer);
  loading.abort();
  loading = new AbortController();
  const { signal } = loading;
  let isFirst = cause !== "arrival";
  if (isFirst) one("#list", HTMLElement)?.setAttribute("aria-busy", "true");
  try {
    const reply = await fetch(url, { signal, headers: { Accept: "application/x-ndjson" } });
    if (!reply.ok || !reply.body) throw new Error(reply.statusText);
    for await (const page of pages(reply.body)) {
      await pressing;
      if (signal.aborted) return;
      if (isFirst) begin(url, page, cause);
      renew(page, "[data-live]");
      pendingPage = page;
      // Whoever has asked for more hotels is waiting to see them.
      if (isFirst || url.searchParams.has("more") || !isBeingRead()) showPendingPage();
      else if (!page.getElementById("list")?.isEqualNode(one("#list", HTMLElement) ?? null)) {
        one("#news", HTMLElement)?.removeAttribute("hidden");
      }
      isFirst = false;
    }
    if (isFirst) throw new Error("nothing came");
  } catch {
    if (signal.aborted) return;
    // The server's own page says best what went wrong.
    if (isFirst) location.assign(url);
  }
  one(".waiting", HTMLElement)?.classList.add("broken");
}

/**
 * Makes the address and the form those of a new search.
 * @param {URL} url
 * @param {Document} page
 * @param {string} cause
 */
function begin(url, page, cause) {
  const address = new URL(url);
  for (const flag of ONE_TIME_FLAGS) address.searchParams.delete(flag);
  // The server has read the dates and prices as they were typed.
  for (const input of all("#check_in, #check_out, #min_price, #max_price", HTMLInputElement, page)) {
    if (address.searchParams.has(input.name)) address.searchParams.set(input.name, input.value);
  }
  const isNew = String(address.searchParams) !== String(new URLSearchParams(location.search));
  if (cause !== "history" && isNew) history.pushState(null, "", address);
  shown = location.search;
  document.title = page.title;
  if (cause === "filter") return;
  // Another place may have other sites, which can answer other filters.
  if (cause === "trip") return renew(page, "[data-control]");
  // What the visitor ticked or typed is in no attribute, so the old controls may look equal to the new.
  one("#search", HTMLFormElement)?.reset();
  renew(page, "[data-control]");
}

/**
 * @param {HTMLFormElement} form
 * @param {boolean} [withTrip] Without it the trip stays as it is, though the bar may hold half of a new one.
 */
function search(form, withTrip = false) {
  const url = new URL(form.action);
  const now = new URLSearchParams(location.search);
  const barFields = form.dataset.barFields?.split(" ") ?? [];
  const kept = withTrip ? [] : barFields;
  for (const name of kept) for (const value of now.getAll(name)) url.searchParams.append(name, value);
  for (const [name, value] of new FormData(form)) if (!kept.includes(name)) url.searchParams.append(name, String(value));
  // Only the server can read a price with a sign or a separator.
  const [least, most] = ["min_price", "max_price"].map((name) => url.searchParams.get(name)?.match(/^\d+$/)?.[0]);
  // The visitor is on their way to the other box.
  if (withTrip || !(Number(least) > Number(most))) load(url, withTrip ? "trip" : "filter");
}

on("submit", "#search", HTMLFormElement, (form, event) => {
  event.preventDefault();
  search(form, true);
  one(".guests[open]", HTMLElement)?.removeAttribute("open");
});

on("input", "#search :is(.filters, #order) :is(input, select)", HTMLElement, (control, event) => {
  const form = control.closest("form");
  if (!form || ("isComposing" in event && event.isComposing)) return;
  clearTimeout(timer);
  // A bound is a number of the old currency.
  if (control.id === "currency") for (const box of all("#min_price, #max_price", HTMLInputElement)) box.value = "";
  if (control.matches("select, [type=checkbox], [type=radio]")) search(form);
  else if (control instanceof HTMLInputElement && isName(control)) searchAfterAPause(form);
});

// A slider is searched for only once it is let go. Each press of an arrow key counts as that, hence the pause.
on("change", "#search [type=range]", HTMLInputElement, (slider) => {
  if (slider.form) searchAfterAPause(slider.form);
});

/** @param {HTMLFormElement} form */
function searchAfterAPause(form) {
  clearTimeout(timer);
  timer = window.setTimeout(() => search(form), DEBOUNCE_DELAY);
}

/** @param {HTMLInputElement} input */
const isName = (input) => input.id === "name" && /^\s*$|[\p{L}\p{N}]/u.test(input.value);

// A half-typed price or condition would be refused, so these wait until the visitor leaves them.
on("change", "#search :is(#min_price, #max_price, #where, #limit)", HTMLInputElement, (input) => {
  if (input.form) search(input.form);
});

on("click", "#search a[href]", HTMLAnchorElement, (link, event) => {
  const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (!isPlain || link.origin !== location.origin || link.pathname !== `${ROOT}search` || link.hash) return;
  event.preventDefault();
  if (link.closest(".pages")) scrollTo({ top: 0 });
  load(new URL(link.href), "link");
});

on("click", "#news", HTMLButtonElement, () => {
  showPendingPage();
  one("#results", HTMLElement)?.focus({ preventScroll: true });
});
on("pointerdown", "#list, #days, #sites, .filter-actions", HTMLElement, () => {
  pressing = new Promise((resolve) => {
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => setTimeout(resolve, 50), { once: true });
  });
});
document.addEventListener("pointermove", () => {
  if (pendingPage && !isBeingRead()) showPendingPage();
});

window.addEventListener("popstate", () => {
  if (location.search !== shown) load(new URL(location.href), "history");
});

// The browser may bring the page back as it was left: with a search that had been cut off, or refused.
window.addEventListener("pageshow", (event) => {
  if (event.persisted && one("#sites[data-waiting], #list[aria-busy]", HTMLElement)) {
    load(new URL(location.href), "history");
  }
});

// The remembered currency may change, and Back must still bring these prices.
const currency = one("#search #currency", HTMLSelectElement)?.value;
if (currency && !new URLSearchParams(shown).get("currency")) {
  history.replaceState(history.state, "", `${shown}&${new URLSearchParams({ currency })}`);
  shown = location.search;
}
centreDay();
if (one("#sites[data-waiting]", HTMLElement)) load(new URL(location.href), "arrival");
