// The server's one solve, which every screen keeps an eye on.

import { byId } from "../../../web/dom.js";
import { go } from "../common/parts.js";
import { call, change } from "../common/server.js";
import { gapText } from "../common/words.js";

/** @import { Row } from "../common/server.js" */

/** "job": there is news of the solve. */
export const news = new EventTarget();

/** @type {Row | null} With `isLost`, it was running when the server last answered. */
let job = null;

export const currentJob = () => job;

/** @param {Row | null} state */
function note(state) {
  job = state;
  const gap = job?.points.at(-1)?.[3];
  byId("solving").hidden = !job?.running || job.isLost;
  byId("solving").textContent = gap == null ? "Solving…" : `Solving, gap ${gapText(gap)}`;
  news.dispatchEvent(new Event("job"));
}

export const readJob = () => call("job").then(note, () => job?.running && note({ ...job, isLost: true }));

export async function watch() {
  for (let turn = 0; ; turn++) {
    if ((job?.running && !job.isLost) || (turn % 6 === 0 && !document.hidden)) await readJob();
    await new Promise((resolve) => setTimeout(resolve, 400));
  }
}

/** @param {{scenario: string, against?: string, time_limit?: number, gap?: number}} request */
export async function startSolve(request) {
  note(await change("solve", request));
  go("solve");
}
