// The screen "Solve", and the watch on the server's one solve that every screen keeps.

import { requireSaved } from "./draft.js";
import { address, badge, button, el, field, figures, fill, go, heading, listing, noticeList, problemList, select, showIn } from "./parts.js";
import { call, desk } from "./server.js";
import { capital, figure, signed, spaced } from "./words.js";

const SECTIONS = { line: "Lines of the profit", measure: "Measures" };
const news = new EventTarget();
const limits = { time_limit: "", gap: "" };
let job = null;
let plotly;

const percent = (share) => (share == null ? "–" : `${(100 * share).toFixed(2)}%`);

function note(state) {
  job = state;
  const gap = job?.points.at(-1)?.[3];
  const textContent = gap == null ? "Solving…" : `Solving, gap ${percent(gap)}`;
  Object.assign(document.getElementById("solving"), { hidden: !job?.running, textContent });
  news.dispatchEvent(new Event("job"));
}

export async function watch() {
  for (let idle = 0; ; idle++) {
    if (job?.running || (idle % 6 === 0 && !document.hidden)) await call("job").then(note, () => {}); // the next action tells of a fault
    await new Promise((resolve) => setTimeout(resolve, 400));
  }
}

export function limitFields() {
  const input = (name, placeholder) =>
    el("input", { type: "number", min: 0, step: "any", placeholder, value: limits[name], oninput: ({ target }) => (limits[name] = target.value) });
  const { time_limit: seconds, gap } = desk.settings;
  return [field("Time limit, s", input("time_limit", seconds ?? "none")), field("Gap, %", input("gap", figure(100 * (gap ?? 1e-4))))];
}

export async function startSolve(scenario, compare) {
  const given = (text, scale) => (text === "" ? null : Number(text) * scale);
  note(await call("solve", { scenario, compare, time_limit: given(limits.time_limit, 1), gap: given(limits.gap, 0.01) }));
  go("solve");
}

async function drawSearch(chart, points, seconds) {
  plotly ??= new Promise((onload, onerror) => document.head.append(el("script", { src: "lib/plotly.js", onload, onerror })));
  await plotly;
  const all = [...points, [seconds, ...points.at(-1).slice(1)]];
  const line = (name, place, color, dash) =>
    ({ name, x: all.map(([time]) => time), y: all.map((point) => point[place]), mode: "lines", line: { shape: "hv", color, dash, width: 2.5 } });
  const layout = {
    margin: { l: 60, r: 10, t: 10, b: 40 },
    font: { family: getComputedStyle(chart).fontFamily, color: "#566573" },
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    xaxis: { title: { text: "seconds" }, rangemode: "tozero", showgrid: false },
    yaxis: { automargin: true, gridcolor: "#e8edf1", zeroline: false },
  };
  const traces = [line("Best plan", 1, "#1f6fae"), line("Bound: no plan is better", 2, "#c85a14", "dot")];
  if (chart.isConnected) window.Plotly.react(chart, traces, layout, { displayModeBar: false, responsive: true });
}

const objectiveOf = (run) => capital(spaced(run.objective.replace(/^m..imize /, "")));
const amount = (run) => (run.objective_value == null ? "no plan" : figure(run.objective_value));

