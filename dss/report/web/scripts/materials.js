// One material at one site over time.

function showMaterial(material) {
  const { unit, stock, initial, dual } = material;
  const total = (side) => sum(side.flatMap(([, values]) => values));
  const totals = [["Opening stock", initial], ["In", total(material.in)], ["Out", total(material.out)], ["Closing stock", stock?.at(-1)]];
  const tile = ([name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, element("b", {}, figure(value)), ` ${unit ?? ""}`));
  byId("materials-totals").replaceChildren(...totals.filter(([, value]) => value != null).map(tile));

  const inUnit = (text) => ({ title: { text: literal(text ?? ""), standoff: 6 }, rangemode: "tozero" });
  const perUnit = [worthUnit, `per ${unit ?? "unit"}`].join(" ").trim();
  const hasLimits = material.min_qty || material.safety_stock;
  const charts = {
    "materials-moves": [[...bars(material.in, COOL, unit), ...bars(material.out, WARM, unit, -1)], unit, 320],
    "materials-stock": [
      stock?.some(isSome) || hasLimits
        ? [
            { ...line("Stock", stock, unit, { color: BLUE }), fill: "tozeroy", fillcolor: "#1f6fae22" },
            ...limitLine("Maximum", material.max_qty, unit, { color: ORANGE }),
            ...limitLine("Minimum", material.min_qty, unit, { color: ORANGE, dash: "dot" }),
            ...limitLine("Safety stock", material.safety_stock, unit, { color: INK, dash: "dash" }),
          ]
        : [],
      unit,
      250,
    ],
    "materials-dual": [
      dual.some((value) => value != null) ? [line("Dual price", dual, perUnit, { color: INK })] : [],
      perUnit,
      250,
    ],
  };
  // All are shown or hidden first, since that settles their widths.
  for (const [id, [traces]] of Object.entries(charts)) showChart(id, traces.length);
  for (const [id, [traces, axisUnit, height]] of Object.entries(charts)) {
    if (traces.length) chart(id, (width) => ({ traces, height, xaxis: periodAxis(width), yaxis: inUnit(axisUnit) }));
  }
}

sections.materials = ({ each }) => {
  const sites = unique(each.map((material) => material.site)).sort(byName);
  showPicker("materials-site", sites.length > 1);

  function showSite(site) {
    const own = each.filter((material) => material.site === site);
    const sorted = [...own].sort((a, b) => byName(a.material, b.material));
    pick("materials-material", sorted.map((one) => [one.material, one]), showMaterial, sorted.indexOf(own[0]));
  }
  pick("materials-site", sites.map((site) => [site, site]), showSite, sites.indexOf(each[0].site));
};
