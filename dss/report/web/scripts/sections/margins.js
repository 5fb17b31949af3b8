// Margins, and what one unit of a product costs.

import { find } from "../../../../web/dom.js";
import { whole, withDecimals } from "../../../../web/numbers.js";
import { chart } from "../charts.js";
import { BLUE, GREY, INK, ORANGE } from "../colours.js";
import { currency } from "../data.js";
import { bridge, rowBars } from "../marks.js";
import { pick, showPicker } from "../pickers.js";
import { table } from "../tables.js";

const COST_COLOURS = { Material: "#e69f00", Making: BLUE, Transport: "#56b4e9", Holding: GREY };

function builtUp({ steps, price, unit }, width) {
  let cost = 0;
  const rows = steps.map(([name, value, kind]) => {
    cost += value;
    return { name, value, base: cost - value, colour: COST_COLOURS[kind] };
  });
  rows.push({ name: unit ? `Cost per unit (${unit})` : "Cost per unit", value: cost, colour: INK, isTotal: true });
  if (price) {
    rows.push({ name: "Margin", value: price - cost, base: cost, colour: price < cost ? ORANGE : "#009e73" });
    rows.push({ name: "Price", value: price, colour: INK, isTotal: true });
  }
  const key = Object.entries(COST_COLOURS).filter(([kind]) => steps.some((step) => step[2] === kind));
  const digits = Math.min(Math.max(3 - Math.floor(Math.log10(Math.abs(cost) || 1)), 2), 8);
  const format = withDecimals(digits);
  return { ...rowBars(rows, width, { unit: currency, nameLength: 40, rowSize: 26, format }), key };
}

export function drawMargins({ groups, to_profit, products, is_priced }) {
  showPicker("margins-by", groups.length > 1);
  pick("margins-by", groups, ({ bars: drawn, count, list }) => {
    const rows = drawn.map(([name, value]) => ({
      name,
      value: is_priced ? value : -value,
      colour: value < 0 ? ORANGE : BLUE,
    }));
    const part = count > rows.length ? `the ${rows.length} largest gains and losses of ${whole(count)}` : "";
    find("figure:has(#margins-bars) figcaption p").textContent = [currency, part].filter(Boolean).join(", ");
    chart("margins-bars", (width) => rowBars(rows, width, { unit: currency, rowSize: 26 }));
    table("margins-list", list);
  });
  chart("margins-profit", (width) => bridge(to_profit, "Profit", width));
  pick("margins-product", products, (product) => chart("margins-steps", (width) => builtUp(product, width)));
}
