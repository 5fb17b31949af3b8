// What is behind a delivery, and who depends on a facility or a supplier.

import { button, el, go, listing, nameInput, select, showIn } from "./parts.js";
import { call, desk } from "./server.js";
import { capital, figure, periodName, periodRuns, rowName } from "./words.js";

// Each: the question, and the table and column that list its names.
const KINDS = {
  sale: ["What is behind the sale of", "sales", "material"],
  order: ["What is behind the order", "orders", "order_id"],
  facility: ["Who depends on the facility", "facilities", "facility"],
  supplier: ["Who depends on the supplier", "purchases", "supplier"],
};
const CUTS = { small: "small shares not followed", by_product: "a by-product", loop: "goes round again", limit: "too large to follow" };

function branch(own, run, depth) {
  const facts = [
    own.quantity != null && [figure(own.quantity), own.unit, own.material && !own.description.includes(own.material) && `of ${own.material}`].filter(Boolean).join(" "),
    own.periods.length > 0 && periodRuns(run.times, own.periods.map(({ period }) => period)),
    own.unit_cost && `${figure(own.unit_cost)} ${run.currency ?? ""} each`,
    CUTS[own.cut],
  ];
  const line = [capital(own.description), el("span.soft", {}, facts.filter(Boolean).map((fact) => ` · ${fact}`))];
  const below = own.branches.map((each) => branch(each, run, depth + 1));
  return el("li", {}, below.length ? el("details", { open: depth < 3 }, el("summary", {}, line), el("ul", {}, below)) : line);
}

function traced({ headline, root, dependents }, run) {
  const line = (row) => [
    row.order_id ? `Order ${row.order_id}` : rowName(desk.table.sales, row), periodRuns(run.times, row.periods), row.quantity, `${figure(100 * row.share)}%`, row.revenue,
  ];
  return [
    el("h2", {}, headline),
    root && el("ul.tree", {}, branch(root, run, 0)),
    dependents.length > 0 && listing(["Depends on it", "In", "Quantity#", "Share of it#", "Revenue#"], dependents.map(line)),
  ];
}

export function trace(run, kind = "sale", name = "", period = "", site, customer) {
  const what = select(Object.entries(KINDS).map(([each, [words]]) => [each, words]), kind, () => (which.value = ""), "Question");
  const [which, names] = nameInput({ value: name, ariaLabel: "Name", placeholder: "name" }, () => ({ table: KINDS[what.value][1], column: KINDS[what.value][2] }));
  const when = select([["", "all periods"], ...run.times.map(({ period }) => [period, periodName(run.times, period)])], period, null, "Period");
  const ask = () => go("results", run.row.run_id, "trace", what.value, which.value, when.value, ...(what.value === kind && which.value === name ? [site, customer] : []));
  const answer = el("div.stack.scrolls");
  const question = { run: run.row.run_id, kind, name, period: Number(period) || null, site, customer };
  which.onkeydown = ({ key }) => key === "Enter" && ask();
  if (name) showIn(answer, async () => traced(await call("trace", question), run), "Tracing…");
  return [el("div.row", {}, what, which, names, "in", when, button("Trace", ask, ".primary")), answer];
}
