// What all charts share: colours, axes, the usual marks, and redrawing when the width changes.

// Blue against orange, and steps of lightness within each, stay apart in every kind of colour blindness.
const [INK, SOFT, RULE, GREY, BLUE, ORANGE] = ["#17232f", "#566573", "#e6ebef", "#9aa7b2", "#1f6fae", "#d9711f"];
const COOL = [BLUE, "#8cc4ea", "#12304a", "#44aa99", "#cfe3f2"];
const WARM = [ORANGE, "#f5c27a", "#7a3410", "#cc79a7", "#8a8178", "#e8dccb"];
// Okabe and Ito's palette, then two of Paul Tol's.
const DISTINCT = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#332288", "#bbbbbb"];
const ramp = (...colours) => colours.map((colour, step) => [step / (colours.length - 1), colour]);
const BLUES = ramp("#eef4f9", "#cfe1f0", "#9cc3e2", "#5596c8", "#174f80");
const ORANGES = ramp("#fbf3ea", "#f7d3a3", "#eba053", "#c85a14", "#7a3410");

const FONT = { family: getComputedStyle(document.body).fontFamily, size: 12, color: SOFT };
const AXIS = { automargin: true, fixedrange: true, gridcolor: RULE, zerolinecolor: GREY, exponentformat: "B" };
const drawings = new Map();

