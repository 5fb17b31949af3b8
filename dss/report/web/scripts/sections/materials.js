// One material at one site over time.

import { byId, el } from "../../../../web/dom.js";
import { chart, periodAxis, showChart } from "../charts.js";
import { BLUE, COOL, INK, ORANGE, WARM } from "../colours.js";
import { worthUnit } from "../data.js";
import { byName, isSome, sum, unique } from "../lists.js";
import { bars, limitLine, line } from "../marks.js";
import { pick, showPicker } from "../pickers.js";
import { amountOf, clipped } from "../text.js";

const perUnit = (unit) => `${worthUnit || "Worth"} per ${unit ?? "unit"}`;

function stockTraces({ stock, unit, min_qty, max_qty, safety_stock, final_target }) {
  if (!stock?.some(isSome) && !min_qty && !safety_stock) return [];
  const target = stock.map((_, index) => (index === stock.length - 1 ? final_target : null));
  return [
    { ...line("Stock", stock, unit, { color: BLUE }), fill: "tozeroy", fillcolor: "#1f6fae22" },
    ...limitLine("Maximum", max_qty, unit, { color: ORANGE }),
    ...limitLine("Minimum", min_qty, unit, { color: ORANGE, dash: "dot" }),
    ...limitLine("Safety stock", safety_stock, unit, { color: INK, dash: "dash" }),
    ...limitLine("Final target", target, unit, { color: INK }),
  ];
}

function progressTraces({ in_progress, unit }) {
  return in_progress ? [line("Work in progress", in_progress, unit, { color: BLUE, dash: "dot" })] : [];
}

function showTotals({ unit, initial, stock, dual, in: coming, out: going }) {
  const total = (side) => sum(side.flatMap(([, values]) => values));
  const totals = [
    ["Opening stock", initial, unit],
    ["In", total(coming), unit],
    ["Out", total(going), unit],
    ["Closing stock", stock?.at(-1), unit],
    ["Dual price", dual.length > 1 ? null : dual[0], perUnit(unit)], // one point makes no chart
  ];
  const tile = (name, value, of) =>
    el("div", {}, el("dt", {}, name), el("dd", {}, el("b", {}, amountOf(value)), ` ${of ?? ""}`));
  byId("materials-totals").replaceChildren(
    ...totals.filter(([, value]) => value != null).map(([name, value, of]) => tile(name, value, of)),
  );
}

function showMaterial(material) {
  const { unit, dual } = material;
  const moves = [...bars(material.in, COOL, unit), ...bars(material.out, WARM, unit, -1)];
  const worth =
    dual.length > 1 && dual.some((value) => value != null) ? [line(perUnit(unit), dual, "", { color: INK })] : [];
  const inUnit = { rangemode: "tozero", ticksuffix: unit ? ` ${clipped(unit, 10)}` : "" };
  const charts = Object.entries({
    "materials-moves": { traces: moves, height: 320, yaxis: inUnit },
    "materials-stock": { traces: [...stockTraces(material), ...progressTraces(material)], height: 250, yaxis: inUnit },
    "materials-dual": { traces: worth, height: 250, yaxis: { rangemode: "tozero" } },
  });
  showTotals(material);
  // All are shown or hidden first, since that settles their widths.
  for (const [id, { traces }] of charts) showChart(id, traces.length);
  for (const [id, own] of charts) if (own.traces.length) chart(id, (width) => ({ ...own, xaxis: periodAxis(width) }));
}

export function drawMaterials({ each }) {
  const sites = unique(each.map((material) => material.site)).sort(byName);
  showPicker("materials-site", sites.length > 1);

  function showSite(site) {
    const own = each.filter((material) => material.site === site);
    const sorted = [...own].sort((a, b) => byName(a.material, b.material));
    pick(
      "materials-material",
      sorted.map((one) => [one.material, one]),
      showMaterial,
      sorted.indexOf(own[0]),
    );
  }
  pick(
    "materials-site",
    sites.map((site) => [site, site]),
    showSite,
    sites.indexOf(each[0].site),
  );
}
