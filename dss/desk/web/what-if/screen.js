// The screen "What if": a scenario as sentences, the cells that it changes, and a click that solves it.

import { el, fill } from "../../../web/dom.js";
import { address, button, confirmed, field, go, heading, link, select, showIn, toast } from "../common/parts.js";
import { desk } from "../common/server.js";
import { startSolve } from "../solve/job.js";
import { LimitFields } from "../solve/limit-fields.js";
import { requireSaved } from "../tables/saving.js";
import { openForm, startForm, unsavedForms } from "./forms.js";
import { changedCells } from "./preview.js";
import { blankStep, sentence } from "./sentence.js";

/**
 * @import { Row } from "../common/server.js"
 * @import { Form } from "./forms.js"
 */

/** @type {LimitFields | undefined} They stay filled in from one what-if to the next. */
let limits;

/** @type {(steps: Row[], parent: string) => Promise<void>} */
export async function tryThis(steps, parent) {
  const isInTheWay = unsavedForms().some((form) => !form.opened);
  if (isInTheWay && !(await confirmed("Discard the new what-if that you have not saved?", null, "Discard"))) return;
  startForm(steps, parent);
  go("what-if");
}

/** @param {Form} form */
async function remove(form) {
  if (!(await confirmed(`Delete the scenario “${form.opened}”?`, el("p", {}, "Its runs stay."), "Delete"))) return;
  await form.delete();
  go("what-if");
}

/** @type {(form: Form, faults: Element) => HTMLElement} */
function actions(form, faults) {
  limits ??= new LimitFields();
  const own = limits;
  const attempt = (work) => () => requireSaved() && showIn(faults, work);

  async function solve() {
    const options = own.values();
    const scenario = await form.save();
    await startSolve({ scenario, against: form.parent, ...options }).catch((error) => {
      go("what-if", scenario);
      toast(`The scenario was saved, but not solved. ${error.message}`, true);
    });
  }
  async function save() {
    go("what-if", await form.save());
    toast("Saved.");
  }
  function discard() {
    const isStored = desk.scenarios.some(({ scenario }) => scenario === form.opened);
    form.discard();
    go("what-if", isStored ? form.opened : null);
  }
  return el(
    "div.row.fields.writes",
    {},
    own.fields(),
    button("Solve and compare", attempt(solve), ".primary"),
    button("Save", attempt(save)),
    button("Discard", discard),
    form.opened && button("Delete", () => remove(form)),
  );
}

/** @param {string} opened */
function scenarioList(opened) {
  const names = desk.scenarios.map(({ scenario }) => scenario).filter((scenario) => scenario !== "base");
  const links = names.map((name) => link(address("what-if", name), name === opened, name));
  return el("aside", {}, el("h3", {}, "Scenarios"), link(address("what-if"), !opened, "+ New scenario"), links);
}

export async function whatIf(screen, _signal, opened = "") {
  const form = await openForm(opened);
  const sentences = el("div.stack");
  const cells = el("div.stack");
  const faults = el("div.stack");
  const name = el("input", { value: form.name, maxLength: 200 });
  let pending;

  function changed() {
    name.placeholder = form.isComplete ? form.automaticName : "";
    clearTimeout(pending);
    pending = setTimeout(() => showIn(cells, () => changedCells(form, addSteps)), 200);
  }
  function addSteps(steps) {
    form.steps.push(...steps);
    draw();
  }
  function removeButton(step) {
    const made = button(
      "✕",
      () => {
        form.steps = form.steps.filter((other) => other !== step);
        draw();
      },
      ".quiet",
    );
    made.ariaLabel = "Remove this change";
    return form.steps.length > 1 && made;
  }
  function draw() {
    const drawn = form.steps.map((step, place) =>
      sentence(step, place ? "and the" : "What if the", changed, removeButton(step)),
    );
    fill(sentences, drawn);
    changed();
  }
  function buildOn(parent) {
    form.parent = parent;
    changed();
  }
  name.oninput = () => {
    form.name = name.value;
  };

  const parents = form.possibleParents.map((scenario) => [scenario, scenario]);
  const onTop = parents.length > 1 && field("On top of", select(parents, form.parent, buildOn));
  const another = button("+ And another change", () => addSteps([blankStep()]), ".quiet");
  const about = form.seen?.row.description ?? "A scenario tries a change, and leaves the tables as they are.";
  const card = el("div.card.stack", {}, sentences, el("div", {}, another));
  const controls = el("div.row.fields", {}, field("Name", name, ".grows.writes"), onTop, actions(form, faults));
  fill(
    screen,
    scenarioList(opened),
    el("main", {}, heading(opened || "What if…", about), card, controls, faults, cells),
  );
  draw();
}
