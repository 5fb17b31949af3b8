// The sites and lanes on a map, and what is open when.

import { chart } from "../charts.js";
import { DISTINCT, GREY, INK, RULE, SOFT } from "../colours.js";
import { gantt } from "../gantt.js";
import { byName, greatest, smallest, unique } from "../lists.js";
import { amountOf, clipped, hover } from "../text.js";

// Degrees on plain axes, shrunk from east to west as at the sites' latitude. A base map would need another host.
function siteMap({ sites, lanes, unit }, width) {
  const latitudes = sites.map((site) => site.latitude);
  const middle = (greatest(latitudes) + smallest(latitudes)) / 2;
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
      mode: sites.length > 60 ? "markers" : "markers+text",
      text: own.map((site) => clipped(site.name, 24)),
      textposition: place % 2 ? "bottom center" : "top center",
      textfont: { color: INK },
      cliponaxis: false,
      marker: {
        size: 13,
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
    height: Math.min(620, Math.max(360, width * 0.6)),
    margin: { l: 4, r: 30, t: 20, b: 30 },
    xaxis: degrees,
    yaxis: { ...degrees, scaleanchor: "x", scaleratio: 1 / Math.max(Math.cos((middle * Math.PI) / 180), 0.1) },
  };
}

export function drawNetwork({ map, open }) {
  chart("network-map", (width) => siteMap(map, width));
  chart("network-open", (width) => gantt(open, [], width, { Open: DISTINCT[0], Closed: RULE }));
}
