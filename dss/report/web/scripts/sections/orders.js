// Orders by fate, and the backlog.

import { chart, periodAxis } from "../charts.js";
import { INK, ORANGE, WARM } from "../colours.js";
import { periods } from "../data.js";
import { greatest, isSome, sum } from "../lists.js";
import { bars } from "../marks.js";

const FATE_COLOURS = { "on time": "#8cc4ea", late: ORANGE, "still open": "#7a3410", cancelled: INK };

export function drawOrders({ fates, backlog, unit }) {
  const met = fates.filter(([, counts]) => counts.some(isSome));
  const most = greatest(periods.map((_, index) => sum(met.map(([, counts]) => counts[index]))));
  chart("orders-fates", (width) => ({
    traces: bars(
      met,
      met.map(([fate]) => FATE_COLOURS[fate]),
    ),
    height: 240,
    xaxis: periodAxis(width),
    yaxis: { dtick: most < 6 ? 1 : undefined },
  }));
  chart("orders-backlog", (width) => ({ traces: bars(backlog, WARM, unit), height: 240, xaxis: periodAxis(width) }));
}
