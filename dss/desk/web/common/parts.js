// The pieces that screens are made of.

import { byId, el, fill } from "../../../web/dom.js";
import { counted } from "../../../web/numbers.js";
import { call, desk, Refusal } from "./server.js";
import { gapText, inDeskWords, problemText, rounded, spaced } from "./words.js";

/** @import { Problem, Row } from "./server.js" */

const NEGLIGIBLE_GAP = 5e-5; // prints as 0.00%

export function address(...parts) {
  const given = parts.filter((part) => part != null);
  return `#/${given.map(encodeURIComponent).join("/")}`;
}

export const redraw = () => dispatchEvent(new HashChangeEvent("hashchange"));

export function go(...parts) {
  if (location.hash === address(...parts)) redraw();
  else location.hash = address(...parts);
}

export const link = (href, isHere, ...children) => el("a", { href, ariaCurrent: isHere ? "page" : null }, children);
export const field = (title, control, kind = "") => el(`label.field${kind}`, {}, el("span", {}, title), control);
export const heading = (title, about) => el("div", {}, el("h1", {}, title), about && el("p.soft", {}, about));

/**
 * A loose gap ends a search as optimal, which would be taken for the best plan.
 * @param {Row} run
 */
export function badge({ status, gap }) {
  const hasGap = ["optimal", "feasible"].includes(status) && gap >= NEGLIGIBLE_GAP;
  return hasGap ? el("span.badge", {}, `gap ${gapText(gap)}`) : el(`span.badge.${status}`, {}, spaced(status));
}

let toastEnd;

/** @param {string} text */
export function toast(text, isError = false) {
  const box = byId("toast");
  const hide = () => box.toggleAttribute("hidden", true);
  Object.assign(box, { textContent: text, className: isError ? "error" : "", hidden: false, onclick: hide });
  clearTimeout(toastEnd);
  toastEnd = setTimeout(hide, 2500 + 50 * text.length);
}

/**
 * Rests while its action runs, so that a double click does nothing twice.
 * @param {string} title
 * @param {() => unknown} action
 */
export function button(title, action, kind = "") {
  const made = el("button", { type: "button", className: kind.replaceAll(".", " ") }, title);
  made.onclick = async () => {
    if (made.ariaBusy) return;
    made.ariaBusy = "true";
    try {
      await action();
    } finally {
      made.ariaBusy = null;
    }
  };
  return made;
}

/**
 * @param {any[][]} choices Each is a value and its title, or a group's title and its choices.
 * @param {unknown} [value]
 * @param {((value: string) => unknown) | null} [onchange]
 * @param {string} [ariaLabel]
 */
export function select(choices, value, onchange, ariaLabel) {
  const option = (/** @type {any[]} */ [own, title]) =>
    Array.isArray(title) ? el("optgroup", { label: own }, title.map(option)) : el("option", { value: own }, title);
  const made = el("select", { ariaLabel }, choices.map(option));
  if (value != null) made.value = String(value);
  made.onchange = () => onchange?.(made.value);
  return made;
}

let lists = 0;

/**
 * An input that offers the names in a column, narrowed as one types.
 * @param {Record<string, unknown>} properties
 * @param {() => {table: string, column: string, where?: Row}} [source]
 * @param {string[]} more Further names to offer.
 * @returns {[HTMLInputElement, HTMLDataListElement]}
 */
export function nameInput(properties, source, more = []) {
  const input = el("input", { autocomplete: "off", ...properties });
  const list = el("datalist", { id: `names-${++lists}` });
  input.setAttribute("list", list.id);
  let newest;
  async function offer(containing) {
    const asked = source ? call("names", { ...source(), containing }) : [];
    newest = asked;
    const names = new Set([...more, ...(await asked)]);
    const options = [...names].map((value) => el("option", { value }));
    if (asked === newest) fill(list, options);
  }
  input.addEventListener("focus", () => offer(""));
  input.addEventListener("input", () => offer(input.value));
  return [input, list];
}

/**
 * @param {string[]} titles One that ends in "#" heads numbers.
 * @param {unknown[][]} rows
 */
export function listing(titles, rows) {
  const kind = (place) => (titles[place].endsWith("#") ? ".number" : "");
  const cellsOf = (tag, values) => values.map((value, place) => el(tag + kind(place), {}, rounded(value)));
  const words = titles.map((title) => title.replace(/#$/, ""));
  const body = rows.map((row) => el("tr", {}, cellsOf("td", row)));
  return el("table", {}, el("thead", {}, el("tr", {}, cellsOf("th", words))), el("tbody", {}, body));
}

/** @param {unknown[][]} pairs */
export function figures(pairs) {
  const tiles = pairs.map(([title, value]) => el("div", {}, el("dt", {}, title), el("dd", {}, value)));
  return el("dl.figures", {}, tiles);
}

/** @param {{problems: Problem[], count: number}} found */
export function problemList({ problems, count }) {
  const lines = problems.map((problem) => {
    const text = problemText(problem);
    const isLinked = Object.hasOwn(desk.table, problem.table ?? "");
    return el(`li.${problem.severity}`, {}, isLinked ? link(address("tables", problem.table), false, text) : text);
  });
  const more = count > problems.length && el("li", {}, `and ${counted(count - problems.length, "more fault")}`);
  return el("ul.problems", { role: "alert" }, lines, more);
}

/** @param {string[]} notices */
export function noticeList(notices) {
  const lines = notices.map((notice) => el("li", {}, inDeskWords(notice)));
  return lines.length > 0 && el("ul.problems", {}, lines);
}

/** @type {WeakMap<Element, symbol>} */
const turns = new WeakMap();

/**
 * Shows what `work` gives, or why it was refused. Of several calls for one place, the last counts.
 * @param {Element} place
 * @param {() => Promise<unknown>} work
 * @param {string} [meanwhile]
 */
export async function showIn(place, work, meanwhile) {
  const turn = Symbol();
  turns.set(place, turn);
  if (meanwhile) fill(place, el("p.soft", {}, meanwhile));
  const content = await work().catch((error) =>
    error instanceof Refusal ? problemList(error) : Promise.reject(error),
  );
  if (turns.get(place) === turn) fill(place, content);
}

/**
 * Asks in a dialog.
 * @param {string} title
 * @param {unknown} content
 * @param {string[]} answers The last is the usual one.
 * @returns {Promise<string>} One of the answers, or "" for none.
 */
export function asked(title, content, answers, dismissal = "Cancel") {
  return new Promise((resolve) => {
    const dialog = el("dialog", { ariaLabel: title });
    const buttons = [
      button(dismissal, () => dialog.close(""), ".push"),
      answers.map((answer) => button(answer, () => dialog.close(answer), answer === answers.at(-1) ? ".primary" : "")),
    ];
    fill(dialog, el("div.stack", {}, el("h2", {}, title), content, el("div.row", {}, buttons)));
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue);
    };
    document.body.append(dialog);
    dialog.showModal();
  });
}

/** @type {(title: string, content: unknown, action: string) => Promise<boolean>} */
export const confirmed = async (title, content, action) => (await asked(title, content, [action])) === action;

/** @param {Record<string, {added: number, changed: number, removed: number, rows: number}>} tables */
export function changeList(tables) {
  const lines = Object.entries(tables)
    .filter(([, own]) => own.added + own.changed + own.removed)
    .map(([name, own]) => [link(address("tables", name), false, name), own.added, own.changed, own.removed, own.rows]);
  if (!lines.length) return el("p", {}, "No row changes.");
  return listing(["Table", "Added#", "Changed#", "Removed#", "Rows after#"], lines);
}
