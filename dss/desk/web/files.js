// The screens "Files" and "History".

import { requireSaved } from "./draft.js";
import { address, button, changeList, confirmed, el, field, fill, heading, listing, noticeList, redraw, select, showIn, toast } from "./parts.js";
import { call, desk, refresh, refusal, send } from "./server.js";
import { capital, moment } from "./words.js";

export const isEmpty = () => !desk.table.times.rows && !desk.table.materials.rows;

function uploadForm() {
  const named = (name, choices) => Object.assign(select(choices), { name });
  const plain = (names) => names.map((name) => [name, name]);
  const byPeriod = desk.tables.flatMap(({ columns }) => columns.filter((column) => column.by_period).map(({ name }) => name));
  const told = el("div.stack");
  const form = el("form.card.stack.writes", { onsubmit: (event) => event.preventDefault() },
    el("h2", {}, "Upload"),
    el("p.soft", {}, "A workbook with a sheet for each table, or CSV files named after their tables. All of it is taken, or nothing."),
    el("input", { type: "file", name: "files", multiple: true, ariaLabel: "Files", accept: ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt" }),
    el("div.row.fields", {},
      field("Rows that are there", named("merge", [["", "Replace those tables"], ["yes", "Keep, and update by key"]])),
      field("Table", named("table", [["", "As the sheet or file is named"], ...plain(desk.tables.map(({ name }) => name))])),
      field("With a column a period", named("wide", [["", "No"], ...plain([...new Set([...byPeriod, "quantity"])].sort())])),
      button("Upload", () => requireSaved() && showIn(told, upload, "Reading and checking…"), ".primary.push")),
    el("details", {}, el("summary.soft", {}, "More on how to read the files"), el("div.row.fields", {},
      field("Decimal mark (--decimal)", named("decimal", [["", "As the file shows"], [".", "Point: 1,234.5"], [",", "Comma: 1.234,5"]])),
      field("Periods (--periods)", named("periods", [["", "As the file shows"], ["numbers", "By number"], ["labels", "By label"]])),
      field("Dates (--date-order)", named("date_order", [["", "As the file shows"], ["dmy", "Day first"], ["mdy", "Month first"], ["ymd", "Year first"]])),
      field("Lines with one key (--sum)", named("sum", [["", "Are a fault"], ["yes", "Are added up"]])),
      field("Title=column; … (--rename)", el("input", { name: "rename", placeholder: "Item No=material" })),
      field("Column=value; … (--set)", el("input", { name: "set", placeholder: "site=Leeds" })),
      field("Sheet (--sheet)", el("input", { name: "sheet", size: 12 })),
      field("Code page (--encoding)", el("input", { name: "encoding", size: 12 })))),
    told);

  async function upload() {
    const chosen = [...form.elements.files.files];
    if (!chosen.length) throw refusal("Choose a file first.");
    if (chosen.reduce((sum, { size }) => sum + size, 0) > desk.upload_limit) throw refusal(`That is larger than the limit of ${desk.upload_limit / 1e6} MB.`);
    const { result, notices } = await send("upload", new FormData(form));
    await refresh();
    return [
      el("div.row", {}, el("h2", {}, "Imported"), el("a.button.primary.push", { href: address("solve") }, "Go on to solve")),
      noticeList(notices),
      changeList(result.tables),
    ];
  }
  return form;
}

export function files(screen) {
  fill(screen, el("main.narrow", {},
    isEmpty()
      ? heading("This database is empty", "Upload a workbook, or download the empty one to fill in. You can also type straight into the tables.")
      : heading("Files"),
    uploadForm(),
    el("div.card.row", {},
      el("div.grows", {}, el("h2", {}, "Download"), el("p.soft", {}, "All input tables as one workbook, which can be edited and uploaded again.")),
      el("a.button", { href: "download", download: "" }, "Download the workbook"))));
}

async function undo(change) {
  if (!requireSaved()) return;
  const { tables } = await call("undo", { change, dry_run: true });
  if (!(await confirmed(`Undo the ${change.description}?`, changeList(tables), "Undo"))) return;
  await call("undo", { change });
  toast("Undone.");
  redraw();
}

export async function history(screen) {
  const changes = await call("history");
  const counts = ([name, own]) => `${name}: ${["added", "changed", "removed"].filter((what) => own[what]).map((what) => `${own[what].toLocaleString("en-US")} ${what}`).join(", ")}`;
  const line = (change, place) => {
    const tables = Object.entries(change.tables);
    const rows = tables.length > 4 ? `in ${tables.length} tables` : tables.map(counts).join("; ");
    const what = change.description.length > 90 ? `${change.description.slice(0, 88)}…` : change.description;
    return [el("span", { style: "white-space: nowrap" }, moment(change.made_at)), capital(what), rows || "none", !place && button("Undo", () => undo(change), ".writes")];
  };
  fill(screen, el("main.narrow", {},
    heading("History", "Saves, uploads and moves to another week, the newest first. They are undone in turn."),
    changes.length ? listing(["When", "What", "Rows", "#"], changes.map(line)) : el("p", {}, "Nothing has been changed yet.")));
}
