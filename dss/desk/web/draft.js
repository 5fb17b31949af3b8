// The edits that are not saved yet, over all tables, and the bar that saves them.

import { button, confirmed, el, fill, problemList, select, toast } from "./parts.js";
import { desk, Refusal, send } from "./server.js";
import { counted } from "./words.js";

// By place: {table, place, seen, values}, as dss.Edit takes them.
export const edits = new Map();
export const changes = new EventTarget(); // "edit": the draft has changed; "save": so have the tables
let refused = null;
let decimal = null;
let added = 0;

const placeOf = (table, row) => JSON.stringify([table, ...desk.table[table].key.map((name) => row[name])]);
export const editOf = (table, row) => edits.get(row.place ?? placeOf(table, row));
export const newRows = (table) => [...edits.values()].filter((edit) => edit.table === table && !edit.seen);

export function addRow(table) {
  const place = `new row ${++added}`;
  const defaults = desk.table[table].columns.filter((column) => column.default).map((column) => [column.name, column.default]);
  edits.set(place, { table, place, seen: null, values: Object.fromEntries(defaults) });
  return { place };
}

// `row` is as it was read, or a new row's {place}.
export function setCell(table, row, column, text) {
  const place = row.place ?? placeOf(table, row);
  const edit = edits.get(place) ?? { table, place, seen: row, values: {} };
  if (!edit.values) return;
  if (edit.seen) edit.seen = { ...row, ...edit.seen };
  if (edit.seen && String(edit.seen[column] ?? "") === (text ?? "")) delete edit.values[column];
  else edit.values[column] = text || null;
  if (edit.seen && !Object.keys(edit.values).length) edits.delete(place);
  else edits.set(place, edit);
}

// A second time, it keeps the row after all.
export function deleteRow(table, row) {
  const place = row.place ?? placeOf(table, row);
  if (row.place || edits.get(place)?.values === null) edits.delete(place);
  else edits.set(place, { table, place, seen: edits.get(place)?.seen ?? row, values: null });
}

// A fault in a cell that was left alone, such as a minimum above a new maximum, also shows at those that were not.
export function faultAt(table, row, column) {
  const edit = refused && editOf(table, row);
  const own = edit ? refused.problems.filter((problem) => problem.place === edit.place) : [];
  const isEdited = (name) => !edit.values || name in edit.values;
  return own.find((problem) => problem.column === column || (edit.seen && isEdited(column) && !isEdited(problem.column)))?.cause;
}

export function announce(kind = "edit") {
  if (!edits.size) refused = null;
  drawBar();
  changes.dispatchEvent(new Event(kind));
}

async function save() {
  const sent = structuredClone([...edits.values()]);
  const description = `edit of ${[...new Set(sent.map((edit) => edit.table))].join(", ")}`;
  document.getElementById("screen").inert = true; // what was typed meanwhile would be taken for saved
  try {
    await send("save", { edits: sent, decimal, description });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    refused = error;
    return announce();
  } finally {
    document.getElementById("screen").inert = false;
  }
  edits.clear();
  toast(`Saved ${counted(sent.length, "row")}. History can undo it.`);
  announce("save");
}

async function discard() {
  if (edits.size > 3 && !(await confirmed(`Discard the changes to ${counted(edits.size, "row")}?`, null, "Discard"))) return;
  edits.clear();
  announce("save");
}

function takeTheirs() {
  for (const { place } of refused.problems) edits.delete(place);
  refused = null;
  announce("save");
}

function drawBar() {
  const bar = document.getElementById("unsaved");
  const tables = [...new Set([...edits.values()].map((edit) => edit.table))].join(", ");
  const problems = refused?.problems.map((problem) => ({ ...problem, text: problem.text.replace(`${problem.place}: `, "").replace(/; give --decimal.*| that --decimal gives/, "") }));
  const marks = [["", "Choose the decimal mark…"], [".", "Decimal point: 1,234.5"], [",", "Decimal comma: 1.234,5"]];
  bar.hidden = !edits.size;
  fill(bar, el("div.stack", {},
    refused && problemList({ problems, count: refused.count }),
    el("div.row", {},
      el("span", {}, el("b", {}, refused ? "Nothing was saved. " : "Not saved yet: "), `${counted(edits.size, "row")} of ${tables}`),
      el("span.push"),
      refused?.problems.some(({ cause }) => cause.includes("--decimal")) &&
        select(marks, decimal ?? "", (mark) => (decimal = mark || null), "Decimal mark"),
      refused?.status === 409 && button("Take their version of these rows", takeTheirs),
      button("Discard", discard),
      button("Save", save, ".primary"),
    ),
  ));
}

// Work that reads the tables would quietly go without the draft.
export function requireSaved() {
  if (edits.size) toast("Save or discard your changes to the tables first.", true);
  return !edits.size;
}

addEventListener("beforeunload", (event) => edits.size && event.preventDefault());
