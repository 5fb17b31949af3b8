// Tables that sort and filter, and show a few rows until more are asked for.

import { byId, el, find } from "../../../web/dom.js";
import { exact, whole } from "../../../web/numbers.js";
import { periods } from "./data.js";
import { byName } from "./lists.js";
import { columnFormat } from "./text.js";

const FIRST_ROWS = 10;
const MORE_ROWS = 200;
const PAIRED = ["own", "other"]; // two runs' figures, written alike
const TROUBLE = ["late", "still open", "cancelled", "infeasible", "unbounded", "no plan", "data error"];

function fieldFormat(field, values, isExact) {
  if (field.endsWith("period")) return (period) => periods[period - 1] ?? `${period}`;
  return isExact || field.startsWith("value_") ? exact : columnFormat(values, field === "change");
}

function compareCells(a, b, direction) {
  if (a == null || b == null) return Number(a == null) - Number(b == null);
  return direction * (typeof a === "number" ? a - b : byName(a, b));
}

export function table(id, { columns, rows }) {
  const listing = byId(id);
  const filter = find("input", listing);
  const head = find("thead", listing);
  const body = find("tbody", listing);
  const count = find("footer span", listing);
  const more = find("footer button", listing);
  const isExact = id.startsWith("conflicts"); // a rounded or hidden suggestion might not give a plan
  const valuesOf = (fields) => rows.flatMap((row) => row.filter((_, c) => fields.includes(columns[c][0])));
  const formats = columns.map(([field]) =>
    fieldFormat(field, valuesOf(PAIRED.includes(field) ? PAIRED : [field]), isExact),
  );
  const written = (value, c) => (typeof value === "number" ? formats[c](value) : (value ?? ""));
  const entries = rows.map((row) => ({ row, texts: row.map(written) }));
  const aligned = columns.map((_, c) => (rows.some((row) => typeof row[c] === "number") ? "number" : ""));
  let most = isExact || rows.length <= 1.5 * FIRST_ROWS ? MORE_ROWS : FIRST_ROWS;

  function cell(text, c) {
    const [field] = columns[c];
    const isTrouble = field === "status" && TROUBLE.includes(text);
    // A list of periods may wrap between dates, but not at their hyphens.
    const unbroken = (word) => (word.includes("-") ? el("span", {}, word) : word);
    const parts = field === "when" ? text.split(/( )/).map(unbroken) : [text];
    return el("td", { className: `${aligned[c]} ${isTrouble ? "trouble" : field}` }, ...parts);
  }

  function fill() {
    const wanted = filter.value.trim().toLowerCase();
    const found = entries.filter(({ texts }) => texts.join(" ").toLowerCase().includes(wanted));
    body.replaceChildren(...found.slice(0, most).map(({ texts }) => el("tr", {}, ...texts.map(cell))));
    more.hidden = found.length <= most;
    const partly = more.hidden ? "" : `First ${most} of ${whole(found.length)} rows`;
    count.textContent = found.length ? partly : "No rows";
  }

  function sort(header, c) {
    const wasAscending = header.ariaSort === "ascending";
    for (const other of head.querySelectorAll("th")) other.ariaSort = null;
    header.ariaSort = wasAscending ? "descending" : "ascending";
    entries.sort((a, b) => compareCells(a.row[c], b.row[c], wasAscending ? -1 : 1));
    fill();
  }

  const headers = columns.map(([field, title], c) =>
    el("th", { className: `${aligned[c]} ${field}`, onclick: () => sort(headers[c], c) }, el("button", {}, title)),
  );
  head.replaceChildren(el("tr", {}, ...headers));
  filter.hidden = rows.length <= 6 && !filter.value;
  filter.oninput = fill;
  more.onclick = () => {
    most += MORE_ROWS;
    fill();
  };
  fill();
}
