// The screen "Files": uploads, with a preview of what they would change, and the download of all tables.

import { el, fill } from "../../web/dom.js";
import { figure } from "../../web/numbers.js";
import {
  address,
  button,
  changeList,
  field,
  heading,
  listing,
  noticeList,
  problemList,
  select,
  showIn,
} from "./common/parts.js";
import { desk, newRequestId, refresh, refusal, send } from "./common/server.js";
import { listed, rowName, unrounded } from "./common/words.js";
import { requireSaved } from "./tables/saving.js";

export const isEmpty = () => !desk.table.times.rows && !desk.table.materials.rows;

/**
 * Copies in memory, so that what is imported is what was previewed.
 * @param {HTMLInputElement} chooser
 */
async function chosenFiles(chooser) {
  const chosen = [...(chooser.files ?? [])];
  if (!chosen.length) throw refusal("Choose a file first.");
  if (chosen.reduce((sum, { size }) => sum + size, 0) > desk.upload_limit) {
    throw refusal(`That is larger than the limit of ${desk.upload_limit / 1e6} MB.`);
  }
  try {
    return await Promise.all(chosen.map(async (file) => new File([await file.arrayBuffer()], file.name)));
  } catch {
    chooser.value = ""; // a browser will not read a file that has been saved again since it was chosen
    throw refusal("The file has changed since you chose it. Choose it again, and then press Upload.");
  }
}

function changedRows({ cells, count }) {
  const line = ({ table, key, column, before, after }) => [
    el("span.unbroken", {}, table),
    rowName(desk.table[table], key),
    ...(column
      ? [column, unrounded(before ?? "empty"), unrounded(after ?? "empty")]
      : [el("b.loss", {}, "The row is deleted"), "", ""]),
  ];
  return (
    count > 0 && [
      el("h2", {}, "What is deleted or overwritten"),
      listing(["Table", "Row", "Column", "Now#", "Then#"], cells.map(line)),
      count > cells.length && el("small", {}, `and ${figure(count - cells.length)} more`),
    ]
  );
}

function conflictNotice(tables) {
  const cause =
    `Conflict: someone has changed ${listed(tables)} since this workbook was downloaded, and importing it may take ` +
    "those changes back. To keep them, download the workbook again and make your changes in that one.";
  return tables.length > 0 && problemList(refusal(cause));
}

// The titles are also in dss/option_names.py, so that messages can name these fields.
function choiceField(title, name, choices) {
  return field(title, Object.assign(select(Object.entries(choices)), { name }));
}

function usualFields() {
  const asThemselves = (names) => Object.fromEntries(names.map((name) => [name, name]));
  const tables = desk.tables.map(({ name }) => name);
  const columns = desk.tables.flatMap((table) => table.columns);
  const byPeriod = [...columns.filter((column) => column.by_period).map(({ name }) => name), "quantity"].sort();
  return [
    choiceField("Rows that are there", "merge", { "": "Replace those tables", yes: "Keep, and update by key" }),
    choiceField("Table", "table", { "": "As the sheet or file is named", ...asThemselves(tables) }),
    choiceField("With a column a period", "wide", { "": "No", ...asThemselves(byPeriod) }),
  ];
}

function furtherFields() {
  const asShown = { "": "As the file shows" };
  const fields = [
    choiceField("Decimal mark", "decimal", { ...asShown, ".": "Point: 1,234.5", ",": "Comma: 1.234,5" }),
    choiceField("Periods", "periods", { ...asShown, numbers: "By number", labels: "By label" }),
    choiceField("Dates", "date_order", { ...asShown, dmy: "Day first", mdy: "Month first", ymd: "Year first" }),
    choiceField("Lines with one key", "sum", { "": "Are a fault", yes: "Are added up" }),
    field("Rename columns", el("input", { name: "rename", placeholder: "Item No=material; …" })),
    field("Fill columns", el("input", { name: "set", placeholder: "site=Leeds; …" })),
    field("Sheet", el("input", { name: "sheet", size: 12 })),
    field("Code page", el("input", { name: "encoding", size: 12 })),
  ];
  return el("details", {}, el("summary.soft", {}, "More on how to read the files"), el("div.row.fields", {}, fields));
}

function uploadForm() {
  const about = "Choose a workbook with a sheet for each table, or CSV files named after their tables.";
  const accept = ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt";
  const chooser = el("input", { type: "file", multiple: true, ariaLabel: "Files", accept });
  const told = el("div.stack");
  const start = () => requireSaved() && showIn(told, preview, "Reading and checking…");
  const form = el(
    "form.card.stack.writes",
    { onsubmit: (event) => event.preventDefault() },
    el("h2", {}, "Upload"),
    el("p.soft", {}, `${about} You see what would change before anything does.`),
    chooser,
    el("div.row.fields", {}, usualFields(), button("Upload", start, ".primary.push")),
    furtherFields(),
    told,
  );

  async function preview() {
    const body = new FormData(form);
    for (const file of await chosenFiles(chooser)) body.append("files", file);
    body.set("dry_run", "yes");
    const { result, notices } = await send("upload", body);
    body.delete("dry_run");
    body.set("version", result.version);
    const losesNothing = result.cells.every(({ column, before }) => column && before == null);
    if (isEmpty() && losesNothing) return upload(body);
    const confirm = () => requireSaved() && showIn(told, () => upload(body), "Importing…");
    const hasConflict = result.outdated.length > 0;
    return [
      el(
        "div.row",
        {},
        el("h2", {}, "Nothing is imported yet"),
        button("Cancel", () => fill(told), ".push"),
        hasConflict ? button("Import, and overwrite their changes", confirm) : button("Import", confirm, ".primary"),
      ),
      conflictNotice(result.outdated),
      noticeList(notices),
      changeList(result.tables),
      changedRows(result),
    ];
  }

  async function upload(body) {
    const { result, notices } = await send("upload", body, newRequestId());
    await refresh();
    return [
      el(
        "div.row",
        {},
        el("h2", {}, "Imported"),
        el("a.button.primary.push", { href: address("solve") }, "Go on to solve"),
      ),
      noticeList(notices),
      changeList(result.tables),
    ];
  }
  form.onchange = () => fill(told); // a preview holds only for the choices that it was made with
  return form;
}

function downloadCard() {
  const about = el("p.soft", {}, "All input tables as one workbook, which can be edited and uploaded again.");
  const download = el("a.button", { href: "download", download: "" }, "Download the workbook");
  return el("div.card.row", {}, el("div.grows", {}, el("h2", {}, "Download"), about), download);
}

export function files(screen) {
  const advice = "Upload a workbook, or download the empty one to fill in. You can also type straight into the tables.";
  const title = isEmpty() ? heading("This database is empty", advice) : heading("Files");
  fill(screen, el("main.narrow", {}, title, uploadForm(), downloadCard()));
}
