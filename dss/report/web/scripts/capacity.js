// The heat map of capacity, and the limits most worth easing.

const TIGHTEST = 20;

function capacityMap(facilities, byWorth, width) {
  const names = facilities.map((each) => each.facility);
  const nameLength = width < 600 ? 14 : 28;
  const room = width - 7 * Math.min(greatest(names.map((name) => name.length)), nameLength);
  const cells = (of) => facilities.map((each) => each.by_period.map((share, index) => of(each, index, share)));
  const z = cells((each, index, share) => (byWorth && share != null ? each.worth[index] : share));
  const texts = cells(({ worth }, index) => isSome(worth[index]) && (room / periods.length > 42 ? brief(worth[index]) : "•"));
  const hovers = cells(({ facility, used, capacity, worth }, index, share) =>
    hover(
      facility,
      periodName(index),
      `${percent(share)} used: ${figure(used[index])} of ${figure(capacity[index])}`,
      isSome(worth[index]) && `One more unit is worth ${figure(worth[index], worthUnit)}`,
    ),
  );
  const scale = byWorth
    ? { colorscale: ORANGES, zmin: 0, zmax: greatest(z.flat()) || 1, bar: { nticks: 4 } }
    : { colorscale: BLUES, zmin: 0, zmax: 1, bar: { tickvals: [0, 0.5, 1], ticktext: ["idle", "50%", "full"] } };
  const means = facilities.map((each, y) => ({ y, text: `${Math.round(each.mean * 100)}%` }));
  const beside = { xref: "paper", x: 1, xanchor: "left", showarrow: false };
  return {
    traces: heatMap(z, hovers, texts, scale),
    height: 95 + facilities.length * (facilities.length < 8 ? 38 : 24),
    margin: { l: 4, r: 44, t: 48, b: 4 },
    xaxis: periodAxis(room, periods),
    yaxis: rowAxis(names, nameLength),
    annotations: [...means, { yref: "paper", y: 1, yanchor: "bottom", text: "mean" }].map((each) => ({ ...beside, ...each })),
  };
}

sections.capacity = ({ facilities }) => {
  const all = [`All ${facilities.length}`, facilities];
  const rows = facilities.length > 1.5 * TIGHTEST ? [[`The ${TIGHTEST} tightest`, facilities.slice(0, TIGHTEST)], all] : [all];
  const colours = [["Utilisation", false], ["Dual price", true]];
  showPicker("capacity-rows", rows.length > 1);
  showPicker("capacity-colour", facilities.some((each) => each.worth.some(isSome)));
  pick("capacity-rows", rows, (shown) =>
    pick("capacity-colour", colours, (byWorth) => chart("capacity-map", (width) => capacityMap(shown, byWorth, width))),
  );
};

sections.bottlenecks = ({ levers }) => {
  const rows = levers.map(([name, value]) => ({ name, value, colour: BLUE }));
  chart("bottlenecks-levers", (width) => rowBars(rows, width, worthUnit, 60));
};
