// The network on a map, each line's groups, ages and scrap, and cover.

// Degrees on plain axes, shrunk from east to west as at the sites' latitude. A base map would need another host.
function siteMap({ sites, lanes, unit }, width) {
  const latitudes = sites.map((site) => site.latitude);
  const middle = (greatest(latitudes) - greatest(latitudes.map((each) => -each))) / 2;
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
      hovertext: ["", hover(`${sites[from].name} to ${sites[to].name}`, figure(amount, unit)), ""],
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
      marker: { size: 13, color: own.map((site) => (site.is_open ? colour : "#fff")), line: { color: colour, width: 2 } },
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

sections.network = ({ map, open }) => {
  chart("network-map", (width) => siteMap(map, width));
  chart("network-open", (width) => gantt(open, [], width, { Open: DISTINCT[0], Closed: RULE }));
};

// Each period is a shift of its own here, so that a rule marks where it ends.
sections.lines = ({ bars }) =>
  chart("lines-groups", (width) => gantt(bars, Object.keys(periods), width, { Changeover: INK }, 70));

const AGE_COLOURS = ["#cfe3f2", "#8cc4ea", "#4f9bd2", BLUE, "#174d7a", "#12304a"];

sections.freshness = ({ each }) => {
  const show = ({ ages, scrap, unit }) =>
    chart("freshness-ages", (width) => ({
      traces: [
        ...bars(
          ages,
          ages.map(([, , band]) => AGE_COLOURS[band]),
          unit,
        ),
        ...bars(scrap ? [["Scrapped", scrap]] : [], [ORANGE], unit, -1),
      ],
      xaxis: periodAxis(width),
      yaxis: { ticksuffix: unit ? ` ${clipped(unit, 10)}` : "" },
    }));
  const materials = unique(each.map((view) => view.material));
  showPicker("freshness-site", unique(each.map((view) => view.site)).length > 2);
  pick(
    "freshness-material",
    materials.map((material) => [material, each.filter((view) => view.material === material)]),
    (views) =>
      pick(
        "freshness-site",
        views.map((view) => [view.site ?? "All sites", view]),
        show,
      ),
  );
};

sections.cover = ({ each }) =>
  pick(
    "cover-stock",
    each.map((one) => [one.name, one]),
    ({ stock, needed, unit }) =>
      chart("cover-chart", (width) => ({
        traces: [...bars([["Stock", stock]], [COOL[1]], unit), ...limitLine("Cover needed", needed, unit, { color: ORANGE })],
        height: 250,
        xaxis: periodAxis(width),
        yaxis: { rangemode: "tozero", ticksuffix: unit ? ` ${clipped(unit, 10)}` : "" },
      })),
  );
