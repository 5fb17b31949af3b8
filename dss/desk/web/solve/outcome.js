// What a solve has come to: a plan, a comparison of two, or why there is none.

import { el } from "../../../web/dom.js";
import { figure } from "../../../web/numbers.js";
import { address, figures, listing, problemList } from "../common/parts.js";
import { capital, gapText, listed, rounded, signed, spaced } from "../common/words.js";

const SECTIONS = { line: "Lines of the profit", measure: "Measures" };
const LINES = { vendoring: "overtime and bought-in capacity" };

const hasPlan = (run) => run.objective_value != null;
const objectiveOf = (run) => capital(spaced(run.objective.replace(/^m..imize /, "")));
const amount = (run) => (hasPlan(run) ? figure(run.objective_value) : "no plan");
const mainLink = (title, ...place) => el("a.button.primary", { href: address("results", ...place) }, title);

function overtimeNotice(facilities) {
  const told = `This plan works overtime on ${listed(facilities)} in periods with no capacity.`;
  return (
    facilities.length > 0 && el("p.notice", {}, `${told} If that is not possible, set its vendor_max to 0 as well.`)
  );
}

function comparison({ runs: [parent, own], figures: all }) {
  const change = hasPlan(parent) && hasPlan(own) ? own.objective_value - parent.objective_value : null;
  const before = parent.scenario === "base" ? "base" : "without this change";
  const totals = [
    [`${objectiveOf(parent)}, ${before}`, amount(parent)],
    [`${objectiveOf(own)}, this scenario`, amount(own)],
  ];
  const edit = el("a.button", { href: address("what-if", own.scenario) }, "Change the scenario");
  if (change == null) {
    const why = mainLink("See why there is no plan", (hasPlan(own) ? parent : own).run_id, "limits");
    return [figures(totals), el("div.row", {}, why, edit)];
  }
  const difference = el(change * own.sense < 0 ? "span.loss" : "span.gain", { id: "difference" }, signed(change));
  const isProved = [parent, own].every(({ status, gap }) => status !== "feasible" && !(gap > 1e-3));
  const gaps = `Their gaps are ${gapText(parent.gap)} and ${gapText(own.gap)}, so a difference of that size may be chance.`;
  const moved = all.filter(({ differences, section }) => differences[1] && !["money", "utilization"].includes(section));
  const line = ({ section, figure: name, values, differences }) => [
    (section === "line" && LINES[name]) || spaced(name),
    ...values,
    el("b", {}, signed(differences[1])),
  ];
  const tables = [...Map.groupBy(moved, ({ section }) => section)].map(([section, rows]) =>
    listing([SECTIONS[section] ?? capital(section), `${capital(before)}#`, "Scenario#", "Difference#"], rows.map(line)),
  );
  return [
    figures([...totals, ["Difference", difference]]),
    !isProved && el("p.notice", {}, `These plans are not proved to be the best. ${gaps}`),
    el("div.row", {}, mainLink("See what changes in the plan", own.run_id, "compare", parent.run_id), edit),
    el("div.stack.aligned", {}, tables),
  ];
}

function plan(run) {
  const told = run.message && el("p", {}, run.message);
  if (!hasPlan(run)) return [told, el("div", {}, mainLink("See why there is no plan", run.run_id, "limits"))];
  return [
    figures([
      [objectiveOf(run), amount(run)],
      ["Bound", rounded(run.bound) || "–"],
      ["Gap", gapText(run.gap)],
    ]),
    told,
    el("div", {}, mainLink(`Open run ${run.run_id}`, run.run_id, "report")),
  ];
}

/** @param {import("../common/server.js").Row} job */
export function outcome({ result, stopped, failure }) {
  if (failure) return problemList(failure);
  if (stopped) {
    const told = `${capital(stopped).replace(/\.$/, "")}. `;
    return el("p.notice", {}, told, el("a", { href: address("results") }, "See the runs"));
  }
  return [overtimeNotice(result.overtime), result.figures ? comparison(result) : plan(result.runs[0])];
}
