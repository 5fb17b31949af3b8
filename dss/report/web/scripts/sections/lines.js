// Each line's sequence of groups and changeovers.

import { chart } from "../charts.js";
import { INK } from "../colours.js";
import { periods } from "../data.js";
import { gantt } from "../gantt.js";

// Each period is a shift of its own here, so that a rule marks where it ends.
export function drawLines({ bars }) {
  chart("lines-groups", (width) => gantt(bars, Object.keys(periods), width, { Changeover: INK }, 70));
}
