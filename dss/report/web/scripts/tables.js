// Tables that sort and filter, and show a few rows until more are asked for.

const FIRST_ROWS = 10;
const MORE_ROWS = 200;
const TROUBLE = ["late", "still open", "cancelled", "infeasible", "unbounded", "no plan", "data error"];

function cellText(field, value, isExact) {
  if (typeof value !== "number") return value ?? "";
  if (field.endsWith("period")) return periods[value - 1] ?? `${value}`;
  if (isExact || field.startsWith("value_")) return exact(value);
  return field === "change" ? signed(value) : figure(value);
}

function compareCells(a, b, direction) {
  if (a == null || b == null) return (a == null) - (b == null);
  return direction * (typeof a === "number" ? a - b : byName(a, b));
}

function table(id, { columns, rows }) {
  const [filter, head, body, count, more] = ["input", "thead", "tbody", "footer span", "footer button"].map((part) =>
    byId(id).querySelector(part),
  );
  const isExact = id.startsWith("conflicts"); // a rounded suggestion might not give a plan
  const entries = rows.map((row) => ({ row, texts: row.map((value, c) => cellText(columns[c][0], value, isExact)) }));
  const aligned = columns.map((_, c) => (rows.some((row) => typeof row[c] === "number") ? "number" : ""));
  let most = rows.length <= 1.5 * FIRST_ROWS ? rows.length : FIRST_ROWS;

  function cell(text, c) {
    const [field] = columns[c];
    const state = field === "status" && TROUBLE.includes(text) ? "trouble" : "";
    return element("td", { className: `${aligned[c]} ${state || field.replace("status", "")}` }, text);
  }

  function fill() {
    const wanted = filter.value.trim().toLowerCase();
    const found = entries.filter(({ texts }) => texts.join(" ").toLowerCase().includes(wanted));
    body.replaceChildren(...found.slice(0, most).map(({ texts }) => element("tr", {}, ...texts.map(cell))));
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

  const headers = columns.map(([, title], c) =>
    element("th", { className: aligned[c], onclick: () => sort(headers[c], c) }, element("button", {}, title)),
  );
  head.replaceChildren(element("tr", {}, ...headers));
  filter.hidden = rows.length <= 6 && !filter.value;
  filter.oninput = fill;
  more.onclick = () => {
    most += MORE_ROWS;
    fill();
  };
  fill();
}
