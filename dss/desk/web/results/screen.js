// The screen "Results": the runs, and all that can be asked of one.

import { el, fill } from "../../../web/dom.js";
import { address, badge, button, go, heading, link, select, showIn } from "../common/parts.js";
import { call, desk } from "../common/server.js";
import { columnOf, Sheet } from "../common/sheet.js";
import { moment, rounded, spaced } from "../common/words.js";
import { limits } from "./limits.js";
import { nextWeek } from "./next-week.js";
import { clearOut, outcome, remove, restore, runName } from "./runs.js";
import { service } from "./service.js";
import { trace } from "./trace.js";

// The report runs its own scripts, but with no access to the desk.
function report(query, part = "") {
  const waiting = el("p.soft", {}, "Writing the report…");
  const frame = el("iframe", {
    title: "Report",
    sandbox: "allow-scripts",
    src: `report?${new URLSearchParams(query)}${part}`,
    onload: () => waiting.remove(),
  });
  return [waiting, frame];
}

function compare({ row, runs, parent }, against) {
  const others = runs.filter(({ run_id }) => run_id !== row.run_id);
  if (!others.length) return el("p", {}, "There is no other run to compare with.");
  const earlier = others.filter(({ run_id }) => run_id < row.run_id);
  against ??= (earlier.find(({ scenario }) => scenario === parent) ?? earlier[0] ?? others.at(-1)).run_id;
  const choices = others.map((other) => [other.run_id, `${runName(other)} (${outcome(other)})`]);
  return [
    el(
      "label.row",
      {},
      "Against",
      select(choices, against, (id) => go("results", row.run_id, "compare", id)),
    ),
    report({ run: row.run_id, against }, "#comparison"),
  ];
}

async function resultTables({ row, tables, times }, name) {
  const table = tables.find((each) => each.name === name) ?? tables[0];
  const columns = ({ columns: names, rows }) =>
    names.map((name) => {
      const kind = rows.some((row) => typeof row[name] === "number") ? "number" : "name";
      const label = (period) => times[period - 1]?.label ?? times[period - 1]?.start_date;
      const format =
        name === "period" ? (period) => (label(period) ? `${period} · ${label(period)}` : rounded(period)) : rounded;
      return {
        ...columnOf(table.columns.find((column) => column.name === name) ?? { name, kind }, rows, format),
        valueGetter: ({ data }) => data[name],
      };
    });
  const sheet = new Sheet({ run: row.run_id, table: table.name }, { columns, enableCellTextSelection: true });
  const choices = tables.map(({ name }) => [name, spaced(name)]).sort();
  await sheet.load();
  return [
    el(
      "div.row",
      {},
      select(choices, table.name, (chosen) => go("results", row.run_id, "tables", chosen), "Result table"),
      el("span.soft.grows", {}, table.description.replaceAll("`", "")),
    ),
    sheet.element,
  ];
}

const hasPlan = (row) => row.objective_value != null;

/** @type {Record<string, [string, Function, Function?]>} Its title, what draws it, and whether a run has it. */
const TABS = {
  report: ["Report", ({ row }) => report({ run: row.run_id })],
  limits: ["Bottlenecks", limits],
  service: ["Shortages", service, hasPlan],
  trace: ["Trace", trace, hasPlan],
  tables: ["Tables", resultTables],
  compare: ["Compare", compare],
  next: ["Next week", nextWeek, (row) => hasPlan(row) && row.scenario === "base" && !desk.read_only],
};

// Finding this out reads all the tables, so the tab does not wait for it.
async function outdatedNotice({ run_id: run }) {
  const told = "The tables have changed since this run. What you see here is about the inputs that it had then.";
  return (await call("is_outdated", { run })) && el("p.notice", { id: "outdated" }, told);
}

function runList(runs, shown, tab) {
  const items = runs.map((run) => {
    const started = moment(run.started_at).replace(/ \d{4},/, ",");
    const about = el("small", {}, `${outcome(run)} · ${started}`);
    const item = link(address("results", run.run_id, tab), run.run_id === shown.run_id, runName(run), about);
    return Object.assign(item, { className: "tall" });
  });
  const clearing = runs.length > 1 && button("Delete several…", () => clearOut(runs), ".quiet.writes");
  return el("aside.runs", {}, el("h3", {}, "Runs"), items, clearing);
}

function runHeading(row) {
  const actions = [
    el("a.button", { href: `download?run=${row.run_id}`, download: "" }, "Workbook"),
    el("a.button", { href: `report?run=${row.run_id}&save`, download: "" }, "Report as a file"),
    button("Restore its inputs", () => restore(row), ".writes"),
    button("Delete", () => remove(row), ".writes"),
  ];
  return el("div.row", {}, el("h1", {}, runName(row)), badge(row), el("div.row.push", {}, actions));
}

function tabBar(row, names, shown) {
  const titleOf = (name) => (name === "limits" && !hasPlan(row) ? "Repair" : TABS[name][0]);
  const links = names.map((name) => link(address("results", row.run_id, name), name === shown, titleOf(name)));
  return el("nav.tabs", { ariaLabel: "Results" }, links);
}

function notices({ row, caution }) {
  const outdated = el("div.stack");
  showIn(outdated, () => outdatedNotice(row));
  return [outdated, caution && el("p.notice", { id: "caution" }, caution)];
}

export async function results(screen, _signal, id, wanted = "report", ...more) {
  const runs = await call("runs");
  if (!runs.length) {
    const onward = el("a.button.primary.writes", { href: address("solve") }, "Go on to solve");
    return fill(screen, el("main.narrow", {}, heading("There is no run yet"), el("div", {}, onward)));
  }
  const newest = runs.find(({ kind }) => ["optimize", "hedge", "roll"].includes(kind)) ?? runs[0];
  const run = { ...(await call("run", { run: Number(id ?? newest.run_id) })), runs };
  const { row } = run;
  const tabs = Object.keys(TABS).filter((name) => TABS[name][2]?.(row) ?? true);
  const tab = tabs.includes(wanted) ? wanted : "report";
  const told = tab !== "report" && notices(run); // the report has its own
  const body = el("div.fills");
  fill(screen, runList(runs, row, tab), el("main", {}, runHeading(row), tabBar(row, tabs, tab), told, body));
  await showIn(body, async () => TABS[tab][1](run, ...more), "Reading…");
}
