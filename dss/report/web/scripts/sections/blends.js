// A blend's mix, and one small chart for each constituent.

import { byId, el } from "../../../../web/dom.js";
import { percent } from "../../../../web/numbers.js";
import { chart, periodAxis } from "../charts.js";
import { BLUE, DISTINCT, GREY, INK, inkOn, ORANGE } from "../colours.js";
import { periods, worthUnit } from "../data.js";
import { greatest, isSome, smallest, sum, unique } from "../lists.js";
import { bars, limitLine } from "../marks.js";
import { pick } from "../pickers.js";
import { amountOf, clipped, hover, periodName } from "../text.js";

function mixChart(mix, width) {
  const totals = periods.map((_, index) => sum(mix.map(([, amounts]) => amounts[index])));
  const traces = bars(mix, DISTINCT).map((trace, place) => {
    const [name, amounts] = mix[place];
    const y = amounts.map((amount, index) => (isSome(totals[index]) ? amount / totals[index] : null));
    const said = (share, index) => `${percent(share)}: ${amountOf(amounts[index])} of ${amountOf(totals[index])}`;
    const hovertext = y.map((share, index) => hover(name, periodName(index), said(share, index)));
    const text = y.map((share) => (share > 0.07 && width / periods.length > 55 ? percent(share) : ""));
    const textfont = { color: inkOn(trace.marker.color) };
    return { ...trace, y, hovertext, text, textposition: "inside", insidetextanchor: "middle", textangle: 0, textfont };
  });
  return { traces, xaxis: periodAxis(width), yaxis: { tickformat: ".0%", range: [0, 1] } };
}

function contentChart(name, { min_content: low, max_content: high, spec_min, spec_max, dual }, width) {
  const known = [...low, ...high, ...spec_min, ...spec_max].filter((value) => value != null);
  const least = smallest(known);
  const most = greatest(known);
  const margin = 0.2 * (most - least || Math.abs(most) || 1);
  const range = [least < 0 ? least - margin : Math.max(least - margin, -margin / 4), most + margin];
  const span = (from, to) => unique([amountOf(from), amountOf(to)].filter(Boolean)).join(" to ");
  const allowed = (index) =>
    `${spec_max[index] == null ? "at least " : spec_min[index] == null ? "at most " : ""}${span(spec_min[index], spec_max[index])}`;
  const x = periods.map((_, index) => index + 1);
  const base = spec_min.map((value) => value ?? range[0]);
  const band = { type: "bar", x, base, y: spec_max.map((value, index) => (value ?? range[1]) - base[index]), width: 1 };
  const marks = (y) => ({
    x,
    y,
    mode: "markers",
    marker: {
      size: 8,
      color: dual.map((value) => (isSome(value) ? ORANGE : BLUE)),
      symbol: dual.map((value) => (isSome(value) ? "diamond" : "circle")),
    },
    hovertext: x.map((_, index) =>
      hover(
        `${name}: ${span(low[index], high[index])}`,
        periodName(index),
        `Allowed: ${allowed(index)}`,
        isSome(dual[index]) && `Dual price: ${amountOf(dual[index], worthUnit)}`,
      ),
    ),
  });
  const between = { x: x.flatMap((at) => [at, at, null]), y: x.flatMap((_, index) => [low[index], high[index], null]) };
  return {
    traces: [
      { ...band, marker: { color: "#1f6fae18", line: { width: 0 } }, hoverinfo: "skip" },
      ...[spec_min, spec_max].flatMap((ends) => limitLine("", ends, "", { color: BLUE, width: 1 })),
      { ...between, mode: "lines", line: { color: GREY }, hoverinfo: "skip" },
      marks(low),
      marks(high),
    ],
    height: 190,
    title: { text: `<b>${clipped(name, 30)}</b>`, x: 0, font: { size: 13, color: INK } },
    margin: { l: 4, r: 4, t: 32, b: 44 },
    xaxis: periodAxis(width),
    yaxis: { range, nticks: 5, zeroline: false },
  };
}

export function drawBlends({ each }) {
  pick(
    "blends-blend",
    each.map((blend) => [blend.name, blend]),
    ({ mix, contents }) => {
      chart("blends-mix", (width) => mixChart(mix, width));
      const places = contents.map(([name]) => el("div", { className: "chart", role: "img", ariaLabel: name }));
      byId("blends-specification").hidden = !contents.length;
      byId("blends-contents").replaceChildren(...places.map((place) => el("div", {}, place)));
      for (const [index, [name, content]] of contents.entries()) {
        chart(places[index], (width) => contentChart(name, content, width));
      }
    },
  );
}
