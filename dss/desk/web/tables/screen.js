// The screen "Tables".

import { el, fill } from "../../../web/dom.js";
import { figure } from "../../../web/numbers.js";
import { address, button, heading, link } from "../common/parts.js";
import { desk, refresh, refusal } from "../common/server.js";
import { changes } from "./draft.js";
import { Editor } from "./editor.js";
import { parseBlock } from "./paste.js";

// The columns by period that may be worked out from another table, and that table.
const WORKED_OUT_FROM = { "sales.max_qty": "forecasts", "facilities.max_capacity": "calendars" };

let last;

function workedOutNotice(table, wide) {
  const source = WORKED_OUT_FROM[`${table.name}.${wide}`];
  if (!desk.table[source]?.rows) return null;
  const told =
    ", which this grid does not show. A value that you type here replaces the one worked out for its period.";
  return el("p.notice", {}, "Some rows get their values from ", link(address("tables", source), false, source), told);
}

function tableList(here) {
  const own = desk.tables.filter((table) => !table.companion_of);
  const grouped = (tables) =>
    [...Map.groupBy(tables, (table) => table.group)].map(([group, members]) => [
      el("h3", {}, group),
      members.map(({ name, rows }) =>
        link(address("tables", name), name === here.name, name, rows && el("small", {}, figure(rows))),
      ),
    ]);
  const unused = own.filter((table) => !table.rows);
  return [
    grouped(own.filter((table) => table.rows)),
    el("details", { open: !here.rows }, el("summary", {}, "Not in use"), grouped(unused)),
  ];
}

function layouts(table, shown, wide) {
  const byPeriod = table.columns.filter((column) => column.by_period);
  return (
    table.companion &&
    el(
      "nav.tabs",
      { ariaLabel: "Layouts" },
      link(address("tables", table.name), shown === table && !wide, "Rows"),
      el("span", {}, "By period"),
      byPeriod.map(({ name }) => link(address("tables", table.name, name), name === wide, name)),
      link(address("tables", table.companion), shown !== table, "all, as a list"),
    )
  );
}

/** @type {(editor: Editor, signal: AbortSignal) => void} */
function listenToClipboard(editor, signal) {
  const focusIs = (selector) => document.activeElement?.matches(selector);
  const isInClosedCell = () => focusIs(".ag-cell, .ag-cell input[type=checkbox]");

  function paste(event) {
    const text = event.clipboardData.getData("text/plain");
    // An input would run the cells of a block together.
    const isBlockInOpenCell = focusIs(".ag-cell input.editor") && parseBlock(text).flat().length > 1;
    const isInEmptyTable = editor.page?.total === 0 && !focusIs("input");
    if (desk.read_only || !(isInClosedCell() || isBlockInOpenCell || isInEmptyTable)) return;
    event.preventDefault();
    editor.grid.stopEditing(true);
    editor.paste(text);
  }
  function copy(event) {
    if (!isInClosedCell()) return;
    event.preventDefault();
    event.clipboardData.setData("text/plain", editor.focusedText());
  }
  document.addEventListener("paste", paste, { signal });
  document.addEventListener("copy", copy, { signal });
}

export async function tables(screen, signal, name, wide) {
  const shown = desk.table[name ?? last ?? (desk.table.sales.rows ? "sales" : "materials")];
  if (!shown) throw refusal(`There is no table “${name}”.`);
  last = shown.name;
  const table = desk.table[shown.companion_of ?? shown.name];
  const aside = el("aside", {}, tableList(table));
  const remove = button("Delete rows", () => editor.deleteSelected());
  const editor = new Editor(shown, wide, (count) => remove.toggleAttribute("disabled", !count));
  const query = new URLSearchParams(wide ? { table: String(table.companion), wide } : { table: shown.name });
  const actions = [
    editor.hasRows && [button("Add row", () => editor.add()), remove],
    el("a.button", { href: `download?${query}`, download: "" }, "Download"),
  ];
  const top = el("div.row", {}, heading(shown.name, shown.description), el("div.row.push", {}, actions));
  remove.disabled = true;
  fill(screen, aside, el("main", {}, top, layouts(table, shown, wide), workedOutNotice(table, wide), editor.element));

  async function reload() {
    await Promise.all([refresh(), editor.load()]);
    fill(aside, tableList(desk.table[table.name]));
  }
  listenToClipboard(editor, signal);
  changes.addEventListener("commit", () => editor.grid.stopEditing(), { signal });
  changes.addEventListener("edit", () => editor.grid.refreshCells({ force: true }), { signal });
  changes.addEventListener("save", reload, { signal });
  await editor.load();
}
