// The screen "Solve", with the search as it goes.

import { el, fill } from "../../../web/dom.js";
import { badge, button, field, figures, heading, noticeList, problemList, select, showIn } from "../common/parts.js";
import { call, desk } from "../common/server.js";
import { capital, gapText, rounded } from "../common/words.js";
import { requireSaved } from "../tables/saving.js";
import { currentJob, news, readJob, startSolve } from "./job.js";
import { LimitFields } from "./limit-fields.js";
import { outcome } from "./outcome.js";

const ABOUT =
  "This finds the best plan for the tables as they are saved. " +
  "It may stop once a plan is proved to be within the gap of the best.";

/** @type {LimitFields | undefined} */
let limits;
let plotly;

async function drawSearch(chart, points, seconds) {
  plotly ??= new Promise((onload, onerror) =>
    document.head.append(el("script", { src: "static/plotly.js", onload, onerror })),
  );
  await plotly;
  const all = [...points, [seconds, ...points.at(-1).slice(1)]];
  const line = (name, place, color, dash) => ({
    name,
    x: all.map(([time]) => time),
    y: all.map((point) => point[place]),
    mode: "lines",
    line: { shape: "hv", color, dash, width: 2.5 },
  });
  const layout = {
    margin: { l: 60, r: 10, t: 10, b: 40 },
    font: { family: getComputedStyle(chart).fontFamily, color: "#566573" },
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    xaxis: { title: { text: "seconds" }, rangemode: "tozero", showgrid: false },
    yaxis: { automargin: true, gridcolor: "#e8edf1", zeroline: false },
  };
  const traces = [line("Best plan", 1, "#1f6fae"), line("Bound: no plan is better", 2, "#c85a14", "dot")];
  if (chart.isConnected) Plotly.react(chart, traces, layout, { displayModeBar: false, responsive: true });
}

/** @param {import("../common/server.js").Row} job */
function progress({ points, stopping, text, isLost }) {
  if (isLost) {
    const told = "The server has stopped answering. If it was ended, it stored the best plan that it had found.";
    return el("p.notice", {}, `${told} Look under Results once it runs again.`);
  }
  const [, best, bound, gap] = points.at(-1) ?? [];
  const live =
    points.length > 0 &&
    figures([
      ["Best plan", rounded(best) || "none yet"],
      ["Bound", rounded(bound) || "none yet"],
      ["Gap", gapText(gap)],
    ]);
  const step = live ? text.replace(/best plan.*/, "searching") : text;
  const doing = stopping ? "Stopping, and storing the best plan" : capital(step);
  return [live, el("p.soft", {}, `${doing}… You can close this tab; the solve goes on.`)];
}

function jobCard(signal) {
  const title = el("div.row");
  const clock = el("span.soft.push");
  const body = el("div.stack");
  const chart = el("div.chart");
  const notices = el("div.stack");
  const stop = button("Stop and keep the plan", () => call("stop"), ".writes");
  const card = el("div.card.stack", { id: "job" }, el("div.row", {}, title, clock, stop), body, chart, notices);
  let finished;
  function draw() {
    const job = currentJob();
    card.hidden = !job;
    if (!job || (!job.running && finished === job.number)) return;
    finished = job.running ? null : job.number;
    const { scenario, against } = job.arguments;
    const [, best, bound] = job.points.at(-1) ?? [];
    const run = job.result?.runs.at(-1);
    fill(title, el("h2", {}, against ? `${scenario}, against ${against}` : `Scenario ${scenario}`), run && badge(run));
    clock.textContent = `${job.seconds.toFixed(job.running ? 0 : 1)} s`;
    stop.hidden = !job.running || job.isLost;
    stop.disabled = job.stopping;
    fill(body, job.running ? progress(job) : outcome(job));
    fill(notices, noticeList(job.notices));
    chart.hidden =
      (best ?? bound) == null || Boolean(job.isLost) || (!job.running && (Boolean(against) || job.seconds < 5));
    if (!chart.hidden) drawSearch(chart, job.points, job.seconds);
  }
  news.addEventListener("job", draw, { signal });
  draw();
  return card;
}

async function checked() {
  const found = await call("check");
  return found.count ? problemList(found) : el("p.gain", {}, "The data has no errors and no warnings.");
}

export async function solve(screen, signal) {
  await readJob();
  limits ??= new LimitFields();
  const own = limits;
  const names = desk.scenarios.map(({ scenario }) => [scenario, scenario]);
  const scenario = select(names, "base");
  const told = el("div.stack");
  const start = async () => startSolve({ scenario: scenario.value, ...own.values() });
  const solveButton = button("Solve", () => requireSaved() && showIn(told, start), ".primary");
  const checkButton = button("Check the data", () => requireSaved() && showIn(told, checked, "Checking…"));
  const solving = el("div.row.fields.writes", {}, field("Scenario", scenario), own.fields(), solveButton);
  const controls = el("div.row.fields", {}, solving, checkButton);
  fill(screen, el("main.narrow", {}, heading("Solve", ABOUT), controls, told, jobCard(signal)));
}
