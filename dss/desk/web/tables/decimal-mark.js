// Numbers in the draft that read in two ways, such as 1,050, and the planner's word on them.
//
// In a file, the other numbers settle the decimal mark. Not so here: a planner may type 9,9 in one cell and copy the
// grid's own 1,040 in the next. So such a number always needs a choice, which holds only for those that it was made for.

import { el } from "../../../web/dom.js";
import { select } from "../common/parts.js";
import { columnIn, isNumeric } from "../common/server.js";
import { twoReadings } from "../common/typed-numbers.js";
import { listed } from "../common/words.js";
import { announce, edits } from "./draft.js";

let chosen = { mark: "", texts: new Set() };

function doubtful() {
  const texts = new Set();
  for (const { table, values } of edits.values()) {
    for (const [name, text] of Object.entries(values ?? {})) {
      const column = typeof text === "string" && twoReadings(text) && columnIn(table, name);
      if (column && isNumeric(column)) texts.add(text);
    }
  }
  return [...texts];
}

/** The mark for this save: null if none is needed, and "" if one is needed and has not been chosen. */
export function decimalMark() {
  const texts = doubtful();
  if (!texts.length) return null;
  return texts.every((text) => chosen.texts.has(text)) ? chosen.mark : "";
}

export function forgetDecimalMark() {
  chosen = { mark: "", texts: new Set() };
}

export function decimalQuestion() {
  const texts = doubtful();
  if (!texts.length) return null;
  const [first] = texts;
  const readings = twoReadings(first);
  const choices = [
    ["", "Choose the decimal mark…"],
    [".", `Point: “${first}” is ${readings?.["."]}`],
    [",", `Comma: “${first}” is ${readings?.[","]}`],
  ];
  function choose(mark) {
    chosen = { mark, texts: new Set(texts) };
    announce();
  }
  const named = [...texts.slice(0, 3).map((text) => `“${text}”`), ...(texts.length > 3 ? ["more"] : [])];
  const question = `${listed(named)} can be read with a decimal point or a decimal comma. Which did you mean?`;
  return el("div.row", {}, question, select(choices, decimalMark(), choose, "Decimal mark"));
}
