// The screen "What if": a scenario as sentences, the cells that it changes, and a click that solves it.

import { requireSaved } from "./draft.js";
import { address, button, confirmed, el, field, fill, go, heading, link, listing, select, showIn, toast } from "./parts.js";
import { blankStep, inWords, sentence } from "./sentence.js";
import { call, desk, refusal } from "./server.js";
import { limitFields, startSolve } from "./solve.js";
import { counted, figure, periodRuns, rowName } from "./words.js";

let unnamed; // the new scenario, which outlasts a look at another screen

export function tryThis(steps, parent) {
  unnamed = { steps, parent, name: "" };
  go("what-if");
}

async function stored(name) {
  const row = desk.scenarios.find(({ scenario }) => scenario === name);
  if (!row || name === "base") throw refusal(`There is no scenario “${name}” to edit.`);
  const { rows } = await call("page", { table: "scenario_changes", filters: { scenario: `=${name}` }, limit: 10_000 });
  return { steps: structuredClone(rows), parent: row.parent ?? "base", name, seen: { row, rows } };
}

const withoutKey = ({ scenario, step, ...values }) => values;
const isComplete = (form) => form.steps.every((step) => step.value !== undefined);
const ownName = (form) => form.steps.map(inWords).join("; ").slice(0, 120).trim();

// Under another name, the scenario that was opened stays as it is.
function editsOf(form, scenario) {
  const seen = form.seen?.row.scenario === scenario ? form.seen : null;
  const parent = form.parent === "base" ? null : form.parent;
  const same = (a, b) => Object.keys({ ...a, ...b }).every((name) => (a[name] ?? null) === (b[name] ?? null));
  const edits = [];
  if (!seen) edits.push({ table: "scenarios", values: { scenario, parent } });
  else if ((seen.row.parent ?? "base") !== form.parent) edits.push({ table: "scenarios", seen: seen.row, values: { parent } });
  let last = Math.max(0, ...form.steps.map(({ step }) => step ?? 0), ...(seen?.rows ?? []).map(({ step }) => step));
  for (const row of seen?.rows ?? []) {
    if (!form.steps.some(({ step }) => step === row.step)) edits.push({ table: "scenario_changes", seen: row, values: null });
  }
  for (const step of form.steps) {
    const row = seen?.rows.find((each) => each.step === step.step);
    const values = { end_value: null, ...JSON.parse(JSON.stringify(withoutKey(step))) };
    if (!row) edits.push({ table: "scenario_changes", values: { ...values, scenario, step: step.step ?? ++last } });
    else if (!same(row, step)) edits.push({ table: "scenario_changes", seen: row, values });
  }
  return edits;
}

async function changedCells(form) {
  if (!isComplete(form)) return el("p.soft", {}, "Give an amount, and the cells that change are shown here.");
  const { cells, count } = await call("preview", { steps: form.steps.map(withoutKey), parent: form.parent });
  const idle = form.steps
    .filter((step) => count === cells.length && !cells.some(({ table, column }) => table === step.table_name && column === step.column_name))
    .map((step) => el("p.notice", {}, `“${inWords(step)}” changes no cell. A share of “no limit” is still no limit, and a share of 0 is 0.`));
  if (!count) return idle;
  const line = ({ table, key, column, periods, before, after }) => {
    const empty = desk.table[table].columns.find(({ name }) => name === column)?.null_means;
    const when = periods.length && periods.length < desk.times.length ? periodRuns(desk.times, periods) : "throughout";
    return [rowName(desk.table[table], key), `${table}.${column ?? ""}`, when, before ?? empty, el("b", {}, figure(after ?? empty))];
  };
  return [
    idle,
    el("h2", {}, `This changes ${counted(count, "row")}`),
    listing(["Row", "Column", "When", "Now#", "Then#"], cells.map(line)),
    el("small", {}, count > cells.length && `The first ${cells.length} are shown. `,
      cells.some(({ periods }) => periods.length > 1) && "Where several periods change, the values are those of the first."),
  ];
}

async function remove({ seen }) {
  if (!(await confirmed(`Delete the scenario “${seen.row.scenario}”?`, el("p", {}, "Its runs stay."), "Delete"))) return;
  const edits = [["scenarios", seen.row], ...seen.rows.map((row) => ["scenario_changes", row])].map(([table, row]) => ({ table, seen: row }));
  await call("save", { edits, description: `deletion of the scenario ${seen.row.scenario}` });
  go("what-if");
}

export async function whatIf(screen, signal, opened) {
  const form = opened ? await stored(opened) : (unnamed ??= { steps: [blankStep()], parent: "base", name: "" });
  const [sentences, cells, faults] = [el("div.stack"), el("div.stack"), el("div.stack")];
  const name = el("input", { value: form.name, maxLength: 200, oninput: () => (form.name = name.value) });
  let pending;

  function changed() {
    name.placeholder = isComplete(form) ? ownName(form) : "";
    clearTimeout(pending);
    pending = setTimeout(() => showIn(cells, () => changedCells(form)), 200);
  }
  function draw() {
    const drop = (place) => Object.assign(button("✕", () => (form.steps.splice(place, 1), draw()), ".quiet"), { ariaLabel: "Remove this change" });
    fill(sentences, form.steps.map((step, place) => sentence(step, place ? "and the" : "What if the", changed, form.steps.length > 1 && drop(place))));
    changed();
  }
  const saving = (then) => () => showIn(faults, async () => {
    if (!requireSaved()) return;
    if (!isComplete(form)) throw refusal("Each change needs an amount.");
    await call("preview", { steps: form.steps.map(withoutKey), parent: form.parent });
    const scenario = form.name === opened ? opened : form.name.trim() || ownName(form);
    const edits = editsOf(form, scenario);
    if (edits.length) await call("save", { edits, description: `scenario ${scenario}` });
    if (!opened) unnamed = null;
    await then(scenario).catch((error) => (go("what-if", scenario), toast(error.message, true)));
  });

  const others = desk.scenarios.map(({ scenario }) => scenario).filter((scenario) => scenario !== "base");
  const parents = ["base", ...others.filter((scenario) => scenario !== opened)].map((scenario) => [scenario, scenario]);
  fill(screen,
    el("aside", {},
      el("h3", {}, "Scenarios"),
      link(address("what-if"), !opened, "+ New scenario"),
      others.map((scenario) => link(address("what-if", scenario), scenario === opened, scenario))),
    el("main", {},
      heading(opened ?? "What if…", form.seen?.row.description ?? "A scenario tries a change, and leaves the tables as they are."),
      el("div.card.stack", {}, sentences, el("div", {}, button("+ And another change", () => (form.steps.push(blankStep()), draw()), ".quiet"))),
      el("div.row.fields", {},
        field("Name", name, ".grows.writes"),
        parents.length > 1 && field("On top of", select(parents, form.parent, (parent) => ((form.parent = parent), changed()))),
        el("div.row.fields.writes", {},
          limitFields()[0],
          button("Solve and compare", saving((scenario) => startSolve(scenario, true)), ".primary"),
          button("Save", saving(async (scenario) => (toast("Saved."), go("what-if", scenario)))),
          opened && button("Delete", () => remove(form)))),
      faults,
      cells));
  draw();
}
