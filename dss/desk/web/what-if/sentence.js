// One step of a scenario as a sentence: what, which, how much, when. It edits a row of scenario_changes in place.

import { el, fill } from "../../../web/dom.js";
import { exact } from "../../../web/numbers.js";
import { nameInput, select } from "../common/parts.js";
import { columnIn, desk, isNumeric } from "../common/server.js";
import { NumberField } from "../common/typed-numbers.js";
import { periodName, spaced } from "../common/words.js";

const USUAL = {
  "facilities.max_capacity": "capacity",
  "facilities.vendor_max": "overtime",
  "sales.max_qty": "demand",
  "sales.price": "selling price",
  "purchases.price": "purchase price",
  "purchases.max_qty": "supply",
  "activities.rate": "production rate",
  "activities.cost": "production cost",
  "arcs.lead_time": "lead time",
  "arcs.cost": "transport cost",
  "arcs.max_qty": "transport capacity",
  "stocks.safety_stock": "safety stock",
  "orders.quantity": "ordered quantity",
  "receipts.delay": "delay of receipts",
};
const JOINS = {
  site: "at",
  supplier: "from",
  customer: "to",
  origin: "from",
  destination: "to",
  mode: "by",
  to_material: "into",
  family: "in",
  activity: "for",
  from_group: "from",
  to_group: "to",
  resource: "using",
  calendar: "on",
  component: "using",
  operation_no: "in",
};
const tidy = (number) => Number(number.toPrecision(12));
/** @type {Record<string, any[]>} Its words, the operation, and the way from the typed amount to the stored value and back. */
const HOW = {
  set: ["set to", "set", (amount) => amount, (value) => value],
  up: ["raised by %", "scale", (amount) => tidy(1 + amount / 100), (value) => tidy(100 * value - 100)],
  down: ["cut by %", "scale", (amount) => tidy(1 - amount / 100), (value) => tidy(100 - 100 * value)],
  more: ["raised by", "add", (amount) => amount, (value) => value],
  less: ["cut by", "add", (amount) => -amount, (value) => -value],
  empty: ["left empty", "set"],
};

// A scenario also reaches the rows that are worked out from master data, where the table itself may have none.
const MASTER_DATA = { sales: ["forecasts"], activities: ["boms", "routings"] };
const isInUse = (name) => [name, ...(MASTER_DATA[name] ?? [])].some((each) => desk.table[each].rows > 0);

const whatOf = (step) => `${step.table_name}.${step.column_name}`;
const columnOf = (step) => columnIn(step.table_name, step.column_name);
const hasPeriods = (step) => (columnOf(step)?.by_period || step.table_name === "receipts") && desk.times.length > 0;

function howOf({ operation, value }) {
  if (operation === "set") return value === null ? "empty" : "set";
  return operation === "scale" ? (value < 1 ? "down" : "up") : value < 0 ? "less" : "more";
}

// A step's value is undefined until an amount is typed; null means what NULL does in its column.
export function blankStep() {
  const [table_name, column_name] = (
    Object.keys(USUAL).find((what) => isInUse(what.split(".")[0])) ?? "sales.price"
  ).split(".");
  return { table_name, column_name, operation: "set" };
}

export function inWords(step) {
  const which = (desk.table[step.table_name]?.selectors ?? [])
    .map((name) => step[name])
    .filter(Boolean)
    .join(", ");
  const [words, , , amountOf] = HOW[howOf(step)];
  const amount =
    amountOf && step.value !== undefined
      ? ` ${exact(amountOf(step.value))}${step.operation === "scale" ? "%" : ""}`
      : "";
  const from = periodName(desk.times, step.from_period ?? 1);
  const to = periodName(desk.times, step.to_period ?? desk.times.length);
  const when = step.from_period > 1 || step.to_period ? (from === to ? ` in ${from}` : ` from ${from} to ${to}`) : "";
  return `${USUAL[whatOf(step)] ?? spaced(`${step.table_name} ${step.column_name}`)}${which && ` of ${which}`} ${words.replace(" %", "")}${amount}${when}`;
}

function whatChoices(step) {
  const tables = desk.tables.filter(
    (table) => table.selectors && table.name !== "times" && (isInUse(table.name) || table.name === step.table_name),
  );
  const usual = Object.entries(USUAL).filter(([what]) => tables.some(({ name }) => what.startsWith(`${name}.`)));
  const others = ({ name: table, columns }) =>
    columns
      .filter((column) => isNumeric(column) && !column.key && !USUAL[`${table}.${column.name}`])
      .map(({ name }) => [`${table}.${name}`, spaced(`${name} of ${table}`)]);
  return [["Most asked", usual], ...tables.map((table) => [table.name, others(table)]).filter(([, own]) => own.length)];
}

