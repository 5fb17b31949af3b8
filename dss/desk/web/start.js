// Shows the screen that the address names.

import { byId, el, fill } from "../../web/dom.js";
import { address, problemList, toast } from "./common/parts.js";
import { desk, Refusal, refresh } from "./common/server.js";
import { files, isEmpty } from "./files.js";
import { changeLog } from "./history.js";
import { licences } from "./licences.js";
import { results } from "./results/screen.js";
import { watch } from "./solve/job.js";
import { solve } from "./solve/screen.js";
import { mountSaveBar } from "./tables/saving.js";
import { tables } from "./tables/screen.js";
import { showUnsavedForms } from "./what-if/forms.js";
import { whatIf } from "./what-if/screen.js";

/** @type {Record<string, (screen: HTMLElement, leaving: AbortSignal, ...place: string[]) => unknown>} */
const SCREENS = { tables, "what-if": whatIf, solve, results, files, history: changeLog, licences };
let leaving = new AbortController();

/** @param {string} screen */
function drawFrame(screen) {
  const file = desk.database.replace(/\?.*/, "").split(/[/\\]/).at(-1);
  document.title = desk.settings.title ?? "Planning desk";
  byId("title").textContent = document.title;
  byId("database").textContent = (desk.read_only ? "Read-only · " : "") + file;
  byId("database").title = desk.database;
  document.body.classList.toggle("read-only", desk.read_only);
  for (const link of byId("screens").querySelectorAll("a"))
    link.ariaCurrent = link.hash === address(screen) ? "page" : null;
  showUnsavedForms();
}

async function show() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  // A screen that is slow to answer must not draw over the next.
  const screen = el("div", { style: "display: contents" });
  document.body.dataset.state = "loading";
  for (const dialog of document.querySelectorAll("dialog")) dialog.close("");
  try {
    await refresh();
    if (signal.aborted) return;
    const [asked, ...parts] = location.hash.slice(2).split("/").map(decodeURIComponent);
    const name = Object.hasOwn(SCREENS, asked) ? asked : isEmpty() ? "files" : "tables";
    drawFrame(name);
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
// The token is in a cookie by now, and is kept out of bookmarks.
history.replaceState(null, "", location.pathname + (location.hash.startsWith("#/") ? location.hash : ""));
mountSaveBar();
show();
watch();
