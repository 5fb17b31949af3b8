// The heat map of capacity, and the limits most worth easing.

import { percent, whole } from "../../../../web/numbers.js";
import { chart, periodAxis, rowAxis, rowHeight } from "../charts.js";
import { BLUE, BLUES, INK, ORANGES } from "../colours.js";
import { periods, worthUnit } from "../data.js";
import { greatest, isSome } from "../lists.js";
import { heatMap, rowBars } from "../marks.js";
import { pick, showPicker } from "../pickers.js";
import { amountOf, brief, hover, periodName } from "../text.js";

const TIGHTEST = 20;

function column(title, texts, xshift) {
  const beside = { xref: "paper", x: 1, xanchor: "right", xshift, showarrow: false };
  const head = { ...beside, yref: "paper", y: 1, yanchor: "bottom", text: title };
  return [head, ...texts.map((text, y) => ({ ...beside, y, text: text || " ", font: { color: INK } }))];
}

function capacityMap(facilities, byWorth, available) {
  const minWidth = Math.min(200 + 8 * periods.length, 900);
  const width = Math.max(available, minWidth);
  const names = facilities.map((each) => each.name);
  const nameLength = width < 600 ? 14 : 28;
  const room = width - 40 - 7 * Math.min(greatest(names.map((name) => name.length)), nameLength);
  const cells = (of) => facilities.map((each) => each.by_period.map((share, index) => of(each, index, share)));
  const z = cells((each, index, share) => (byWorth && share != null ? each.worth[index] : share));
  const texts = cells((each, index) => isSome(each.worth[index]) && "•");
  const hovers = cells(({ name, used, capacity, worth, unit }, index, share) =>
    hover(
      name,
      periodName(index),
      `${percent(share)} used: ${amountOf(used[index])} of ${amountOf(capacity[index], unit)}`,
      isSome(worth[index]) && `Each extra unit of capacity adds ${amountOf(worth[index], worthUnit)}`,
    ),
  );
  const scale = byWorth
    ? { colorscale: ORANGES, zmin: 0, zmax: greatest(z.flat()) || 1, bar: { nticks: 4 } }
    : { colorscale: BLUES, zmin: 0, zmax: 1, bar: { tickvals: [0, 0.5, 1], ticktext: ["idle", "50%", "full"] } };
  const yaxis = rowAxis(names, nameLength);
  // Two figures beside each row; one in every cell would be a wall of numbers.
  const written = (worth) => (isSome(worth) ? (worth >= 100 && worth < 1e5 ? whole : brief)(worth) : "");
  const tops = facilities.map((each) => written(each.step));
  const means = facilities.map((each) => `${Math.round(each.mean * 100)}%`);
  const hasTops = tops.some(Boolean);
  return {
    traces: heatMap(z, hovers, texts, scale),
    minWidth,
    height: 95 + facilities.length * rowHeight(yaxis, facilities.length < 8 ? 38 : 24),
    margin: { l: 4, r: hasTops ? 98 : 46, t: 48, b: 44 },
    xaxis: periodAxis(room),
    yaxis,
    annotations: [...column("Used", means, 44), ...(hasTops ? column("Worth", tops, 96) : [])],
  };
}

export function drawCapacity({ rows: facilities, has_worth }) {
  const all = [`All ${facilities.length}`, facilities];
  const rows =
    facilities.length > 1.5 * TIGHTEST ? [[`The ${TIGHTEST} tightest`, facilities.slice(0, TIGHTEST)], all] : [all];
  const colours = [
    ["Utilisation", false],
    ["Dual price", true],
  ];
  showPicker("capacity-rows", rows.length > 1);
  showPicker("capacity-colour", has_worth);
  pick("capacity-rows", rows, (shown) =>
    pick("capacity-colour", colours, (byWorth) => chart("capacity-map", (width) => capacityMap(shown, byWorth, width))),
  );
}

export function drawBottlenecks({ levers }) {
  const rows = levers.map(([name, value]) => ({ name, value, colour: BLUE }));
  chart("bottlenecks-levers", (width) => rowBars(rows, width, { unit: worthUnit, nameLength: 60 }));
}
