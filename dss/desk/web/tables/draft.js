// The edits that are not saved yet, over all tables.

import { desk } from "../common/server.js";

/**
 * @import { Problem, Row } from "../common/server.js"
 * @typedef {{table: string, place: string, seen: Row | null, values: Row | null, followers?: string[]}} Edit
 */

/** @type {Map<string, Edit>} By place. */
export const edits = new Map();

/** "edit": the draft has changed. "save": so may the tables have. "commit": an open cell is to join the draft. */
export const changes = new EventTarget();

/** @param {"edit" | "save" | "commit"} kind */
export const announce = (kind = "edit") => changes.dispatchEvent(new Event(kind));

/** @type {Map<string | undefined, Problem[]>} By place. */
let faults = new Map();
let added = 0;

/** A row that is not stored yet is no more than its place in the draft. */
export const isNew = (row) => "@place" in row;
const placeOf = (table, row) => row["@place"] ?? JSON.stringify([table, ...desk.table[table].key.map((c) => row[c])]);

/** @type {(table: string, row: Row) => Edit | undefined} */
export const editOf = (table, row) => edits.get(placeOf(table, row));

/** @param {string} table */
export const additions = (table) => [...edits.values()].filter((edit) => edit.table === table && !edit.seen);

/** @param {string} table */
export const newRows = (table) => additions(table).map(({ place }) => ({ "@place": place }));

/** @type {(table: string, values?: Row) => Row} */
export function addRow(table, values = {}) {
  const place = `new row ${++added}`;
  const defaults = desk.table[table].columns.filter((column) => column.default).map((c) => [c.name, c.default]);
  edits.set(place, { table, place, seen: null, values: { ...Object.fromEntries(defaults), ...values } });
  return { "@place": place };
}

/**
 * @param {string} table
 * @param {Row} row As it was read.
 * @param {string} column
 * @param {string | null} text
 */
export function setCell(table, row, column, text) {
  const place = placeOf(table, row);
  const edit = edits.get(place) ?? { table, place, seen: row, values: /** @type {Row} */ ({}) };
  if (!edit.values) return;
  if (edit.seen) edit.seen = { ...row, ...edit.seen };
  if (edit.seen && String(edit.seen[column] ?? "") === (text ?? "")) delete edit.values[column];
  else edit.values[column] = text || null;
  if (edit.seen && !Object.keys(edit.values).length) edits.delete(place);
  else edits.set(place, edit);
}

/** @type {(table: string, row: Row) => boolean} */
export const isDeleted = (table, row) => editOf(table, row)?.values === null;

/**
 * @param {string} table
 * @param {Row} row
 * @param {string[]} followers The places of the rows that are deleted only because this one is.
 */
export function deleteRow(table, row, followers = []) {
  const place = placeOf(table, row);
  if (isNew(row)) edits.delete(place);
  else edits.set(place, { table, place, seen: { ...row, ...edits.get(place)?.seen }, values: null, followers });
  return place;
}

/** @type {(table: string, row: Row) => void} Takes back its deletion, and that of its followers. */
export function keepRow(table, row) {
  const place = placeOf(table, row);
  for (const follower of edits.get(place)?.followers ?? []) edits.delete(follower);
  edits.delete(place);
}

/** @param {Problem[]} problems */
export function markFaults(problems) {
  faults = Map.groupBy(problems, (problem) => problem.place);
}

/**
 * A fault in a cell that was left alone, such as a minimum above a new maximum, also shows at those that were not.
 * @type {(table: string, row: Row, column: string) => string | undefined}
 */
export function faultAt(table, row, column) {
  const edit = faults.size > 0 && editOf(table, row);
  if (!edit) return undefined;
  const isEdited = (name) => !edit.values || name in edit.values;
  const showsHere = (problem) =>
    problem.column === column || (edit.seen && isEdited(column) && !isEdited(problem.column));
  return faults.get(edit.place)?.find(showsHere)?.cause;
}
