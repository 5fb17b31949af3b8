// A what-if while it is being edited, and the edits that store it. Unsaved forms outlast a look at another screen.

import { byId, el, fill } from "../../../web/dom.js";
import { address, link } from "../common/parts.js";
import { call, change, desk, refresh, refusal } from "../common/server.js";
import { blankStep, inWords } from "./sentence.js";

/** @import { Row } from "../common/server.js" */

const MOST_LETTERS = 120; // of an automatic name

/** @type {Map<string, Form>} By the scenario that was opened; "" for a new one. */
const forms = new Map();

/** @param {Row} row */
const withoutKey = ({ scenario: _, step: __, ...values }) => values;
const isSame = (a, b) => Object.keys({ ...a, ...b }).every((name) => (a[name] ?? null) === (b[name] ?? null));
const withoutNumber = (name) => name.replace(/ \(\d+\)$/, "");
const scenarioRow = (name) => desk.scenarios.find(({ scenario }) => scenario === name);

/** @type {(name: string) => Promise<Row[]>} */
async function storedSteps(name) {
  const page = await call("page", { table: "scenario_changes", filters: { scenario: `=${name}` }, limit: 10_000 });
  return page.rows;
}

export class Form {
  /**
   * @param {Row[]} steps Rows of scenario_changes. A value is undefined until an amount is typed.
   * @param {string} parent
   * @param {{row: Row, steps: Row[]} | null} seen The scenario as it was read, if it is a stored one.
   */
  constructor(steps, parent, seen = null) {
    this.steps = steps;
    this.parent = parent;
    this.seen = seen;
    this.opened = seen?.row.scenario ?? "";
    /** Empty while the name is automatic, so that it follows the steps. */
    this.name = withoutNumber(this.opened) === this.automaticName ? "" : this.opened;
    this.hadAutomaticName = !this.name;
    this.original = this.content;
  }

  get content() {
    return JSON.stringify([this.steps, this.parent, this.name]);
  }

  get isEdited() {
    return !desk.read_only && this.content !== this.original;
  }

  get isComplete() {
    return this.steps.every((step) => step.value !== undefined);
  }

  get automaticName() {
    return this.steps.map(inWords).join("; ").slice(0, MOST_LETTERS).trim();
  }

  /** The scenarios that it can build on: not itself, and none that builds on it. */
  get possibleParents() {
    const barred = new Set([this.opened]);
    for (const name of barred) {
      for (const row of desk.scenarios) if (row.parent === name) barred.add(row.scenario);
    }
    return [...new Set(["base", ...desk.scenarios.map((row) => row.scenario)])].filter((name) => !barred.has(name));
  }

  /** @param {Row[]} more Further steps, after its own. */
  preview(more = []) {
    return call("preview", { steps: [...this.steps, ...more].map(withoutKey), parent: this.parent });
  }

  /** Stores it, and gives its name. */
  async save() {
    if (!this.isComplete) throw refusal("Each change needs an amount.");
    await refresh();
    const scenario = this.#chosenName();
    // Under a name that the planner gave it, it is a copy, and the scenario that was opened stays as it is.
    const isCopy = this.name.trim() !== "" || !this.hadAutomaticName;
    const replaces = this.seen && (scenario === this.opened || !isCopy) ? this.seen : null;
    if (replaces) await this.#requireUnchanged(replaces);
    await this.preview();
    const edits = scenario === this.opened && replaces ? this.#changes(replaces) : this.#addition(scenario, replaces);
    if (edits.length) await change("save", { edits, description: `scenario ${scenario}` });
    this.discard();
    return scenario;
  }

  async delete() {
    if (!this.seen) return;
    await change("save", { edits: removal(this.seen), description: `deletion of the scenario ${this.opened}` });
    this.discard();
  }

  discard() {
    forms.delete(this.opened);
    showUnsavedForms();
  }

