// A sweep's grid of cases, as a line or a heat map.

import { exact } from "../../../../web/numbers.js";
import { chart, labelAxis } from "../charts.js";
import { BLUE, BLUES, INK } from "../colours.js";
import { greatest, smallest, unique } from "../lists.js";
import { heatMap } from "../marks.js";
import { pick, showPicker } from "../pickers.js";
import { amountOf, brief, hover, wrapped } from "../text.js";

const axisTitle = (text, most) => ({ text: wrapped(text, most), standoff: 10, font: { size: 12, color: INK } });
const axisValues = (axis) => unique(axis.values).sort((a, b) => a - b);

// `cell(x, y)` gives the case at these values: its figure, and its status.
function sweepLine(title, across, cell, width) {
  const x = axisValues(across);
  const cases = x.map((value) => cell(value));
  const hovertext = cases.map(({ value }, at) => hover(amountOf(value), title, `${across.name} = ${exact(x[at])}`));
  const lacking = x.filter((_, at) => cases[at].value == null);
  const remark = { yref: "paper", y: 0, yanchor: "bottom", showarrow: false, textangle: -90 };
  return {
    traces: [{ x, y: cases.map(({ value }) => value), hovertext, mode: "lines+markers", line: { color: BLUE } }],
    height: 360,
    annotations: lacking.map((at) => ({ ...remark, x: at, text: x.length * 16 < width ? cell(at).status : "×" })),
    xaxis: { title: axisTitle(across.title, width / 8), showgrid: false, zeroline: false },
    yaxis: { title: axisTitle(title, 40) },
  };
}

function sweepMap(title, across, up, cell, width) {
  const [xs, ys] = [across, up].map(axisValues);
  const cells = (of) => ys.map((y) => xs.map((x) => of(cell(x, y), x, y)));
  const z = cells(({ value }) => value);
  const known = z.flat().filter((value) => value != null);
  const [zmin, zmax] = known.length ? [smallest(known), greatest(known)] : [0, 1];
  const room = (width - 80) / xs.length;
  const written = (value) => (room > 95 ? amountOf : brief)(value);
  const texts = cells(({ value, status }) =>
    value == null ? (room > 70 ? status : "×") : room > 44 && ys.length < 25 && written(value),
  );
  const hovers = cells(({ value }, x, y) =>
    hover(amountOf(value), title, `${across.name} = ${exact(x)}`, `${up.name} = ${exact(y)}`),
  );
  const height = Math.min(Math.max(120 + 40 * ys.length, 300), 620);
  const rows = labelAxis(
    ys.map((y) => amountOf(y)),
    3 * height,
  );
  return {
    traces: heatMap(z, hovers, texts, {
      colorscale: BLUES,
      zmin,
      zmax: zmax > zmin ? zmax : zmin + 1,
      bar: { nticks: 4, exponentformat: "B" },
    }),
    height,
    margin: { l: 4, r: 8, t: 48, b: 4 },
    xaxis: {
      ...labelAxis(
        xs.map((x) => amountOf(x)),
        width,
      ),
      title: axisTitle(across.title, width / 8),
    },
    yaxis: {
      ...rows,
      tickvals: rows.tickvals.map((at) => at - 1),
      range: [-0.5, ys.length - 0.5],
      title: axisTitle(up.title, 30),
    },
  };
}

export function drawSweep({ axes, cases, figures, planned }) {
  if (!planned) return;
  const places = new Map(cases.map(({ at }, place) => [`${at}`, place]));
  const fixed = [];
  const choices = axes.map((axis, place) => [axis.title, place]);
  let draw = () => {};

  function show([title, values], across, up) {
    function cell(x, y) {
      const place = places.get(`${fixed.map((value, axis) => (axis === across ? x : axis === up ? y : value))}`);
      return { value: values[place] ?? null, status: cases[place]?.status ?? "not solved" };
    }
    for (const axis of axes.keys()) showPicker(`sweep-at-${axis}`, axis !== across && axis !== up);
    draw = () =>
      chart("sweep-chart", (width) =>
        up == null ? sweepLine(title, axes[across], cell, width) : sweepMap(title, axes[across], axes[up], cell, width),
      );
    draw();
  }

  for (const [place, { values }] of axes.entries()) {
    pick(
      `sweep-at-${place}`,
      values.map((value) => [exact(value), value]),
      (value) => {
        fixed[place] = value;
        draw();
      },
    );
  }
  for (const id of ["sweep-across", "sweep-up"]) showPicker(id, axes.length > 1);
  pick(
    "sweep-figure",
    figures.map((each) => [each[0], each]),
    (shown) =>
      pick("sweep-across", choices, (across) => {
        const others = choices.filter(([, place]) => place !== across);
        pick("sweep-up", [...others, ["The figure, as a line", null]], (up) => show(shown, across, up));
      }),
  );
}
