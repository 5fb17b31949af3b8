// Who goes short or waits, and why.

import { el } from "../../../web/dom.js";
import { counted, figure, percent } from "../../../web/numbers.js";
import { address, asked, button, listing, showIn } from "../common/parts.js";
import { call, desk } from "../common/server.js";
import { periodName, rowName, spaced } from "../common/words.js";

function why(title, name, question) {
  async function explained() {
    const { headline, findings, notes } = await call(name, question);
    return [
      el("p", {}, el("b", {}, headline)),
      findings.map((finding) => el("p", {}, finding)),
      notes.map((note) => el("small", {}, note)),
    ];
  }
  return button("Why?", () => {
    const answer = el("div.stack");
    asked(title, answer, [], "Close");
    showIn(answer, explained, "Finding out. This may solve again, for a minute or so…");
  });
}

export async function service({ row: { run_id: run }, times, currency }) {
  const { sales, sale_count, orders, order_count } = await call("shortages", { run });
  const actions = (ask, ...traced) =>
    el("span.row.actions", {}, ask, el("a.button", { href: address("results", run, "trace", ...traced) }, "Trace"));
  const more = (count, shown) =>
    count > shown.length && el("small", {}, `and ${figure(count - shown.length)} more, under Tables`);
  const forOrder = (id) => actions(why(`Order ${id}`, "explain_order", { run, order: id }), "order", id);
  const sale = ({ material, site, customer, order_id: id, ...own }) => {
    const name = rowName(desk.table.sales, { material, site, customer });
    const ask = why(name, "explain_sale", { run, material, site, customer });
    const buttons = id == null ? actions(ask, "sale", material, "", site, customer) : forOrder(id);
    return [name, own.demand, own.unserved, own.served_late, percent(own.fill_rate), own.unserved_value, buttons];
  };
  const order = ({ order_id: id, ...own }) => [
    id,
    spaced(own.status),
    own.quantity,
    own.delivered,
    own.completed_period ? periodName(times, own.completed_period) : "",
    forOrder(id),
  ];
  if (!sale_count && !order_count) return el("p", {}, "All demand is served, and on time.");
  return el(
    "div.stack.scrolls",
    {},
    sale_count > 0 && [
      el("h2", {}, `${counted(sale_count, "sale")} short or late`),
      listing(
        ["Sale", "Demand#", "Unserved#", "Late#", "Fill rate#", `Missed${currency ? `, ${currency}` : ""}#`, "#"],
        sales.map(sale),
      ),
      more(sale_count, sales),
    ],
    order_count > 0 && [
      el("h2", {}, `${counted(order_count, "order")} not on time`),
      listing(["Order", "Status", "Ordered#", "Delivered#", "Complete in", "#"], orders.map(order)),
      more(order_count, orders),
    ],
  );
}
