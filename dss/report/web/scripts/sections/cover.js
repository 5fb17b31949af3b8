// Stock against the cover that it needs.

import { chart, periodAxis } from "../charts.js";
import { COOL, ORANGE } from "../colours.js";
import { bars, limitLine } from "../marks.js";
import { pick } from "../pickers.js";
import { clipped } from "../text.js";

export function drawCover({ each }) {
  pick(
    "cover-stock",
    each.map((one) => [one.name, one]),
    ({ stock, needed, unit }) =>
      chart("cover-chart", (width) => ({
        traces: [
          ...bars([["Stock", stock]], [COOL[1]], unit),
          ...limitLine("Cover needed", needed, unit, { color: ORANGE }),
        ],
        height: 250,
        xaxis: periodAxis(width),
        yaxis: { rangemode: "tozero", ticksuffix: unit ? ` ${clipped(unit, 10)}` : "" },
      })),
  );
}
