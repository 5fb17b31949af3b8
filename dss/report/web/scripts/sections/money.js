// Money, and the planner's own measures.

import { chart, periodAxis } from "../charts.js";
import { BLUE, COOL, INK, ORANGE, WARM } from "../colours.js";
import { currency, periods } from "../data.js";
import { sum } from "../lists.js";
import { bars, bridge, limitLine, line } from "../marks.js";
import { pick } from "../pickers.js";
import { amountOf } from "../text.js";

export function drawMoney({ revenue, cost, drawn }) {
  // A plan without revenue is about its cost, which reads better upwards.
  const sign = revenue.length ? 1 : -1;
  const steps = [...revenue, ...cost].map(([name, values]) => [
    name,
    sign * sum(values),
    sum(values) > 0 ? BLUE : ORANGE,
  ]);
  chart("money-bridge", (width) => bridge(steps, revenue.length ? "Profit" : "Total cost", width));

  const profit = periods.map((_, index) => sum([...revenue, ...cost].map(([, values]) => values[index])));
  const costs = drawn.map(([name, values]) => [name, values.map((value) => -value)]);
  chart("money-periods", (width) => ({
    traces: [
      ...bars(revenue, COOL, currency),
      ...bars(costs, WARM, currency, -sign),
      ...(revenue.length ? [line("Profit", profit, currency, { color: INK })] : []),
    ],
    height: 290,
    xaxis: periodAxis(width),
  }));
}

export function drawMeasures({ each }) {
  const choices = each.map((measure) => [measure.name, measure]);
  pick("measures-measure", choices, ({ unit, values, actual, min, max }) =>
    chart("measures-values", (width) => ({
      traces: [
        ...bars([[`Plan, ${amountOf(sum(values), unit)} in all`, values]], COOL, unit),
        ...limitLine("Maximum", max, unit, { color: ORANGE }),
        ...limitLine("Minimum", min, unit, { color: ORANGE, dash: "dot" }),
        ...(actual.some((value) => value != null) ? [line("Actual", actual, unit, { color: INK })] : []),
      ],
      height: 260,
      xaxis: periodAxis(width),
    })),
  );
}
