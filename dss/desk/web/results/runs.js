// Deleting runs, and putting a run's inputs back into the tables.

import { el } from "../../../web/dom.js";
import { counted, figure } from "../../../web/numbers.js";
import { button, changeList, confirmed, go, listing, redraw, toast } from "../common/parts.js";
import { call, change } from "../common/server.js";
import { listed, moment, spaced } from "../common/words.js";
import { requireSaved } from "../tables/saving.js";

/** @import { Row } from "../common/server.js" */

/** @param {Row} run */
export const runName = (run) => `Run ${run.run_id}: ${run.scenario}`;

/** @param {Row} run */
export const outcome = (run) => (run.objective_value == null ? spaced(run.status) : figure(run.objective_value));

/** @param {number[]} runs */
async function deleteRuns(runs) {
  await change("delete_runs", { runs });
  toast(`Deleted ${counted(runs.length, "run")}.`);
  go("results");
}

/** @param {Row} run */
export async function remove({ run_id: run }) {
  const warning = el("p", {}, "Its results cannot be brought back.");
  if (await confirmed(`Delete run ${run}?`, warning, "Delete")) await deleteRuns([run]);
}

/** @param {Row[]} runs */
export async function clearOut(runs) {
  const boxes = runs.map((run) => el("input", { type: "checkbox", ariaLabel: runName(run) }));
  const ticking = (title, isTicked) =>
    button(title, () => {
      for (const [at, box] of boxes.entries()) box.checked = isTicked(runs[at]);
    });
  const isSuperseded = (run) => runs.some((other) => other.scenario === run.scenario && other.run_id > run.run_id);
  const lines = runs.map((run, at) => [boxes[at], runName(run), moment(run.started_at), outcome(run)]);
  const content = [
    el("p", {}, "Their results cannot be brought back."),
    el(
      "div.row",
      {},
      ticking("Tick all", () => true),
      ticking("Tick all but each scenario's newest", isSuperseded),
    ),
    el("div.long", {}, listing(["", "Run", "Started", "Result#"], lines)),
  ];
  if (!(await confirmed("Which runs shall be deleted?", content, "Delete the ticked runs"))) return;
  const ticked = runs.filter((_, at) => boxes[at].checked).map((run) => run.run_id);
  if (ticked.length) await deleteRuns(ticked);
}

/** @param {Row} run */
export async function restore({ run_id: run }) {
  if (!requireSaved()) return;
  const { tables, lost_scenarios: lost, changed_scenarios: changed } = await call("restore", { run, dry_run: true });
  const notice = (names, what) =>
    names.length > 0 && el("p.notice", {}, `${what}: ${listed(names.map((name) => `“${name}”`))}.`);
  const content = [
    notice(lost, "This removes the what-ifs that are newer than the run"),
    notice(changed, "These what-ifs go back to how they were then"),
    changeList(tables),
  ];
  if (!(await confirmed(`Put the inputs of run ${run} back into the tables?`, content, "Restore"))) return;
  await change("restore", { run });
  toast("Restored. History can undo it.");
  redraw();
}
