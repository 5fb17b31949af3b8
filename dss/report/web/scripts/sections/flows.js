// The Sankey diagram.

import { chart } from "../charts.js";
import { BLUE, GREY, INK } from "../colours.js";
import { currency } from "../data.js";
import { greatest, sum, unique } from "../lists.js";
import { pick, showPicker } from "../pickers.js";
import { amountOf, clipped, hover } from "../text.js";

const NODE_KINDS = {
  purchase: ["Bought", "#e69f00"],
  facility: ["Facility", BLUE],
  site: ["Site", "#56b4e9"],
  sale: ["Sold", "#009e73"],
  scrap: ["Scrapped", "#7a3410"],
  opening: ["Stock", GREY],
  closing: ["Stock", GREY],
  reused: ["Reuse", "#cc79a7"],
};

// How many nodes stand in each column. The links have no loops.
function columnSizes(nodes, links) {
  const depth = nodes.map(() => 0);
  for (const _ of nodes) for (const [from, to] of links) depth[to] = Math.max(depth[to], depth[from] + 1);
  const last = greatest(depth);
  const column = depth.map((own, node) => (links.some(([from]) => from === node) ? own : last));
  return unique(column).map((each) => column.filter((own) => own === each).length);
}

function sankey({ nodes, links }, unit) {
  const drawnKinds = Object.keys(NODE_KINDS).filter((kind) => nodes.some(([own]) => own === kind));
  const key = [...new Map(drawnKinds.map((kind) => NODE_KINDS[kind]))];

  const colours = nodes.map(([kind]) => NODE_KINDS[kind][1]);
  const through = (node, end) => sum(links.filter((link) => link[end] === node).map((link) => link[2]));
  const moved = (word, amount) => amount > 0 && `${word} ${amountOf(amount, unit)}`;
  const sizes = columnSizes(nodes, links);
  const hovertemplate = "%{customdata}<extra></extra>";

  chart("flows-sankey", (width) => {
    const minWidth = Math.min(sizes.length * 110, 1000);
    const between = Math.max(width, minWidth) / (sizes.length - 1);
    const node = {
      // The last two columns write their names into the same gap.
      label: nodes.map(([, name]) => clipped(name, Math.max(Math.floor(between / 9), 13))),
      color: colours,
      customdata: nodes.map(([, name], n) => hover(name, moved("In:", through(n, 1)), moved("Out:", through(n, 0)))),
      hovertemplate,
      pad: 16,
      thickness: 12,
      line: { width: 0 },
    };
    const link = {
      source: links.map(([from]) => from),
      target: links.map(([, to]) => to),
      value: links.map(([, , amount]) => amount),
      color: links.map(([from, to]) => `${colours[["reused", "closing"].includes(nodes[to][0]) ? to : from]}40`),
      customdata: links.map(([from, to, amount]) =>
        hover(`${nodes[from][1]} → ${nodes[to][1]}`, amountOf(amount, unit)),
      ),
      hovertemplate,
    };
    return {
      traces: [
        { type: "sankey", arrangement: "fixed", hoverinfo: "all", node, link, textfont: { color: INK, size: 12 } },
      ],
      height: Math.min(120 + 32 * greatest(sizes) + 14 * sizes.length, 720),
      margin: { l: 2, r: 2, t: 8, b: 12 },
      minWidth,
      key,
    };
  });
}

// Quantities in different units cannot be compared, so value comes first unless there is one unit.
export function drawFlows(flows) {
  const ways = [["Quantity", [flows, flows.unit]]];
  if (flows.by_value) ways.push(["Value", [flows.by_value, currency]]);
  showPicker("flows-by", ways.length > 1);
  pick("flows-by", ways, (way) => sankey(...way), flows.unit ? 0 : ways.length - 1);
}
