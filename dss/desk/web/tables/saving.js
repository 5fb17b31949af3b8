// The bar that saves the draft, and what it offers when a save is refused or gets no answer.

import { byId, el, fill } from "../../../web/dom.js";
import { counted } from "../../../web/numbers.js";
import { button, confirmed, problemList, toast } from "../common/parts.js";
import { call, desk, NoAnswer, newRequestId, Refusal, send } from "../common/server.js";
import { inDeskWords } from "../common/words.js";
import { decimalMark, decimalQuestion, forgetDecimalMark } from "./decimal-mark.js";
import { addRow, announce, changes, edits, markFaults } from "./draft.js";

/** @import { Row } from "../common/server.js" */

const CONFLICT = 409;

/** @type {Refusal | null} */
let refused = null;

/** @type {Map<string, Row | null>} By place, each row in conflict as it is stored now; null if it is gone. */
let theirs = new Map();

/** @type {{id: string, body: object} | null} A save with no answer yet. It is repeated as it was, so it is made once. */
let unanswered = null;

/** True once a save of this draft has gone unanswered. A server that has restarted since cannot say what became of it. */
let isInDoubt = false;

const editedTables = () => [...new Set([...edits.values()].map((edit) => edit.table))].join(", ");

/** @param {Refusal | null} error */
function noteRefusal(error) {
  refused = error;
  markFaults(error?.problems ?? []);
  theirs = new Map();
}

async function save() {
  announce("commit");
  if (!edits.size) return;
  const decimal = decimalMark();
  if (decimal === "") return toast("Choose the decimal mark first.", true);
  const focus = document.activeElement;
  const sent = [...edits.values()].map(({ followers: _, ...edit }) => edit);
  const body = { edits: sent, decimal, description: `edit of ${editedTables()}` };
  unanswered ??= { id: newRequestId(), body: structuredClone(body) };
  byId("screen").inert = true; // what was typed meanwhile would be taken for saved
  try {
    const { notices } = await send("save", unanswered.body, unanswered.id);
    toast([`Saved ${counted(edits.size, "row")}. History can undo it.`, ...notices.map(inDeskWords)].join("\n"));
    startAfresh();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (error instanceof NoAnswer) isInDoubt = true;
    else unanswered = null;
    noteRefusal(unanswered ? null : error);
    if (error.status === CONFLICT) await readTheirs(error);
  } finally {
    byId("screen").inert = Boolean(unanswered);
    announce();
    if (focus instanceof HTMLElement) focus.focus();
  }
}

function startAfresh() {
  edits.clear();
  unanswered = null;
  byId("screen").inert = false;
  announce("save");
}

async function discard() {
  announce("commit");
  const question = `Discard the changes to ${counted(edits.size, "row")}?`;
  if (edits.size <= 3 || (await confirmed(question, null, "Discard"))) startAfresh();
}

/** @param {Refusal} conflict */
async function readTheirs({ problems }) {
  const places = new Set(problems.map((problem) => problem.place));
  const inConflict = [...edits.values()].filter((edit) => places.has(edit.place));
  const rows = await call("current", { edits: inConflict });
  theirs = new Map(inConflict.map((edit, at) => [edit.place, rows[at]]));
}

function takeTheirs() {
  for (const place of theirs.keys()) edits.delete(place);
  noteRefusal(null);
  announce("save");
}

// The cells that were edited here are laid over the rows as they are now. Their other cells stay as they have them.
function keepMine() {
  announce("commit");
  for (const [place, row] of theirs) {
    const edit = edits.get(place);
    if (!edit) continue;
    if (row) {
      edit.seen = row;
      continue;
    }
    edits.delete(place);
    const { "@version": _, ...stored } = edit.seen ?? {};
    if (edit.values) addRow(edit.table, { ...stored, ...edit.values });
  }
  noteRefusal(null);
  announce("save");
  return save();
}

/** Work that reads the tables would quietly go without the draft. */
export function requireSaved() {
  if (edits.size) toast("Save or discard your changes to the tables first.", true);
  return !edits.size;
}

function stateInWords() {
  const what = `${counted(edits.size, "row")} of ${editedTables()}`;
  if (refused && isInDoubt)
    return [el("b", {}, "This try was refused, but the one before may have been saved. "), what];
  if (!unanswered) return [el("b", {}, refused ? "Nothing was saved. " : "Not saved yet: "), what];
  const advice = "No answer came from the server. Press Save again, which is safe: nothing is stored twice.";
  return [el("b", {}, `It is not known whether ${what} got saved. `), advice];
}

export function mountSaveBar() {
  const above = el("div.stack");
  const state = el("span.grows");
  const inConflict = el(
    "span.row",
    {},
    button("Take their version of these rows", takeTheirs),
    button("Keep mine", keepMine),
  );
  // The buttons are made once. A click on Save first closes an open cell, and must outlast the redrawing that follows.
  const saveButton = button("Save", save, ".primary");
  fill(
    byId("unsaved"),
    el("div.stack", {}, above, el("div.row", {}, state, inConflict, button("Discard", discard), saveButton)),
  );

  function draw() {
    if (!edits.size) {
      noteRefusal(null);
      forgetDecimalMark();
      isInDoubt = false;
    }
    const problems = refused?.problems.map((problem) => ({ ...problem, place: undefined })) ?? [];
    byId("unsaved").hidden = !edits.size;
    inConflict.hidden = !theirs.size;
    fill(above, refused && problemList({ problems, count: refused.count }), !unanswered && decimalQuestion());
    fill(state, stateInWords());
  }
  changes.addEventListener("edit", draw);
  changes.addEventListener("save", draw);
  addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key !== "s" || desk.read_only) return;
    event.preventDefault();
    saveButton.click();
  });
  addEventListener("beforeunload", (event) => {
    announce("commit");
    if (edits.size) event.preventDefault();
  });
}
