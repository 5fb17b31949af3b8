// What all charts share: axes, the key, and redrawing when the width changes.

import { el, find } from "../../../web/dom.js";
import { GREY, INK, RULE, SOFT } from "./colours.js";
import { periods } from "./data.js";
import { greatest } from "./lists.js";
import { clipped, literal, wrapped } from "./text.js";

const FONT = { family: getComputedStyle(document.body).fontFamily, size: 12, color: SOFT };
const AXIS = {
  automargin: true,
  ticks: "",
  ticklabelstandoff: 5,
  fixedrange: true,
  gridcolor: RULE,
  zerolinecolor: GREY,
  exponentformat: "B",
};
// Stands in for an axis title, which Plotly lets slip into the ticks under a heat map.
const CAPTION = { xref: "paper", yref: "paper", x: 0.5, y: 0, yanchor: "top", yshift: -23, showarrow: false };
const drawings = new Map();

// A legend in HTML wraps at any width, and takes no room from the chart.
function showKey(target, entries, scrolls) {
  const key = target.parentElement.previousElementSibling;
  if (!key?.matches(".key")) return;
  const swatch = ([name, colour, line = ""]) => el("span", { className: line, style: `--colour: ${colour}` }, name);
  key.replaceChildren(...entries.map(swatch), ...(scrolls ? [el("em", {}, "Scroll sideways for more →")] : []));
}

const keyEntry = ({ name, marker, line }) => (line ? [name, line.color, line.dash ?? "solid"] : [name, marker.color]);

/**
 * @param {any} place An element, or its id.
 * @param {(width: number) => Record<string, any>} describe Gives the `traces` and the layout.
 *   A `minWidth` in it makes a chart scroll where it would be crushed.
 */
export function chart(place, describe) {
  const target = typeof place === "string" ? document.getElementById(place) : place;
  if (!target) return; // the page leaves out a chart that has no data
  drawings.set(target, describe);
  const room = target.parentElement.clientWidth;
  const { traces, key, minWidth = 0, xaxis, yaxis, annotations = [], ...layout } = describe(room);
  const usual = {
    width: Math.max(room, minWidth),
    height: 280,
    font: FONT,
    margin: { l: 4, r: 8, t: 8, b: 44 },
    barmode: "relative",
    bargap: periods.length > 60 ? 0.1 : 0.25,
    dragmode: false,
    hovermode: "closest",
    hoverlabel: { bgcolor: "#fff", bordercolor: GREY, font: { ...FONT, color: INK }, align: "left" },
    showlegend: false,
    annotations: xaxis?.caption ? [...annotations, { ...CAPTION, text: xaxis.caption }] : annotations,
    xaxis: { ...AXIS, ...xaxis },
    yaxis: { ...AXIS, separatethousands: true, ...yaxis },
  };
  showKey(target, key ?? traces.filter((trace) => trace.name).map(keyEntry), minWidth > room);
  const drawn = traces.map((trace) => ({ hoverinfo: "text", ...trace, name: literal(trace.name ?? "") }));
  Plotly.newPlot(target, drawn, { ...usual, ...layout }, { displayModeBar: false, showTips: false });
}

export function redrawAll() {
  for (const [target, describe] of drawings) {
    if (target.isConnected && target.offsetParent) chart(target, describe);
  }
}

export function showChart(id, isShown) {
  find(`figure:has(#${id})`).hidden = !isShown;
}

// Ticks for positions 1, 2, ... with these labels: as many as fit side by side.
export function labelAxis(labels, width) {
  const longest = Math.min(greatest(labels.map((label) => label.length)), 16);
  const needed = (labels.length * (longest * 7 + 12)) / Math.max(width - 70, 60);
  const step = [1, 2, 3, 5, 10, 20, 50, 100].find((each) => each >= needed) ?? Math.ceil(needed);
  const tickvals = labels.map((_, index) => index + 1).filter((at) => (step % 5 ? at - 1 : at) % step === 0);
  const ticktext = tickvals.map((at) => clipped(labels[at - 1], 16));
  return { tickvals, ticktext, tickangle: 0, range: [0.5, labels.length + 0.5], showgrid: false, zeroline: false };
}

export function periodAxis(width, labels = periods) {
  return { ...labelAxis(labels, width), caption: labels[0] === "1" ? "Period" : undefined };
}

// One row for each name, the first at the top.
export function rowAxis(names, most) {
  return {
    tickvals: names.map((_, row) => row),
    ticktext: names.map((name) => wrapped(name, most)),
    tickfont: { color: INK },
    range: [names.length - 0.5, -0.5],
    showgrid: false,
    zeroline: false,
  };
}

export const rowHeight = ({ ticktext }, least) =>
  Math.max(least, 6 + 15 * greatest(ticktext.map((text) => text.split("<br>").length)));
