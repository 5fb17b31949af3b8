// The sites and lanes on a map, and what is open when.

import { chart } from "../charts.js";
import { DISTINCT, GREY, INK, RULE, SOFT } from "../colours.js";
import { gantt } from "../gantt.js";
import { byName, greatest, smallest, unique } from "../lists.js";
import { amountOf, clipped, hover } from "../text.js";

const SIDES = {
  "top center": [0, 1],
  "bottom center": [0, -1],
  "middle right": [1, 0],
  "middle left": [-1, 0],
  "top right": [1, 1],
  "top left": [-1, 1],
  "bottom right": [1, -1],
  "bottom left": [-1, -1],
};
const MARKER = 13;

/**
 * Gives each site's name a side on which it covers no other name and no site. A name with no room is left to the hover.
 * @param {{x: number, y: number, name: string}[]} points In pixels.
 * @returns {(string | undefined)[]}
 */
function labelSides(points) {
  const taken = points.map(({ x, y }) => ({ x, y, width: MARKER, height: MARKER }));
  const overlaps = (a, b) =>
    Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;
  return points.map(({ x, y, name }) => {
    const width = 7.2 * Math.min(name.length, 24) + 4;
    const height = 17;
    for (const [side, [across, up]] of Object.entries(SIDES)) {
      const box = { x: x + across * (width / 2 + 7), y: y + up * (height / 2 + 7), width, height };
      if (taken.some((other) => overlaps(box, other))) continue;
      taken.push(box);
      return side;
    }
    return undefined;
  });
}

// Degrees on plain axes, shrunk from east to west as at the sites' latitude. A base map would need another host.
function siteMap({ sites, lanes, unit }, width) {
  const latitudes = sites.map((site) => site.latitude);
  const middle = (greatest(latitudes) + smallest(latitudes)) / 2;
  const longitudes = sites.map((site) => site.longitude);
  const squeeze = Math.max(Math.cos((middle * Math.PI) / 180), 0.1);
  const height = Math.min(620, Math.max(360, width * 0.6));
  const span = (degrees) => greatest(degrees) - smallest(degrees) || 1;
  // Pixels for a degree of latitude. Plotly pads the axes by about a fifth.
  const scale = 0.8 * Math.min((height - 60) / span(latitudes), (width - 80) / (span(longitudes) * squeeze));
  const points = sites.map(({ name, longitude, latitude }) => ({
    name,
    x: longitude * squeeze * scale,
    y: latitude * scale,
  }));
  const sides = new Map(labelSides(sites.length > 60 ? [] : points).map((side, at) => [sites[at], side]));
  const widest = greatest(lanes.map(([, , amount]) => amount));
  const roads = lanes.map(([from, to, amount]) => {
    const along = (axis) => [0, 0.55, 1].map((share) => sites[from][axis] * (1 - share) + sites[to][axis] * share);
    const thickness = 1 + (7 * amount) / widest;
    return {
      x: along("longitude"),
      y: along("latitude"),
      mode: "lines+markers",
      line: { color: GREY, width: thickness },
      marker: { symbol: "arrow", angleref: "previous", size: [0, 9 + thickness, 0], color: SOFT },
      hovertext: ["", hover(`${sites[from].name} to ${sites[to].name}`, amountOf(amount, unit)), ""],
    };
  });
  const kinds = unique(sites.map((site) => site.kind)).sort(byName);
  const places = kinds.map((kind, place) => {
    const own = sites.filter((site) => site.kind === kind);
    const colour = DISTINCT[place % DISTINCT.length];
    return {
      x: own.map((site) => site.longitude),
      y: own.map((site) => site.latitude),
      mode: "markers+text",
      text: own.map((site) => (sides.get(site) ? clipped(site.name, 24) : "")),
      textposition: own.map((site) => sides.get(site) ?? "top center"),
      textfont: { color: INK },
      cliponaxis: false,
      marker: {
        size: MARKER,
        color: own.map((site) => (site.is_open ? colour : "#fff")),
        line: { color: colour, width: 2 },
      },
      hovertext: own.map((site) => hover(site.name, kind, site.open_in ? `Open in ${site.open_in}` : "Never open")),
    };
  });
  const degrees = { ticksuffix: "°", zeroline: false };
  return {
    traces: [...roads, ...places],
    key: kinds.map((kind, place) => [kind, DISTINCT[place % DISTINCT.length]]),
    height,
    margin: { l: 4, r: 30, t: 20, b: 30 },
    xaxis: degrees,
    yaxis: { ...degrees, scaleanchor: "x", scaleratio: 1 / squeeze },
  };
}

export function drawNetwork({ map, open }) {
  chart("network-map", (width) => siteMap(map, width));
  chart("network-open", (width) => gantt(open, [], width, { Open: DISTINCT[0], Closed: RULE }));
}
