// The cells that a what-if changes, and what it may have overlooked.

import { el } from "../../../web/dom.js";
import { counted } from "../../../web/numbers.js";
import { button, listing } from "../common/parts.js";
import { columnIn, desk } from "../common/server.js";
import { listed, periodRuns, rounded, rowName } from "../common/words.js";
import { inWords } from "./sentence.js";

/**
 * @import { Row } from "../common/server.js"
 * @import { Form } from "./forms.js"
 */

/**
 * Overtime is bought on top of a facility's capacity, so a line that is down can still work it.
 * @type {(form: Form, cells: Row[], addSteps: (steps: Row[]) => void) => Promise<unknown>}
 */
async function overtimeNotice(form, cells, addSteps) {
  const having = (among, column, after) =>
    among
      .filter((cell) => cell.table === "facilities" && cell.column === column && cell.after === after)
      .map((cell) => cell.key.facility);
  const stopped = having(cells, "vendor_max", 0);
  const down = having(cells, "max_capacity", 0).filter((name) => !stopped.includes(name));
  if (!down.length) return null;
  const downing = form.steps.filter(
    (step) => step.column_name === "max_capacity" && step.operation !== "add" && step.value === 0,
  );
  const setting = (column_name, value) =>
    downing.map(({ step: _, ...step }) => ({ ...step, column_name, operation: "set", value, end_value: null }));
  // Overtime is on offer where taking away its price, and its hours, would each change a cell.
  const { cells: probed } = await form.preview([...setting("vendor_cost", null), ...setting("vendor_max", 0)]);
  const priced = having(probed, "vendor_cost", null);
  const able = having(probed, "vendor_max", 0).filter((name) => down.includes(name) && priced.includes(name));
  if (!able.length) return null;
  const told = `With no capacity, ${listed(able)} can still work overtime, which is bought on top of the capacity.`;
  const stop = button("Stop the overtime too", () => addSteps(setting("vendor_max", 0)), ".push");
  return el("div.notice.row", {}, told, stop);
}

function cellLine({ table, key, column, periods, before, after }) {
  const empty = columnIn(table, column)?.null_means;
  const when = periods.length && periods.length < desk.times.length ? periodRuns(desk.times, periods) : "throughout";
  const then = el("b", {}, rounded(after ?? empty));
  return [rowName(desk.table[table], key), `${table}.${column ?? ""}`, when, before ?? empty, then];
}

/** @type {(form: Form, addSteps: (steps: Row[]) => void) => Promise<unknown>} */
export async function changedCells(form, addSteps) {
  if (!form.isComplete) return el("p.soft", {}, "Give an amount, and the cells that change are shown here.");
  const { cells, count } = await form.preview();
  const changesSome = (step) =>
    cells.some(({ table, column }) => table === step.table_name && column === step.column_name);
  const why = "A share of “no limit” is still no limit, and a share of 0 is 0.";
  const idle = form.steps
    .filter((step) => count === cells.length && !changesSome(step))
    .map((step) => el("p.notice", {}, `“${inWords(step)}” changes no cell. ${why}`));
  if (!count) return idle;
  const notes = [
    count > cells.length && `The first ${cells.length} are shown. `,
    cells.some(({ periods }) => periods.length > 1) &&
      "Where several periods change, the values are those of the first.",
  ];
  return [
    idle,
    await overtimeNotice(form, cells, addSteps),
    el("h2", {}, `This changes ${counted(count, "row")}`),
    listing(["Row", "Column", "When", "Now#", "Then#"], cells.map(cellLine)),
    el("small", {}, notes),
  ];
}
