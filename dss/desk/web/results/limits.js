// What holds a run back: its bottlenecks, each with a what-if, or the changes that would give it a plan.

import { el } from "../../../web/dom.js";
import { counted, exact, toldApart } from "../../../web/numbers.js";
import { button, confirmed, listing, toast } from "../common/parts.js";
import { call, change, columnIn, desk } from "../common/server.js";
import { capital, periodName, periodRuns, rounded, unrounded } from "../common/words.js";
import { startSolve } from "../solve/job.js";
import { requireSaved } from "../tables/saving.js";
import { tryThis } from "../what-if/screen.js";

// A tenth easier, from the first period in which it binds to the last. A limit of 0 moves by one unit.
function easing(cell) {
  const sign = cell.direction === "raise" ? 1 : -1;
  const table = desk.table[cell.table_name];
  const byShare = cell.limit_value > 0 && columnIn(table.name, cell.column_name)?.kind === "number";
  return {
    table_name: cell.table_name,
    column_name: cell.column_name,
    ...Object.fromEntries(
      table.key.filter((name) => table.selectors?.includes(name)).map((name) => [name, cell[name]]),
    ),
    ...(byShare ? { operation: "scale", value: 1 + sign / 10 } : { operation: "add", value: sign }),
    from_period: cell.periods[0],
    to_period: cell.periods.at(-1),
  };
}

// How far the limit can be eased before a unit of it is worth less.
function reach({ direction, limit_value, range_low, range_high }, hasRanges) {
  const end = direction === "raise" ? range_high : range_low;
  if (end == null) return hasRanges ? "without end" : "not worked out";
  if (end === limit_value) return "at the margin only";
  return `${direction === "raise" ? "up" : "down"} to ${toldApart(end, limit_value)[0]}`;
}

function bottlenecks({ row, times, currency }, told) {
  if (!told.bottlenecks.length) return el("p", {}, "No limit holds this plan back.");
  const line = (cell) => [
    `${capital(cell.direction)} the ${cell.words}`,
    cell.periods.length === times.length ? "all periods" : periodRuns(times, cell.periods),
    cell.total_worth_per_percent,
    cell.period ? el("span.unbroken", {}, periodName(times, cell.period)) : "",
    `${rounded(cell.limit_value)} ${cell.unit ?? ""}`,
    cell.worth,
    reach(cell, row.has_ranges),
    desk.table[cell.table_name] && button("Try this", () => tryThis([easing(cell)], row.scenario)),
  ];
  const money = currency && !row.objective.includes(" ") ? ` Gains are in ${currency}.` : "";
  const about =
    "The gain from easing a limit by 1% is for the whole plan. The gain per unit is for the period in which it is " +
    `highest, and holds only as far as shown.${money} Try a limit to see what a real step brings.`;
  const titles = [
    "Limit",
    "Binds in",
    "Gain from 1%#",
    "Best period",
    "Limit then#",
    "Gain per unit#",
    "Gain holds#",
    "#",
  ];
  return [el("p.soft", {}, about), listing(titles, told.bottlenecks.map(line))];
}

function repair({ row, times }, told) {
  const cells = told.conflicts.filter((cell) => cell.suggested_value != null);
  const line = (cell) => [
    capital(cell.words),
    cell.period ? periodName(times, cell.period) : "",
    unrounded(cell.limit_value),
    el("b", {}, exact(cell.suggested_value)),
  ];
  async function apply() {
    const where = row.scenario === "base" ? "the tables" : `the scenario “${row.scenario}”`;
    if (
      !requireSaved() ||
      !(await confirmed(
        `Change ${counted(cells.length, "cell")} in ${where}?`,
        el("p", {}, "History can undo it."),
        "Apply",
      ))
    )
      return;
    await change("repair", { run: row.run_id });
    toast("Applied.");
    await startSolve({ scenario: row.scenario });
  }
  return [
    told.findings.map((finding) => el("p", {}, finding)),
    cells.length > 0 && [
      el(
        "div.row",
        {},
        el("h2", {}, "Suggested repair"),
        !told.is_outdated && button("Apply and solve again", apply, ".primary.push.writes"),
      ),
      listing(["Limit", "Period", "Value in this run#", "Change to#"], cells.map(line)),
    ],
  ];
}

export async function limits(run) {
  const told = await call("findings", { run: run.row.run_id });
  return el(
    "div.stack.scrolls",
    {},
    (run.row.objective_value == null ? repair : bottlenecks)(run, told),
    told.notes.map((note) => el("small", {}, note.replaceAll("`", ""))),
  );
}