  #chosenName() {
    const typed = this.name === this.opened ? this.name : this.name.trim();
    if (typed && typed !== this.opened && scenarioRow(typed)) {
      throw refusal(`There is a scenario called “${typed}” already. Choose another name.`);
    }
    if (typed) return typed;
    if (withoutNumber(this.opened) === this.automaticName) return this.opened;
    let name = this.automaticName;
    for (let number = 2; scenarioRow(name); number++) name = `${this.automaticName} (${number})`;
    return name;
  }

  // A save checks only the rows that it changes, and would miss a colleague's change to the others.
  async #requireUnchanged({ row, steps }) {
    const now = await storedSteps(this.opened);
    const isUnchanged = now.length === steps.length && now.every((step, at) => isSame(step, steps[at]));
    if (isUnchanged && isSame(row, scenarioRow(this.opened) ?? {})) return;
    throw refusal(
      `Someone else has changed or deleted “${this.opened}” since you opened it, so nothing was saved or solved. ` +
        "Give yours another name to keep it, or press Discard to see theirs.",
    );
  }

  get #storedParent() {
    return this.parent === "base" ? null : this.parent;
  }

  #addition(scenario, replaces) {
    const children = replaces ? desk.scenarios.filter((row) => row.parent === this.opened) : [];
    return [
      { table: "scenarios", values: { ...replaces?.row, scenario, parent: this.#storedParent } },
      ...this.steps.map((step, at) => ({ table: "scenario_changes", values: { ...step, scenario, step: at + 1 } })),
      ...children.map((row) => ({ table: "scenarios", seen: row, values: { parent: scenario } })),
      ...(replaces ? removal(replaces) : []),
    ];
  }

  #changes({ row, steps }) {
    const table = "scenario_changes";
    const edits = [];
    if ((row.parent ?? "base") !== this.parent) {
      edits.push({ table: "scenarios", seen: row, values: { parent: this.#storedParent } });
    }
    for (const seen of steps) {
      if (!this.steps.some(({ step }) => step === seen.step)) edits.push({ table, seen, values: null });
    }
    let last = Math.max(0, ...steps.map(({ step }) => step));
    for (const step of this.steps) {
      const seen = steps.find((each) => each.step === step.step);
      if (!seen) edits.push({ table, values: { ...step, scenario: this.opened, step: ++last } });
      else if (!isSame(seen, step)) edits.push({ table, seen, values: withoutKey(step) });
    }
    return edits;
  }
}

const removal = ({ row, steps }) => [
  { table: "scenarios", seen: row },
  ...steps.map((seen) => ({ table: "scenario_changes", seen })),
];

/** @param {string} name Of a stored scenario; "" for a new one. */
export async function openForm(name) {
  const kept = forms.get(name);
  if (kept && (kept.isEdited || !name)) return kept;
  if (!name) return startForm([blankStep()], "base");
  const row = scenarioRow(name);
  if (!row || name === "base") throw refusal(`There is no scenario “${name}” to edit.`);
  const steps = await storedSteps(name);
  const form = new Form(structuredClone(steps), row.parent ?? "base", { row, steps });
  forms.set(name, form);
  return form;
}

/** @type {(steps: Row[], parent: string) => Form} */
export function startForm(steps, parent) {
  const form = new Form(steps, parent);
  forms.set("", form);
  return form;
}

export const unsavedForms = () => [...forms.values()].filter((form) => form.isEdited);

/** Reminds of each edited what-if, other than the one on show. */
export function showUnsavedForms() {
  const place = (form) => address("what-if", form.opened || null);
  const lines = unsavedForms()
    .filter((form) => place(form) !== location.hash)
    .map((form) =>
      el("p", {}, el("b", {}, "A what-if is not saved yet: "), link(place(form), false, form.opened || "New scenario")),
    );
  fill(byId("unsaved-what-ifs"), lines).hidden = !lines.length;
}

addEventListener("beforeunload", (event) => unsavedForms().length && event.preventDefault());
