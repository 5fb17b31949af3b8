// Who goes short or waits, and why.

import { address, button, el, listing, showIn } from "./parts.js";
import { call, desk } from "./server.js";
import { counted, figure, periodName, rowName, spaced } from "./words.js";

function why(title, name, question) {
  return button("Why?", () => {
    const answer = el("div.stack");
    const dialog = el("dialog", { onclose: () => dialog.remove() },
      el("div.stack", {}, el("h2", {}, title), answer, el("div.row", {}, button("Close", () => dialog.close(), ".push"))));
    document.body.append(dialog);
    dialog.showModal();
    showIn(answer, async () => {
      const { headline, findings, notes } = await call(name, question);
      return [el("p", {}, el("b", {}, headline)), findings.map((finding) => el("p", {}, finding)), notes.map((note) => el("small", {}, note))];
    }, "Finding out. This may solve again, for a minute or so…");
  });
}

export async function service({ row: { run_id: run }, times, currency }) {
  const { sales, sale_count, orders, order_count } = await call("shortages", { run });
  const actions = (ask, ...traced) => el("span.row.actions", {}, ask, el("a.button", { href: address("results", run, "trace", ...traced) }, "Trace"));
  const more = (count, shown) => count > shown.length && el("small", {}, `and ${figure(count - shown.length)} more, under Tables`);
  const sale = ({ material, site, customer, ...own }) => {
    const name = rowName(desk.table.sales, { material, site, customer });
    const ask = why(name, "explain_sale", { run, material, site, customer });
    return [name, own.demand, own.unserved, own.served_late, `${figure(Math.floor(1e4 * own.fill_rate + 1e-6) / 100)}%`, own.unserved_value, actions(ask, "sale", material, "", site, customer)];
  };
  const order = ({ order_id: id, ...own }) => [
    id, spaced(own.status), own.quantity, own.delivered, own.completed_period ? periodName(times, own.completed_period) : "",
    actions(why(`Order ${id}`, "explain_order", { run, order: id }), "order", id),
  ];
  if (!sale_count && !order_count) return el("p", {}, "All demand is served, and on time.");
  return el("div.stack.scrolls", {},
    sale_count > 0 && [
      el("h2", {}, `${counted(sale_count, "sale")} short or late`),
      listing(["Sale", "Demand#", "Unserved#", "Late#", "Fill rate#", `Missed${currency ? `, ${currency}` : ""}#`, "#"], sales.map(sale)),
      more(sale_count, sales),
    ],
    order_count > 0 && [
      el("h2", {}, `${counted(order_count, "order")} not on time`),
      listing(["Order", "Status", "Ordered#", "Delivered#", "Complete in", "#"], orders.map(order)),
      more(order_count, orders),
    ]);
}
