// Draws the sections that the report has, and keeps the charts as wide as the window or the paper.

import { find } from "../../../web/dom.js";
import { redrawAll } from "./charts.js";
import { report } from "./data.js";
import { drawBlends } from "./sections/blends.js";
import { drawBottlenecks, drawCapacity } from "./sections/capacity.js";
import { drawComparison } from "./sections/comparison.js";
import { drawCover } from "./sections/cover.js";
import { drawFlows } from "./sections/flows.js";
import { drawFreshness } from "./sections/freshness.js";
import { drawLines } from "./sections/lines.js";
import { drawMargins } from "./sections/margins.js";
import { drawMaterials } from "./sections/materials.js";
import { drawMeasures, drawMoney } from "./sections/money.js";
import { drawNetwork } from "./sections/network.js";
import { drawOrders } from "./sections/orders.js";
import { drawSchedule } from "./sections/schedule.js";
import { drawService } from "./sections/service.js";
import { drawSweep } from "./sections/sweep.js";
import { drawWork } from "./sections/work.js";
import { table } from "./tables.js";

const SECTIONS = {
  blends: drawBlends,
  bottlenecks: drawBottlenecks,
  capacity: drawCapacity,
  comparison: drawComparison,
  cover: drawCover,
  flows: drawFlows,
  freshness: drawFreshness,
  lines: drawLines,
  margins: drawMargins,
  materials: drawMaterials,
  measures: drawMeasures,
  money: drawMoney,
  network: drawNetwork,
  orders: drawOrders,
  schedule: drawSchedule,
  service: drawService,
  sweep: drawSweep,
  work: drawWork,
};

for (const { id } of document.querySelectorAll(".listing")) {
  const [section, field] = id.split("-");
  if (report[section][field]) table(id, report[section][field]);
}
for (const { id } of document.querySelectorAll("section")) SECTIONS[id]?.(report[id]);

const sheet = find("main");
let drawnWidth = sheet.clientWidth;
let pendingFit;

function fit() {
  if (sheet.clientWidth === drawnWidth) return;
  drawnWidth = sheet.clientWidth;
  redrawAll();
}

function useLayout(isPaper) {
  document.body.classList.toggle("paper", isPaper);
  fit();
}

addEventListener("resize", () => {
  clearTimeout(pendingFit);
  pendingFit = setTimeout(fit, 150);
});
addEventListener("beforeprint", () => useLayout(true));
addEventListener("afterprint", () => useLayout(false));
document.body.dataset.state = "drawn";
