// The pieces that screens are made of. Text enters the page only as text nodes.

import { call, desk, Refusal } from "./server.js";
import { counted, figure } from "./words.js";

// `tag` may carry classes: "div.row.push".
export function el(tag, properties, ...children) {
  const [name, ...classes] = tag.split(".");
  const made = Object.assign(document.createElement(name), properties);
  made.classList.add(...classes);
  return fill(made, children);
}

export function fill(parent, ...children) {
  parent.replaceChildren(...children.flat(Infinity).filter((child) => child));
  return parent;
}

export const address = (...parts) => `#/${parts.filter((part) => part != null).map(encodeURIComponent).join("/")}`;
export const link = (href, isHere, ...children) => el("a", { href, ariaCurrent: isHere ? "page" : null }, children);
export const field = (title, control, kind = "") => el(`label.field${kind}`, {}, el("span", {}, title), control);
export const heading = (title, about) => el("div", {}, el("h1", {}, title), about && el("p.soft", {}, about));
export const badge = (status) => el(`span.badge.${status}`, {}, status.replace("_", " "));
export const redraw = () => dispatchEvent(new HashChangeEvent("hashchange"));

export function go(...parts) {
  if (location.hash === address(...parts)) redraw();
  else location.hash = address(...parts);
}

let toastEnd;

export function toast(text, isError = false) {
  const box = document.getElementById("toast");
  Object.assign(box, { textContent: text, className: isError ? "error" : "", hidden: false, onclick: () => (box.hidden = true) });
  clearTimeout(toastEnd);
  toastEnd = setTimeout(box.onclick, 2500 + 50 * text.length);
}

// Rests while its action runs, so that a double click does nothing twice.
export function button(title, action, kind = "") {
  const made = el(`button${kind}`, { type: "button" }, title);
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

// `choices` are [value, title], or [group, choices].
export function select(choices, value, onchange, ariaLabel = null) {
  const option = ([own, title]) =>
    Array.isArray(title) ? el("optgroup", { label: own }, title.map(option)) : el("option", { value: own }, title);
  const made = el("select", { ariaLabel }, choices.map(option));
  if (value != null) made.value = value;
  made.onchange = () => onchange?.(made.value);
  return made;
}

let lists = 0;

// An input that offers the names in a column, narrowed as one types. `source()` gives table, column and where.
export function nameInput(properties, source, more = []) {
  const input = el("input", { autocomplete: "off", ...properties });
  const list = el("datalist", { id: `names-${++lists}` });
  input.setAttribute("list", list.id);
  let newest;
  async function offer(containing) {
    const asked = (newest = source ? call("names", { ...source(), containing }) : []);
    const names = new Set([...more, ...(await asked)]);
    if (asked === newest) fill(list, [...names].map((value) => el("option", { value })));
  }
  input.addEventListener("focus", () => offer(""));
  input.addEventListener("input", () => offer(input.value));
  return [input, list];
}

// A title that ends in "#" heads numbers.
export function listing(titles, rows) {
  const kind = (place) => (titles[place].endsWith("#") ? ".number" : "");
  const line = (tag) => (cells) => el("tr", {}, cells.map((cell, place) => el(tag + kind(place), {}, figure(cell))));
  const head = line("th")(titles.map((title) => title.replace(/#$/, "")));
  return el("table", {}, el("thead", {}, head), el("tbody", {}, rows.map(line("td"))));
}

export const figures = (pairs) =>
  el("dl.figures", {}, pairs.map(([title, value]) => el("div", {}, el("dt", {}, title), el("dd", {}, value))));

export function problemList({ problems, count }) {
  const line = ({ severity, table, text }) =>
    el(`li.${severity}`, {}, desk.table?.[table] ? el("a", { href: address("tables", table) }, text) : text);
  const more = count > problems.length && el("li", {}, `and ${counted(count - problems.length, "more fault")}`);
  return el("ul.problems", { role: "alert" }, problems.map(line), more);
}

export const noticeList = (notices) =>
  notices.length > 0 && el("ul.problems", {}, notices.map((notice) => el("li", {}, notice)));

// Shows what `work` gives, or why it was refused. Of several calls for one place, the last counts.
export async function showIn(place, work, meanwhile) {
  const turn = (place.turn = Symbol());
  if (meanwhile) fill(place, el("p.soft", {}, meanwhile));
  const content = await work().catch((error) => (error instanceof Refusal ? problemList(error) : Promise.reject(error)));
  if (place.turn === turn) fill(place, content);
}

export function confirmed(title, content, action) {
  return new Promise((resolve) => {
    const answer = (text, kind = "") => button(text, () => dialog.close(text), kind);
    const buttons = el("div.row", {}, answer("Cancel", ".push"), answer(action, ".primary"));
    const dialog = el("dialog", {}, el("div.stack", {}, el("h2", {}, title), content, buttons));
    dialog.onclose = () => (resolve(dialog.returnValue === action), dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
  });
}

export function changeList(tables) {
  const rows = Object.entries(tables).filter(([, own]) => own.added + own.changed + own.removed);
  if (!rows.length) return el("p", {}, "No row changes.");
  const line = ([name, own]) => [el("a", { href: address("tables", name) }, name), own.added, own.changed, own.removed, own.rows];
  return listing(["Table", "Added#", "Changed#", "Removed#", "Rows after#"], rows.map(line));
}
