// Two runs side by side.

import { chart, periodAxis } from "../charts.js";
import { BLUE, ORANGE } from "../colours.js";
import { bridge, line } from "../marks.js";
import { pick } from "../pickers.js";

export function drawComparison({ has_plans, names, steps, curves, periods: labels }) {
  if (!has_plans) return;
  chart("comparison-bridge", (width) => bridge(steps, "Profit", width, true));
  pick(
    "comparison-curve",
    curves.map(([name, ...both]) => [name, both]),
    ([own, other]) =>
      chart("comparison-curves", (width) => ({
        traces: [
          line(names[0], own, "", { color: BLUE, width: 2.5 }, labels),
          line(names[1], other, "", { color: ORANGE, dash: "dash" }, labels),
        ],
        xaxis: periodAxis(width, labels),
        yaxis: { rangemode: "tozero" },
      })),
  );
}
