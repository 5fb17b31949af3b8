// Gantt charts.

import { periodAxis, rowAxis, rowHeight } from "./charts.js";
import { DISTINCT, inkOn, SOFT } from "./colours.js";
import { periods } from "./data.js";
import { byName, unique } from "./lists.js";
import { clipped, hover, periodName } from "./text.js";

// `colours` fixes those of some kinds, and `least` is the width that a period needs.
export function gantt(jobs, shifts, width, colours = {}, least = 22) {
  const lanes = unique(jobs.map((job) => job.lane)).sort(byName);
  const kinds = unique(jobs.map((job) => job.kind)).sort(byName);
  const minWidth = Math.min(120 + least * periods.length, 45 * least);
  const perPeriod = (Math.max(width, minWidth) - 120) / periods.length;
  const free = kinds.filter((kind) => !Object.hasOwn(colours, kind));
  const when = (job) =>
    job.period == null ? `${periodName(job.start - 1)}, for ${job.length}` : periodName(job.period);
  const traces = kinds.map((kind) => {
    const own = jobs.filter((job) => job.kind === kind);
    const colour = free.includes(kind) ? DISTINCT[free.indexOf(kind) % DISTINCT.length] : colours[kind];
    const room = (job) => Math.floor((Math.min(job.length, periods.length + 1 - job.start) * perPeriod - 6) / 6.5);
    return {
      type: "bar",
      orientation: "h",
      name: free.length <= DISTINCT.length && kind,
      y: own.map((job) => lanes.indexOf(job.lane)),
      base: own.map((job) => job.start - 0.5),
      x: own.map((job) => job.length),
      text: own.map((job) => (room(job) >= Math.min(job.label.length, 5) ? clipped(job.label, room(job)) : "")),
      textposition: "inside",
      insidetextanchor: "start",
      textangle: 0,
      textfont: { size: 11, color: inkOn(colour) },
      hovertext: own.map((job) => hover(`${job.lane}: ${kind}`, when(job), ...job.lines)),
      marker: { color: colour, line: { color: "#fff", width: 1.5 } },
    };
  });
  const changes = shifts.flatMap((shift, index) => (index && shift !== shifts[index - 1] ? [index + 0.5] : []));
  const yaxis = { ...rowAxis(lanes, 24), showgrid: true };
  const rule = { type: "line", yref: "paper", y0: 0, y1: 1, line: { color: SOFT, width: 1, dash: "dot" } };
  return {
    traces,
    minWidth,
    height: 56 + lanes.length * rowHeight(yaxis, 28),
    barmode: "overlay",
    bargap: 0.2,
    shapes: changes.map((at) => ({ ...rule, x0: at, x1: at })),
    xaxis: periodAxis(Math.max(width, minWidth) - 60),
    yaxis,
  };
}
