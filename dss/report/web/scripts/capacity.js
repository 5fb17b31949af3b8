// The heat map of capacity, and the limits most worth easing.

const TIGHTEST = 20;

function capacityMap(facilities, byWorth, available) {
  const minWidth = Math.min(140 + 8 * periods.length, 900);
  const width = Math.max(available, minWidth);
  const names = facilities.map((each) => each.name);
  const nameLength = width < 600 ? 14 : 28;
  const room = width - 7 * Math.min(greatest(names.map((name) => name.length)), nameLength);
  const cells = (of) => facilities.map((each) => each.by_period.map((share, index) => of(each, index, share)));
  const z = cells((each, index, share) => (byWorth && share != null ? each.worth[index] : share));
  // One figure in each row; all of them would be a wall of numbers.
  const best = new Map(facilities.map((each) => [each, each.worth.indexOf(greatest(each.worth))]));
  const isWritten = (each, index) => room / periods.length > 42 && index === best.get(each);
  const written = (worth) => (worth >= 100 && worth < 1e5 ? whole : brief)(worth);
  const texts = cells((each, index) => isSome(each.worth[index]) && (isWritten(each, index) ? written(each.worth[index]) : "•"));
  const hovers = cells(({ name, used, capacity, worth }, index, share) =>
    hover(
      name,
      periodName(index),
      `${percent(share)} used: ${figure(used[index])} of ${figure(capacity[index])}`,
      isSome(worth[index]) && `One more unit is worth ${figure(worth[index], worthUnit)}`,
    ),
  );
  const scale = byWorth
    ? { colorscale: ORANGES, zmin: 0, zmax: greatest(z.flat()) || 1, bar: { nticks: 4 } }
    : { colorscale: BLUES, zmin: 0, zmax: 1, bar: { tickvals: [0, 0.5, 1], ticktext: ["idle", "50%", "full"] } };
  const yaxis = rowAxis(names, nameLength);
  const means = facilities.map((each, y) => ({ y, text: `${Math.round(each.mean * 100)}%` }));
  const beside = { xref: "paper", x: 1, xanchor: "left", xshift: 4, showarrow: false };
  return {
    traces: heatMap(z, hovers, texts, scale),
    minWidth,
    height: 95 + facilities.length * rowHeight(yaxis, facilities.length < 8 ? 38 : 24),
    margin: { l: 4, r: 48, t: 48, b: 44 },
    xaxis: periodAxis(room),
    yaxis,
    annotations: [...means, { yref: "paper", y: 1, yanchor: "bottom", text: "mean" }].map((each) => ({ ...beside, ...each })),
  };
}

sections.capacity = ({ rows: facilities, has_worth }) => {
  const all = [`All ${facilities.length}`, facilities];
  const rows = facilities.length > 1.5 * TIGHTEST ? [[`The ${TIGHTEST} tightest`, facilities.slice(0, TIGHTEST)], all] : [all];
  const colours = [["Utilisation", false], ["Dual price", true]];
  showPicker("capacity-rows", rows.length > 1);
  showPicker("capacity-colour", has_worth);
  pick("capacity-rows", rows, (shown) =>
    pick("capacity-colour", colours, (byWorth) => chart("capacity-map", (width) => capacityMap(shown, byWorth, width))),
  );
};

sections.bottlenecks = ({ levers }) => {
  const rows = levers.map(([name, value]) => ({ name, value, colour: BLUE }));
  chart("bottlenecks-levers", (width) => rowBars(rows, width, { unit: worthUnit, nameLength: 60 }));
};