/** Whether the tables give the planner anything to choose with this selector. */
function hasChoice(name) {
  if (name === "calendar") return desk.table.calendars.rows > 0;
  return !["site", "supplier", "customer"].includes(name) || desk.table[`${name}s`].rows > 1;
}

function which(step, changed) {
  const table = step.table_name;
  const rank = (name) => (name in JOINS ? (name === "family" ? 1 : 2) : 0);
  const selectors = desk.table[table]?.selectors ?? [];
  const names = selectors.filter((name) => step[name] || hasChoice(name)).sort((a, b) => rank(a) - rank(b));

  function sourceOf(name) {
    if (!columnIn(table, name)) return { table: name === "family" ? "materials" : "sites", column: name };
    const home = columnIn(table, name)?.names_from;
    if (home && !desk.table[table].rows) return { table: home[0], column: home[1] };
    const given = names.filter((other) => other !== name && step[other] && columnIn(table, other)?.kind === "name");
    return { table, column: name, where: Object.fromEntries(given.map((other) => [other, step[other]])) };
  }
  return names.map((name) => {
    const isNumber = columnIn(table, name)?.kind === "whole";
    const typed = (text) => (isNumber && /^\d+$/.test(text) ? Number(text) : text || null);
    const oninput = ({ target }) => changed({ [name]: typed(target.value) });
    const title = spaced(name.replace(/_(id|no)$/, ""));
    const properties = { value: step[name] ?? "", placeholder: `any ${title}`, ariaLabel: title, oninput };
    return el("span", {}, JOINS[name] ?? "of", nameInput(properties, isNumber ? undefined : () => sourceOf(name)));
  });
}

function howMuch(step, changed) {
  let how = howOf(step);
  const numberField = (value, ariaLabel) =>
    new NumberField(value == null ? null : HOW[how][3](value), { placeholder: "amount", ariaLabel }, update);
  const amount = numberField(step.value, "amount");
  const end = numberField(step.end_value, "amount at the end");
  const unit = el("span.soft");
  const fault = el("small.loss", { role: "alert" });
  const ramp = el("span", { hidden: step.end_value == null }, "moving to", end.input);
  function draw() {
    const isEmpty = how === "empty";
    amount.input.hidden = isEmpty;
    unit.textContent = isEmpty ? `(${columnOf(step)?.null_means})` : HOW[how][1] === "scale" ? "%" : "";
    fault.textContent = isEmpty ? "" : amount.fault || end.fault;
  }
  function update() {
    const [, operation, stored] = HOW[how];
    const read = ({ value }) => (value === undefined ? undefined : stored(value));
    draw();
    if (how === "empty") changed({ operation, value: null, end_value: null });
    else changed({ operation, value: end.fault ? undefined : read(amount), end_value: read(end) ?? null });
  }
  function choose(chosen) {
    how = chosen;
    update();
  }
  draw();
  const choices = Object.entries(HOW).map(([name, [words]]) => [name, words.replace("by %", "by a share of")]);
  return [el("span", {}, "is", select(choices, how, choose, "how"), amount.input, unit), ramp, fault];
}

function when(step, changed) {
  const periods = desk.times.map(({ period }) => [period, periodName(desk.times, period)]);
  const to = select(
    [...periods, ["", "the end"]],
    step.to_period ?? "",
    (period) => changed({ to_period: Number(period) || null }),
    "to",
  );
  const from = select(
    periods,
    step.from_period ?? 1,
    (period) => {
      if (step.to_period && step.to_period < Number(period)) {
        to.value = period;
        step.to_period = Number(period);
      }
      changed({ from_period: Number(period) });
    },
    "from",
  );
  return el("span", {}, "from", from, "to", to);
}

export function sentence(step, opening, onchange, remove) {
  const made = el("div.sentence");
  function changed(values) {
    Object.assign(step, values);
    onchange();
  }
  function choose(what) {
    const [table_name, column_name] = what.split(".");
    for (const name of desk.table[step.table_name]?.selectors ?? []) {
      if (!desk.table[table_name].selectors?.includes(name)) step[name] = null;
    }
    Object.assign(step, { table_name, column_name });
    changed(hasPeriods(step) ? {} : { from_period: null, to_period: null, end_value: null });
    draw();
  }
  function draw() {
    const what = Object.assign(select(whatChoices(step), whatOf(step), choose, "what"), {
      title: columnOf(step)?.description ?? "",
    });
    fill(
      made,
      el("span", {}, opening, what),
      which(step, changed),
      howMuch(step, changed),
      hasPeriods(step) && when(step, changed),
      remove,
    );
  }
  draw();
  return made;
}
