// Shows the screen that the address names.

import { files, history as changeLog, isEmpty } from "./files.js";
import { address, el, fill, problemList, toast } from "./parts.js";
import { results } from "./results.js";
import { desk, refresh, Refusal } from "./server.js";
import { solve, watch } from "./solve.js";
import { tables } from "./tables.js";
import { whatIf } from "./what-if.js";

const SCREENS = { tables, "what-if": whatIf, solve, results, files, history: changeLog };
const byId = (id) => document.getElementById(id);
let leaving;

async function show() {
  leaving?.abort();
  const { signal } = (leaving = new AbortController());
  // A screen that is slow to answer must not draw over the next.
  const screen = el("div", { style: "display: contents" });
  document.body.dataset.state = "loading";
  try {
    await refresh();
    if (signal.aborted) return;
    const [asked, ...parts] = location.hash.slice(2).split("/").map(decodeURIComponent);
    const name = Object.hasOwn(SCREENS, asked) ? asked : isEmpty() ? "files" : "tables";
    byId("title").textContent = document.title = desk.settings.title ?? "Planning desk";
    byId("database").textContent = (desk.read_only ? "Read-only · " : "") + desk.database.replace(/\?.*/, "").split(/[/\\]/).at(-1);
    byId("database").title = desk.database;
    document.body.classList.toggle("read-only", desk.read_only);
    for (const link of document.querySelectorAll("#top nav a")) link.ariaCurrent = link.hash === address(name) ? "page" : null;
    fill(byId("screen"), screen);
    await SCREENS[name](screen, signal, ...parts);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (!signal.aborted) fill(byId("screen"), el("main.narrow", {}, problemList(error)));
  }
  if (!signal.aborted) document.body.dataset.state = "drawn";
}

addEventListener("unhandledrejection", (event) => {
  toast(event.reason?.message ?? "Something went wrong.", true);
  if (event.reason instanceof Refusal) event.preventDefault();
});
addEventListener("hashchange", show);
history.replaceState(null, "", location.pathname + location.hash); // the token is in a cookie by now
show();
watch();
