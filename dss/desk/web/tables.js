// The screen "Tables".

import { changes } from "./draft.js";
import { Editor } from "./editor.js";
import { address, button, el, fill, heading, link } from "./parts.js";
import { desk, refresh, refusal } from "./server.js";
import { figure } from "./words.js";

let last;

function tableList(here) {
  const own = desk.tables.filter((table) => !table.companion_of);
  const grouped = (tables) =>
    [...Map.groupBy(tables, (table) => table.group)].map(([group, members]) => [
      el("h3", {}, group),
      members.map(({ name, rows }) => link(address("tables", name), name === here.name, name, rows && el("small", {}, figure(rows)))),
    ]);
  const unused = own.filter((table) => !table.rows);
  return [grouped(own.filter((table) => table.rows)), el("details", { open: !here.rows }, el("summary", {}, "Not in use"), grouped(unused))];
}

function layouts(table, shown, wide) {
  const byPeriod = table.columns.filter((column) => column.by_period);
  return table.companion && el("nav.tabs", { ariaLabel: "Layouts" },
    link(address("tables", table.name), shown === table && !wide, "Rows"),
    el("span", {}, "By period"),
    byPeriod.map(({ name }) => link(address("tables", table.name, name), name === wide, name)),
    link(address("tables", table.companion), shown !== table, "all, as a list"),
  );
}

export async function tables(screen, signal, name, wide) {
  const shown = desk.table[name ?? last ?? (desk.table.sales.rows ? "sales" : "materials")];
  if (!shown) throw refusal(`There is no table “${name}”.`);
  last = shown.name;
  const table = desk.table[shown.companion_of ?? shown.name];
  const aside = el("aside", {}, tableList(table));
  const remove = Object.assign(button("Delete rows", () => editor.deleteSelected()), { disabled: true });
  const editor = new Editor(shown, wide, (count) => (remove.disabled = !count));
  const download = `download?${new URLSearchParams(wide ? { table: table.companion, wide } : { table: shown.name })}`;
  const actions = [editor.hasRows && [button("Add row", () => editor.add()), remove], el("a.button", { href: download, download: "" }, "Download")];
  fill(screen, aside, el("main", {},
    el("div.row", {}, heading(shown.name, shown.description), el("div.row.push", {}, actions)),
    layouts(table, shown, wide),
    editor.element,
  ));

  const onCell = (handle) => (event) => {
    const focus = document.activeElement;
    if (editor.page && !focus.matches("input:not([type=checkbox])") && (focus.closest(".ag-cell") || !editor.page.total)) {
      event.preventDefault();
      handle(event.clipboardData);
    }
  };
  if (!desk.read_only) document.addEventListener("paste", onCell((data) => editor.paste(data.getData("text/plain"))), { signal });
  document.addEventListener("copy", onCell((data) => editor.grid.getFocusedCell() && data.setData("text/plain", editor.focusedText())), { signal });
  changes.addEventListener("edit", () => editor.grid.refreshCells({ force: true }), { signal });
  changes.addEventListener("save", async () => {
    await Promise.all([refresh(), editor.load()]);
    fill(aside, tableList(desk.table[table.name]));
  }, { signal });
  await editor.load();
}
