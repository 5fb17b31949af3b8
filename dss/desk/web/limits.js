// What holds a run back: its bottlenecks, each with a what-if, or the changes that would give it a plan.

import { requireSaved } from "./draft.js";
import { button, confirmed, el, listing, toast } from "./parts.js";
import { call, desk } from "./server.js";
import { startSolve } from "./solve.js";
import { tryThis } from "./what-if.js";
import { capital, counted, exact, figure, periodName, periodRuns } from "./words.js";

// A tenth easier, from the first period in which it binds to the last. A limit of 0 moves by one unit.
function easing(cell) {
  const sign = cell.direction === "raise" ? 1 : -1;
  const table = desk.table[cell.table_name];
  const byShare = cell.limit_value > 0 && table.columns.find(({ name }) => name === cell.column_name).kind === "number";
  return {
    table_name: cell.table_name,
    column_name: cell.column_name,
    ...Object.fromEntries(table.key.filter((name) => table.selectors.includes(name)).map((name) => [name, cell[name]])),
    ...(byShare ? { operation: "scale", value: 1 + sign / 10 } : { operation: "add", value: sign }),
    from_period: cell.periods[0],
    to_period: cell.periods.at(-1),
  };
}

function bottlenecks({ row, times, currency }, told) {
  if (!told.bottlenecks.length) return el("p", {}, "No limit holds this plan back.");
  const line = (cell) => [
    `${capital(cell.direction)} the ${cell.words}`,
    cell.periods.length === times.length ? "all periods" : periodRuns(times, cell.periods),
    `${figure(cell.limit_value)} ${cell.unit ?? ""}`,
    cell.worth,
    cell.total_worth_per_percent,
    desk.table[cell.table_name] && button("Try this", () => tryThis([easing(cell)], row.scenario)),
  ];
  const money = currency && !row.objective.includes(" ") ? `, in ${currency},` : "";
  return [
    el("p.soft", {}, `Gains${money} are at the margin: of one unit in its best period, and of 1% in all. Try a limit to see what a real step brings.`),
    listing(["Limit", "Binds in", "Now#", "One unit#", "1%#", "#"], told.bottlenecks.map(line)),
  ];
}

function repair({ row, times }, told) {
  const cells = told.conflicts.filter((cell) => cell.suggested_value != null);
  const line = (cell) => [capital(cell.words), cell.period ? periodName(times, cell.period) : "", cell.limit_value, el("b", {}, exact(cell.suggested_value))];
  async function apply() {
    const where = row.scenario === "base" ? "the tables" : `the scenario “${row.scenario}”`;
    if (!requireSaved() || !(await confirmed(`Change ${counted(cells.length, "cell")} in ${where}?`, el("p", {}, "History can undo it."), "Apply"))) return;
    await call("repair", { run: row.run_id });
    toast("Applied.");
    await startSolve(row.scenario, false);
  }
  return [
    told.findings.map((finding) => el("p", {}, finding)),
    cells.length > 0 && [
      el("div.row", {}, el("h2", {}, "Suggested repair"), !told.is_stale && button("Apply and solve again", apply, ".primary.push.writes")),
      listing(["Limit", "Period", "Now#", "Change to#"], cells.map(line)),
    ],
  ];
}

export async function limits(run) {
  const told = await call("findings", { run: run.row.run_id });
  return el("div.stack.scrolls", {},
    told.is_stale && el("p.notice", {}, "The tables have changed since this run. This is about the inputs that it had then."),
    (run.row.objective_value == null ? repair : bottlenecks)(run, told),
    told.notes.map((note) => el("small", {}, note.replaceAll("`", ""))));
}
