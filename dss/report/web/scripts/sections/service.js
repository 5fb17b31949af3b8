// Who goes short.

import { chart, periodAxis } from "../charts.js";
import { WARM } from "../colours.js";
import { currency } from "../data.js";
import { bars } from "../marks.js";
import { pick, showPicker } from "../pickers.js";
import { table } from "../tables.js";

export function drawService({ groups, missed }) {
  chart("service-missed", (width) => ({ traces: bars(missed, WARM, currency), height: 220, xaxis: periodAxis(width) }));
  if (!groups.length) return;
  showPicker("service-by", groups.length > 1);
  pick("service-by", groups, (list) => table("service-list", list));
}
