// What holds a run back: its bottlenecks, each with a what-if, or the changes that would give it a plan.

import { el } from "../../../web/dom.js";
import { counted, exact, toldApart, withUnit } from "../../../web/numbers.js";
import { button, confirmed, listing, toast } from "../common/parts.js";
import { call, change, columnIn, desk } from "../common/server.js";
import { capital, periodName, periodRuns, unrounded } from "../common/words.js";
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

// What a unit of the limit is worth in its best period, and how far that holds.
function unitGain(cell, { row, times }, unit) {
  const isRaised = cell.direction === "raise";
  const end = isRaised ? cell.range_high : cell.range_low;
  const when = cell.period ? ` in ${periodName(times, cell.period)}` : "";
  const now = `The limit is ${withUnit(cell.limit_value, cell.unit)}${when}.`;
  const gain = `Each unit ${isRaised ? "more" : "less"} gains ${withUnit(cell.worth, unit)}`;
  if (end == null) return `${now} ${gain}${row.has_ranges ? ", without end" : "; how far is not worked out"}.`;
  if (end === cell.limit_value) return `${now} ${gain}, but only for a very small step.`;
  return `${now} ${gain}, until it reaches ${toldApart(end, cell.limit_value)[0]}.`;
}

function bottlenecks(run, told) {
  if (!told.bottlenecks.length) return el("p", {}, "No limit holds this plan back.");
  const { row, times, currency } = run;
  const unit = row.objective.includes(" ") ? null : currency; // a measure as the objective is not money
  const line = (cell) => {
    const binds = cell.periods.length === times.length ? "all periods" : periodRuns(times, cell.periods);
    return [
      el("div", {}, `${capital(cell.direction)} the ${cell.words}`, binds && el("div.soft", {}, `Binds in ${binds}`)),
      unitGain(cell, run, unit),
      cell.total_worth_per_percent,
      desk.table[cell.table_name] && button("Try this", () => tryThis([easing(cell)], row.scenario)),
    ];
  };
  const about =
    "These gains are estimates, and the one from 1% is over the whole plan. Try a limit to see what a real step brings.";
  const titles = ["Limit", "In the period where it is worth most", `Gain from 1%${unit ? `, ${unit}` : ""}#`, "#"];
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
    el("p", {}, el("b", {}, told.headline)),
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
