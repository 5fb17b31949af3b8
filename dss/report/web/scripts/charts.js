// What all charts share: colours, axes, the key, and redrawing when the width changes.

// Blue against orange, and steps of lightness within each, stay apart in every kind of colour blindness.
const [INK, SOFT, RULE, GREY, BLUE, ORANGE] = ["#17232f", "#566573", "#e6ebef", "#9aa7b2", "#1f6fae", "#d9711f"];
const COOL = [BLUE, "#8cc4ea", "#12304a", "#44aa99", "#cfe3f2"];
const WARM = [ORANGE, "#f5c27a", "#7a3410", "#cc79a7", "#8a8178", "#e8dccb"];
// Okabe and Ito's palette, then two of Paul Tol's.
const DISTINCT = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#332288", "#bbbbbb"];
const DARK = ["#0072b2", "#009e73", "#d55e00", "#332288", INK];
const inkOn = (colour) => (DARK.includes(colour) ? "#fff" : INK);
const ramp = (...colours) => colours.map((colour, step) => [step / (colours.length - 1), colour]);
const BLUES = ramp("#eef4f9", "#cfe1f0", "#a9cce8", "#74add8", "#2166a0");
const ORANGES = ramp("#fbf3ea", "#f9dcb5", "#f2b873", "#e58f3f", "#a8480d");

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
  const swatch = ([name, colour, line = ""]) =>
    element("span", { className: line, style: `--colour: ${colour}` }, name);
  key.replaceChildren(...entries.map(swatch), ...(scrolls ? [element("em", {}, "Scroll sideways for more →")] : []));
}

const keyEntry = ({ name, marker, line }) => (line ? [name, line.color, line.dash ?? "solid"] : [name, marker.color]);

// `describe(width)` gives the traces and the layout; `minWidth` in it makes a chart scroll where it would be crushed.
function chart(place, describe) {
  const target = typeof place === "string" ? byId(place) : place;
  if (!target) return;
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
  return { ...labelAxis(labels, width), caption: labels[0] === "1" ? "Period" : undefined };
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

const rowHeight = ({ ticktext }, least) =>
  Math.max(least, 6 + 15 * greatest(ticktext.map((text) => text.split("<br>").length)));
