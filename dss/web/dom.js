// Making and finding elements, for the report and the desk. Text enters a page only as text nodes.

/**
 * @template {string} Tag
 * @typedef {Tag extends `${infer Name}.${string}` ? Made<Name>
 *   : Tag extends keyof HTMLElementTagNameMap ? HTMLElementTagNameMap[Tag] : HTMLElement} Made
 */

/**
 * @template {string} Tag
 * @param {Tag} tag May carry classes, as in "div.row.push".
 * @param {Record<string, unknown>} [properties]
 * @param {...unknown} children
 * @returns {Made<Tag>}
 */
export function el(tag, properties, ...children) {
  const [name, ...classes] = tag.split(".");
  const made = Object.assign(document.createElement(name), properties);
  if (classes.length) made.classList.add(...classes);
  return /** @type {Made<Tag>} */ (fill(made, children));
}

/**
 * Lists among the children are flattened and whatever is falsy is left out, so `isShown && child` works.
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {...any} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return parent;
}

/**
 * An element that the page is known to have.
 * @template {string} Selector
 * @param {Selector} selector
 * @param {ParentNode} within
 * @returns {Made<Selector>}
 */
export function find(selector, within = document) {
  const found = within.querySelector(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return /** @type {Made<Selector>} */ (found);
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (find(`#${id}`));
