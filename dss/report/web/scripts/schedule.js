// Gantt charts, and the work list.

function gantt(jobs, shifts, width) {
  const lanes = unique(jobs.map((job) => job.lane)).sort(byName);
  const kinds = unique(jobs.map((job) => job.kind)).sort(byName);
  const minWidth = Math.min(120 + 22 * periods.length, 1000);
  const perPeriod = (Math.max(width, minWidth) - 120) / periods.length;
  const traces = kinds.map((kind, place) => {
    const own = jobs.filter((job) => job.kind === kind);
    const room = (job) => Math.floor((Math.min(job.length, periods.length + 1 - job.start) * perPeriod - 6) / 6.5);
    return {
      type: "bar",
      orientation: "h",
      name: kinds.length <= 2 * DISTINCT.length ? clipped(kind, 30) : undefined,
      y: own.map((job) => lanes.indexOf(job.lane)),
      base: own.map((job) => job.start - 0.5),
      x: own.map((job) => job.length),
      text: own.map((job) => (room(job) >= Math.min(job.label.length, 5) ? clipped(job.label, room(job)) : "")),
      textposition: "inside",
      insidetextanchor: "start",
      textangle: 0,
      textfont: { size: 11 },
      hovertext: own.map((job) => hover(`${job.lane}: ${kind}`, `${periodName(job.start - 1)}, for ${job.length}`, ...job.lines)),
      marker: { color: DISTINCT[place % DISTINCT.length], line: { color: "#fff", width: 1.5 } },
    };
  });
  const changes = shifts.flatMap((shift, index) => (index && shift !== shifts[index - 1] ? [index + 0.5] : []));
  const rule = { type: "line", yref: "paper", y0: 0, y1: 1, line: { color: SOFT, width: 1, dash: "dot" } };
  return {
    traces,
    minWidth,
    height: 90 + 28 * lanes.length,
    barmode: "overlay",
    bargap: 0.2,
    shapes: changes.map((at) => ({ ...rule, x0: at, x1: at })),
    xaxis: periodAxis(Math.max(width, minWidth) - 60),
    yaxis: { ...rowAxis(lanes, 24), showgrid: true },
  };
}

sections.schedule = ({ batches, trips, shifts }) => {
  chart("schedule-batches", (width) => gantt(batches, shifts, width));
  chart("schedule-trips", (width) => gantt(trips, shifts, width));
};

sections.work = ({ tasks }) => {
  const columns = [["verb", "Action"], ["what", "What"], ["where", "Where"], ["quantity", "Quantity"], ["unit", "Unit"]];
  const width = tasks.some((task) => task[3]) ? 5 : 4;
  const busy = periods.map((label, index) => [label, index]).filter(([, index]) => tasks.some((task) => isSome(task[4][index])));
  pick("work-period", busy, (index) => {
    const due = tasks.map(([verb, what, where, unit, amounts]) => [verb, what, where, amounts[index], unit]).filter((row) => isSome(row[3]));
    const actions = unique(due.map(([verb]) => verb)).map((verb) => [verb, due.filter((row) => row[0] === verb)]);
    pick("work-action", [["All", due], ...actions], (rows) =>
      table("work-tasks", { columns: columns.slice(0, width), rows: rows.map((row) => row.slice(0, width)) }),
    );
  });
};
