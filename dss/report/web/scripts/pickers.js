// The lists from which a reader picks what a chart or table shows.

import { byId, el } from "../../../web/dom.js";

/**
 * Fills a picker and calls `show` with the chosen value, now and after each change.
 * The choice stays if the new list has it too.
 * @param {string} id
 * @param {any[][]} choices Each is a label and a value.
 * @param {(value: any) => void} show
 */
export function pick(id, choices, show, first = 0) {
  const select = /** @type {HTMLSelectElement} */ (byId(id));
  const kept = choices.findIndex(([label]) => label === select.selectedOptions[0]?.label);
  const showChosen = () => show(choices[select.selectedIndex][1]);
  select.replaceChildren();
  for (const [label] of choices) select.append(el("option", { label }, label));
  select.selectedIndex = kept < 0 ? first : kept;
  select.disabled = choices.length < 2;
  select.onchange = showChosen;
  showChosen();
}

/**
 * @param {string} id
 * @param {boolean} isShown
 */
export function showPicker(id, isShown) {
  /** @type {HTMLElement} */ (byId(id).parentElement).hidden = !isShown;
}
