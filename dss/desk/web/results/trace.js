// What is behind a delivery, and who depends on a facility or a supplier.

import { el } from "../../../web/dom.js";
import { percent, withUnit } from "../../../web/numbers.js";
import { button, go, listing, nameInput, select, showIn } from "../common/parts.js";
import { call, desk } from "../common/server.js";
import { capital, periodName, periodRuns, rowName } from "../common/words.js";

// Each: the question, and the table and column that list its names.
const KINDS = {
  sale: ["What is behind the sale of", "materials", "material"],
  order: ["What is behind the order", "orders", "order_id"],
  facility: ["Who depends on the facility", "facilities", "facility"],
  supplier: ["Who depends on the supplier", "purchases", "supplier"],
};
const CUTS = {
  small: "small shares not followed",
  by_product: "a by-product",
  loop: "goes round again",
  limit: "too large to follow",
};
const AVERAGES =
  "Quantities and costs are averages. Goods from several sources mix in stock, so each use takes its share of every " +
  "source. A line's cost includes all the steps before it.";

function branch(own, { times, currency }, depth) {
  const { description, material, quantity, unit, unit_cost: each } = own;
  const periods = own.periods.map(({ period }) => period);
  const ofWhat = material && !description.includes(material) ? ` of ${material}` : "";
  const facts = [
    quantity != null && withUnit(quantity, unit) + ofWhat,
    each && `${withUnit(each * quantity, currency)}, on average ${withUnit(each, currency)} each`,
    periodRuns(times, periods),
    CUTS[own.cut],
  ];
  const line = [capital(description), el("span.soft", {}, ["", ...facts.filter(Boolean)].join(" · "))];
  const below = own.branches.map((next) => branch(next, { times, currency }, depth + 1));
  if (!below.length) return el("li", {}, line);
  return el("li", {}, el("details", { open: depth < 3 }, el("summary", {}, line), el("ul", {}, below)));
}

function traced({ headline, root, dependents }, run) {
  const line = (row) => [
    row.order_id ? `Order ${row.order_id}` : rowName(desk.table.sales, row),
    periodRuns(run.times, row.periods),
    row.quantity,
    percent(row.share),
    row.revenue,
  ];
  return [
    el("h2", {}, headline),
    root && el("p.soft", {}, AVERAGES),
    root && el("ul.tree", {}, branch(root, run, 0)),
    dependents.length > 0 &&
      listing(["Depends on it", "In", "Quantity#", "Share of it#", "Revenue#"], dependents.map(line)),
  ];
}

export function trace(run, kind = "sale", name = "", period = "", site = undefined, customer = undefined) {
  function clearName() {
    which.value = "";
  }
  const what = select(
    Object.entries(KINDS).map(([each, [words]]) => [each, words]),
    kind,
    clearName,
    "Question",
  );
  const [which, names] = nameInput({ value: name, ariaLabel: "Name", placeholder: "name" }, () => ({
    table: KINDS[what.value][1],
    column: KINDS[what.value][2],
  }));
  const when = select(
    [["", "all periods"], ...run.times.map(({ period }) => [period, periodName(run.times, period)])],
    period,
    null,
    "Period",
  );
  const ask = () =>
    go(
      "results",
      run.row.run_id,
      "trace",
      what.value,
      which.value,
      when.value,
      ...(what.value === kind && which.value === name ? [site, customer] : []),
    );
  const answer = el("div.stack.scrolls");
  const question = { run: run.row.run_id, kind, name, period: Number(period) || null, site, customer };
  which.addEventListener("keydown", ({ key }) => key === "Enter" && ask());
  if (name) showIn(answer, async () => traced(await call("trace", question), run), "Tracing…");
  return [el("div.row", {}, what, which, names, "in", when, button("Trace", ask, ".primary")), answer];
}
