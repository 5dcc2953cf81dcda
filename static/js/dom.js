// Small typed ways into the page.

/** The path of the app, with a slash at its end. A reverse proxy may show it under a prefix. */
export const ROOT = new URL("../..", import.meta.url).pathname;

/** The parameters that ask for something once, so no address that is kept may hold them. The server lists them. */
export const ONE_TIME_FLAGS = document.body.dataset.oneTimeFlags?.split(" ") ?? [];

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T[]}
 */
export function all(selector, type, within = document) {
  return /** @type {T[]} */ ([...within.querySelectorAll(selector)].filter((element) => element instanceof type));
}

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T | undefined}
 */
export function one(selector, type, within = document) {
  return all(selector, type, within)[0];
}

/**
 * Listens on the document, so that it still works when parts of the page are renewed.
 * @template {keyof DocumentEventMap} E
 * @template {Element} T
 * @param {E} name
 * @param {string} selector
 * @param {new () => T} type
 * @param {(element: T, event: DocumentEventMap[E]) => void} act
 */
export function on(name, selector, type, act) {
  document.addEventListener(name, (event) => {
    const element = event.target instanceof Element ? event.target.closest(selector) : null;
    if (element instanceof type) act(element, event);
  });
}

/**
 * Runs `act` now, and whenever parts of the page have been renewed.
 * @param {() => void} act
 */
export function whenRenewed(act) {
  document.addEventListener("renewed", act);
  act();
}