function comparison({ runs: [base, other], figures: all }) {
  const change = base.objective_value != null && other.objective_value != null ? other.objective_value - base.objective_value : null;
  const moved = all.filter(({ differences, section }) => differences[1] && !["money", "utilization"].includes(section));
  const line = ({ figure: name, values, differences }) => [spaced(name), ...values, el("b", {}, signed(differences[1]))];
  const table = ([section, own]) => listing([SECTIONS[section] ?? capital(section), "Base#", "Scenario#", "Difference#"], own.map(line));
  const isProved = [base, other].every(({ status, gap }) => status !== "feasible" && !(gap > 1e-3));
  return [
    figures([
      [`${objectiveOf(base)}, base`, amount(base)],
      [`${objectiveOf(other)}, this scenario`, amount(other)],
      ...(change == null ? [] : [["Difference", el(change * other.sense < 0 ? "span.loss" : "span.gain", { id: "difference" }, signed(change))]]),
    ]),
    !isProved && el("p.notice", {}, `Not proved to be the best plans (gaps ${percent(base.gap)} and ${percent(other.gap)}), so a difference of that size may be chance.`),
    el("div.row", {},
      change == null
        ? el("a.button.primary", { href: address("results", (other.objective_value == null ? other : base).run_id, "limits") }, "See why there is no plan")
        : el("a.button.primary", { href: address("results", other.run_id, "compare", base.run_id) }, "See what changes in the plan"),
      other.scenario !== "base" && el("a.button", { href: address("what-if", other.scenario) }, "Change the scenario")),
    change != null && el("div.stack.aligned", {}, [...Map.groupBy(moved, ({ section }) => section)].map(table)),
  ];
}

function outcome({ result, stopped, failure }) {
  if (failure) return problemList(failure);
  if (stopped) return el("p.notice", {}, `${capital(stopped)}. `, el("a", { href: address("results") }, "See the runs"));
  if (result.figures) return comparison(result);
  const [run] = result.runs;
  const hasPlan = run.objective_value != null;
  return [
    hasPlan && figures([[objectiveOf(run), amount(run)], ["Bound", figure(run.bound) || "–"], ["Gap", percent(run.gap)]]),
    run.message && el("p", {}, run.message),
    el("div", {}, el("a.button.primary", { href: address("results", run.run_id, hasPlan ? "report" : "limits") }, hasPlan ? `Open run ${run.run_id}` : "See why there is no plan")),
  ];
}

function jobCard(signal) {
  const [title, clock, body, chart, notices] = [el("div.row"), el("span.soft.push"), el("div.stack"), el("div.chart"), el("div.stack")];
  const stop = button("Stop and keep the plan", () => call("stop"), ".writes");
  const card = el("div.card.stack", { id: "job" }, el("div.row", {}, title, clock, stop), body, chart, notices);
  let finished;
  function draw() {
    card.hidden = !job;
    if (!job || (!job.running && finished === job.number)) return;
    finished = job.running ? null : job.number;
    const [, best, bound, gap] = job.points.at(-1) ?? [];
    const status = job.result?.runs.at(-1).status;
    fill(title, el("h2", {}, job.task === "compare" ? `${job.arguments.scenario}, against base` : `Scenario ${job.arguments.scenario}`), status && badge(status));
    clock.textContent = `${job.seconds.toFixed(job.running ? 0 : 1)} s`;
    Object.assign(stop, { hidden: !job.running, disabled: job.stopping });
    const live = job.points.length > 0 && figures([["Best plan", figure(best) || "none yet"], ["Bound", figure(bound) || "none yet"], ["Gap", percent(gap)]]);
    const text = job.stopping ? "Stopping, and storing the best plan" : live && job.text.includes("best plan") ? job.text.replace(/best plan.*/, "searching") : job.text;
    fill(body, job.running ? [live, el("p.soft", {}, `${capital(text)}… You can close this tab; the solve goes on.`)] : outcome(job));
    fill(notices, noticeList(job.notices));
    chart.hidden = (best ?? bound) == null || (!job.running && (job.task === "compare" || job.seconds < 5));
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
  note(await call("job"));
  const scenario = select(desk.scenarios.map(({ scenario }) => [scenario, scenario]), "base");
  const told = el("div.stack");
  fill(screen, el("main.narrow", {},
    heading("Solve", "Finds the best plan for the tables as they are saved. It may stop once a plan is proved to be within the gap of the best."),
    el("div.row.fields", {},
      el("div.row.fields.writes", {},
        field("Scenario", scenario),
        limitFields(),
        button("Solve", () => requireSaved() && showIn(told, () => startSolve(scenario.value, false)), ".primary")),
      button("Check the data", () => requireSaved() && showIn(told, checked, "Checking…"))),
    told,
    jobCard(signal)));
}