// `describe(width)` gives the traces and the layout; `minWidth` in it makes a chart scroll where it would be crushed.
function chart(place, describe) {
  const target = typeof place === "string" ? byId(place) : place;
  if (!target) return;
  drawings.set(target, describe);
  const room = target.parentElement.clientWidth;
  const { traces, minWidth = 0, xaxis, yaxis, ...layout } = describe(room);
  const legend = { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal", font: { color: INK } };
  const usual = {
    width: Math.max(room, minWidth),
    height: 300,
    font: FONT,
    margin: { l: 4, r: 8, t: 8, b: 4 },
    barmode: "relative",
    bargap: 0.25,
    dragmode: false,
    hovermode: "closest",
    hoverlabel: { bgcolor: "#fff", bordercolor: GREY, font: { ...FONT, color: INK }, align: "left" },
    showlegend: traces.filter((trace) => trace.name).length > 0,
    legend,
    xaxis: { ...AXIS, ...xaxis },
    yaxis: { ...AXIS, separatethousands: true, ticklabelstandoff: 4, ...yaxis },
  };
  const drawn = traces.map((trace) => ({ hoverinfo: "text", showlegend: Boolean(trace.name), ...trace }));
  Plotly.newPlot(target, drawn, { ...usual, ...layout }, { displayModeBar: false, showTips: false });
}

function redrawAll() {
  for (const [target, describe] of drawings) {
    if (target.isConnected && target.offsetParent) chart(target, describe);
  }
}

function showChart(id, isShown) {
  byId(id).closest("figure").hidden = !isShown;
}

// Ticks for positions 1, 2, ... with these labels: as many as fit side by side.
function labelAxis(labels, width) {
  const longest = Math.min(greatest(labels.map((label) => label.length)), 16);
  const needed = (labels.length * (longest * 7 + 12)) / Math.max(width - 70, 60);
  const step = [1, 2, 3, 5, 10, 20, 50, 100].find((each) => each >= needed) ?? Math.ceil(needed);
  const tickvals = labels.map((_, index) => index + 1).filter((at) => (step % 5 ? at - 1 : at) % step === 0);
  const ticktext = tickvals.map((at) => clipped(labels[at - 1], 16));
  return { tickvals, ticktext, tickangle: 0, range: [0.5, labels.length + 0.5], showgrid: false, zeroline: false };
}

function periodAxis(width, labels = periods) {
  const title = labels[0] === "1" ? { text: "Period", standoff: 6, font: { size: 11 } } : undefined;
  return { ...labelAxis(labels, width), title };
}

// One row for each name, the first at the top.
function rowAxis(names, most) {
  return {
    tickvals: names.map((_, row) => row),
    ticktext: names.map((name) => wrapped(name, most)),
    tickfont: { color: INK },
    range: [names.length - 0.5, -0.5],
    showgrid: false,
    zeroline: false,
  };
}

function series(name, values, unit, labels = periods) {
  return {
    name: clipped(name, 40),
    x: values.map((_, index) => index + 1),
    y: values,
    hovertext: values.map((value, index) => hover(name, periodName(index, labels), figure(value, unit))),
  };
}

// One stack of [name, values] pairs; with a `sign` of -1 it hangs below the axis.
function bars(named, colours, unit, sign = 1) {
  return named.map(([name, values], place) => ({
    ...series(name, values, unit),
    type: "bar",
    y: values.map((value) => sign * value),
    width: periods.length < 3 ? 0.3 : undefined,
    marker: { color: colours[place % colours.length] },
  }));
}

function line(name, values, unit, style, labels = periods) {
  const mode = values.length > 30 ? "lines" : "lines+markers";
  return { ...series(name, values, unit, labels), mode, line: { width: 2, ...style }, cliponaxis: false };
}

// A limit holds for a whole period, so it is drawn across each one.
function limitLine(name, values, unit, style) {
  if (!values?.some((value) => value != null)) return [];
  const { x, y, hovertext } = series(name, values, unit);
  const twice = (each) => each.flatMap((value) => [value, value]);
  const across = x.flatMap((at) => [at - 0.5, at + 0.5]);
  return [{ name, x: across, y: twice(y), hovertext: twice(hovertext), mode: "lines", line: { width: 1.5, ...style } }];
}

// Horizontal bars of {name, value, base, colour, label}, with the labels in a column at the right.
function rowBars(rows, width, unit, nameLength = 22) {
  const names = rows.map((row) => row.name);
  const labels = rows.map((row) => row.label ?? figure(row.value));
  const trace = {
    type: "bar",
    orientation: "h",
    y: rows.map((_, place) => place),
    x: rows.map((row) => row.value),
    base: rows.map((row) => row.base ?? 0),
    marker: { color: rows.map((row) => row.colour), line: { width: 1, color: rows.map((row) => row.colour) } },
    hovertext: rows.map((row) => hover(row.name, figure(row.value, unit))),
  };
  const beside = { xref: "paper", x: 1, xanchor: "right", showarrow: false, font: { color: INK } };
  const column = greatest(labels.map((label) => label.length)) * 7.5 + 14;
  return {
    traces: [trace],
    height: 16 + rows.length * (rows.length < 7 ? 42 : 34),
    bargap: 0.35,
    margin: { l: 4, r: column, t: 4, b: 4 },
    xaxis: { showticklabels: false, showgrid: false },
    yaxis: rowAxis(names, width < 600 ? Math.min(nameLength, 26) : nameLength),
    annotations: labels.map((text, y) => ({ ...beside, xshift: column, y, text: rows[y].isTotal ? `<b>${text}</b>` : text })),
  };
}

// Each step starts where the last one ended; a total stands on the axis.
function bridge(steps, total, width, label = figure) {
  let reached = 0;
  const rows = steps.map(([name, value, colour]) => {
    reached += value;
    return { name, value, base: reached - value, colour: colour ?? (value > 0 ? BLUE : ORANGE), label: label(value) };
  });
  return rowBars([...rows, { name: total, value: reached, colour: INK, label: label(reached), isTotal: true }], width, currency);
}

// `texts` are written into the cells, light on dark ones.
function heatMap(z, hovertext, texts, { colorscale, zmin, zmax, bar }) {
  const x = z[0].map((_, column) => column + 1);
  const y = z.map((_, row) => row);
  const colorbar = { orientation: "h", thickness: 8, outlinewidth: 0, lenmode: "pixels", len: 220, ...bar };
  Object.assign(colorbar, { x: 1, xanchor: "right", y: 1, yanchor: "bottom", ypad: 6 });
  const gap = x.length > 60 ? 0 : 2;
  const cells = y.flatMap((row) => x.map((at) => ({ at, row, text: texts[row][at - 1], value: z[row][at - 1] })));
  const written = cells.filter((cell) => cell.text);
  const isDark = (cell) => cell.value != null && cell.value - zmin > 0.68 * (zmax - zmin);
  return [
    { type: "heatmap", x, y, z, hovertext, hoverongaps: false, colorscale, zmin, zmax, colorbar, xgap: gap, ygap: 2 },
    {
      mode: "text",
      hoverinfo: "skip",
      x: written.map((cell) => cell.at),
      y: written.map((cell) => cell.row),
      text: written.map((cell) => cell.text),
      textfont: { size: 11, color: written.map((cell) => (isDark(cell) ? "#fff" : INK)) },
    },
  ];
}
