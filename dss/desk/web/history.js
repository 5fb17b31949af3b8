// The screen "History".

import { el, fill } from "../../web/dom.js";
import { figure } from "../../web/numbers.js";
import { button, changeList, confirmed, heading, listing, redraw, toast } from "./common/parts.js";
import { call, newRequestId, send } from "./common/server.js";
import { capital, moment } from "./common/words.js";
import { requireSaved } from "./tables/saving.js";

async function undo(change) {
  if (!requireSaved()) return;
  const { tables } = await call("undo", { change, dry_run: true });
  if (!(await confirmed(`Undo the ${change.description}?`, changeList(tables), "Undo"))) return;
  await send("undo", { change }, newRequestId());
  toast("Undone.");
  redraw();
}

export async function changeLog(screen) {
  const changes = await call("history");
  const counts = ([name, own]) =>
    `${name}: ${["added", "changed", "removed"]
      .filter((what) => own[what])
      .map((what) => `${figure(own[what])} ${what}`)
      .join(", ")}`;
  const line = (change, place) => {
    const tables = Object.entries(change.tables);
    const rows = tables.length > 4 ? `in ${tables.length} tables` : tables.map(counts).join("; ");
    const what = change.description.length > 90 ? `${change.description.slice(0, 88)}…` : change.description;
    return [
      el("span.unbroken", {}, moment(change.made_at)),
      capital(what),
      rows || "none",
      !place && button("Undo", () => undo(change), ".writes"),
    ];
  };
  fill(
    screen,
    el(
      "main.narrow",
      {},
      heading(
        "History",
        "Saves, uploads and moves to another week, the newest first. They can be undone one by one, from the top.",
      ),
      changes.length
        ? listing(["When", "What", "Rows", "#"], changes.map(line))
        : el("p", {}, "Nothing has been changed yet."),
    ),
  );
}
