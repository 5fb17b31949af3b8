// Renaming and deleting rows that other rows name.

import { el } from "../../../web/dom.js";
import { counted } from "../../../web/numbers.js";
import { confirmed, field, listing, redraw, toast } from "../common/parts.js";
import { call, change, columnIn, desk } from "../common/server.js";
import { listed, rowName } from "../common/words.js";
import { deleteRow, editOf, isDeleted, isNew, keepRow } from "./draft.js";
import { requireSaved } from "./saving.js";

/** @import { Row, Table } from "../common/server.js" */

const MOST_NAMED = 8;

/**
 * Answers an attempt to edit a key of a stored row.
 * @type {(table: Table, row: Row, column: string) => Promise<void>}
 */
export async function offerRenaming(table, row, column) {
  if (document.querySelector("dialog")) return;
  const old = row[column];
  if (table.key.length > 1 || typeof old !== "string") {
    const home = desk.table[columnIn(table.name, column)?.names_from?.[0] ?? ""];
    const renaming = home?.key.length === 1 ? ` To rename “${old}” everywhere, do so in the table ${home.name}.` : "";
    return toast(`This cell says which row this is. To change it, add a new row and delete this one.${renaming}`);
  }
  if (!requireSaved()) return;
  const input = el("input", { value: old, autofocus: true, onfocus: () => input.select() });
  input.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    input.closest("dialog")?.close("Rename");
  };
  const note =
    "The name changes at once, in every table. Stored runs keep the old one. History cannot undo a renaming, " +
    "or anything before it, but you can rename it back.";
  if (!(await confirmed(`Rename “${old}”`, [field("New name", input, ".wide"), el("p.soft", {}, note)], "Rename")))
    return;
  await change("rename", { table: table.name, old, new: input.value });
  toast(`Renamed “${old}” to “${input.value.trim()}”.`);
  redraw();
}

/**
 * Marks rows as deleted and, once that is confirmed, all that depends on them. Rows that are marked already are kept.
 * @type {(table: Table, rows: Row[]) => Promise<void>}
 */
export async function deleteRows(table, rows) {
  const marked = rows.filter((row) => isDeleted(table.name, row));
  const going = rows.filter((row) => !marked.includes(row));
  const stored = going.filter((row) => !isNew(row));
  /** @type {[string, Row[]][]} */
  const found = stored.length ? Object.entries(await call("dependents", { table: table.name, rows: stored })) : [];
  // What depends on them is known only for the tables as they are saved.
  const isEdited = found.some(([name, own]) => own.some((row) => editOf(name, row)?.values));
  if (isEdited) return toast("Some rows that depend on this have unsaved changes. Save those first.", true);
  const question = "Delete what depends on it too?";
  if (found.length && !(await confirmed(question, dependentList(found), "Delete them all"))) return;
  for (const row of marked) keepRow(table.name, row);
  const followers = found.flatMap(([name, own]) => own.map((row) => deleteRow(name, row)));
  for (const row of going) deleteRow(table.name, row, followers);
}

/** @param {[string, Row[]][]} found */
function dependentList(found) {
  const lines = found.map(([name, rows]) => {
    const names = rows.slice(0, MOST_NAMED).map((row) => `“${rowName(desk.table[name], row)}”`);
    const more = rows.length > MOST_NAMED ? [counted(rows.length - MOST_NAMED, "other")] : [];
    return [el("span.unbroken", {}, name), rows.length, listed([...names, ...more])];
  });
  return [
    el(
      "p",
      {},
      "These rows cannot stay without it. Their values by period go with them. Nothing is deleted until you save.",
    ),
    listing(["Table", "Rows#", "Which"], lines),
  ];
}
