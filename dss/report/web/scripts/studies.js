// Two runs side by side, and a sweep's grid.

sections.comparison = ({ has_plans, names, steps, curves, periods: labels }) => {
  if (!has_plans) return;
  chart("comparison-bridge", (width) => bridge(steps, "Profit", width, true));
  pick(
    "comparison-curve",
    curves.map(([name, ...both]) => [name, both]),
    ([own, other]) =>
      chart("comparison-curves", (width) => ({
        traces: [
          line(names[0], own, "", { color: BLUE, width: 2.5 }, labels),
          line(names[1], other, "", { color: ORANGE, dash: "dash" }, labels),
        ],
        xaxis: periodAxis(width, labels),
        yaxis: { rangemode: "tozero" },
      })),
  );
};

const axisTitle = (text, most) => ({ text: wrapped(text, most), standoff: 10, font: { size: 12, color: INK } });
const axisValues = (axis) => unique(axis.values).sort((a, b) => a - b);

// `cell(x, y)` gives the case at these values: its figure, and its status.
function sweepLine(title, across, cell, width) {
  const x = axisValues(across);
  const cases = x.map((value) => cell(value));
  const hovertext = cases.map(({ value }, at) => hover(figure(value), title, `${across.name} = ${exact(x[at])}`));
  const lacking = x.filter((_, at) => cases[at].value == null);
  const remark = { yref: "paper", y: 0, yanchor: "bottom", showarrow: false, textangle: -90 };
  return {
    traces: [{ x, y: cases.map(({ value }) => value), hovertext, mode: "lines+markers", line: { color: BLUE } }],
    height: 360,
    annotations: lacking.map((at) => ({ ...remark, x: at, text: x.length * 16 < width ? cell(at).status : "×" })),
    xaxis: { title: axisTitle(across.title, width / 8), showgrid: false, zeroline: false },
    yaxis: { title: axisTitle(title, 40) },
  };
}

function sweepMap(title, across, up, cell, width) {
  const [xs, ys] = [across, up].map(axisValues);
  const cells = (of) => ys.map((y) => xs.map((x) => of(cell(x, y), x, y)));
  const z = cells(({ value }) => value);
  const known = z.flat().filter((value) => value != null);
  const [zmin, zmax] = known.length ? [-greatest(known.map((value) => -value)), greatest(known)] : [0, 1];
  const room = (width - 80) / xs.length;
  const written = (value) => (room > 95 ? figure : brief)(value);
  const texts = cells(({ value, status }) =>
    value == null ? (room > 70 ? status : "×") : room > 44 && ys.length < 25 && written(value),
  );
  const hovers = cells(({ value }, x, y) =>
    hover(figure(value), title, `${across.name} = ${exact(x)}`, `${up.name} = ${exact(y)}`),
  );
  const height = Math.min(Math.max(120 + 40 * ys.length, 300), 620);
  const rows = labelAxis(
    ys.map((y) => figure(y)),
    3 * height,
  );
  return {
    traces: heatMap(z, hovers, texts, {
      colorscale: BLUES,
      zmin,
      zmax: zmax > zmin ? zmax : zmin + 1,
      bar: { nticks: 4, exponentformat: "B" },
    }),
    height,
    margin: { l: 4, r: 8, t: 48, b: 4 },
    xaxis: {
      ...labelAxis(
        xs.map((x) => figure(x)),
        width,
      ),
      title: axisTitle(across.title, width / 8),
    },
    yaxis: {
      ...rows,
      tickvals: rows.tickvals.map((at) => at - 1),
      range: [-0.5, ys.length - 0.5],
      title: axisTitle(up.title, 30),
    },
  };
}

sections.sweep = ({ axes, cases, figures, planned }) => {
  if (!planned) return;
  const places = new Map(cases.map(({ at }, place) => [`${at}`, place]));
  const fixed = [];
  const choices = axes.map((axis, place) => [axis.title, place]);
  let draw = () => {};

  function show([title, values], across, up) {
    function cell(x, y) {
      const place = places.get(`${fixed.map((value, axis) => (axis === across ? x : axis === up ? y : value))}`);
      return { value: values[place] ?? null, status: cases[place]?.status ?? "not solved" };
    }
    axes.forEach((_, axis) => showPicker(`sweep-at-${axis}`, axis !== across && axis !== up));
    draw = () =>
      chart("sweep-chart", (width) =>
        up == null ? sweepLine(title, axes[across], cell, width) : sweepMap(title, axes[across], axes[up], cell, width),
      );
    draw();
  }

  axes.forEach(({ values }, place) =>
    pick(
      `sweep-at-${place}`,
      values.map((value) => [exact(value), value]),
      (value) => {
        fixed[place] = value;
        draw();
      },
    ),
  );
  for (const id of ["sweep-across", "sweep-up"]) showPicker(id, axes.length > 1);
  pick(
    "sweep-figure",
    figures.map((each) => [each[0], each]),
    (shown) =>
      pick("sweep-across", choices, (across) => {
        const others = choices.filter(([, place]) => place !== across);
        pick("sweep-up", [...others, ["The figure, as a line", null]], (up) => show(shown, across, up));
      }),
  );
};
