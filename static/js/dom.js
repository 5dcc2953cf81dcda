// Small typed ways into the page.

/** The path of the app, with a slash at its end. A reverse proxy may show it under a prefix. */
export const ROOT = new URL("../..", import.meta.url).pathname;

/** The parameters that ask for something once, so no address that is kept may hold them. The server lists them. */
export const ONE_TIME_FLAGS = document.body.dataset.oneTimeFlags?.split(" ") ?? [];

/** Whether there is room for the search bar and the filters to stay unfolded. The styles have the same width. */
export const WIDE_SCREEN = matchMedia("(min-width: 62rem)");

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T[]}
 */
export function all(selector, type, within = document) {
  return /** @type {T[]} */ ([...within.querySelectorAll(selector)].filter((found) => found instanceof type));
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
 * Makes an element. Texts among its children stay text.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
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
    const target = event.target instanceof Element ? event.target.closest(selector) : null;
    if (target instanceof type) act(target, event);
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
