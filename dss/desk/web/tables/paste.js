// A block of cells from a spreadsheet, laid over the grid from the cell in focus.

import { el } from "../../../web/dom.js";
import { counted } from "../../../web/numbers.js";
import { asked } from "../common/parts.js";
import { refusal } from "../common/server.js";
import { mayBeTitles, titledColumns } from "./titles.js";

/** @param {string} why */
const notPasted = (why) => refusal(`Nothing was pasted: ${why}`);

// Excel quotes cells that hold a tab or a line break, and ends the last line too.
export function parseBlock(text) {
  /** @type {string[][]} */
  const lines = [[]];
  const cells = /(?:"((?:[^"]|"")*)"(?=[\t\r\n]|$)|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/gy;
  for (const [, quoted, bare, end] of text.replace(/(\r\n|\r|\n)$/, "").matchAll(cells)) {
    lines[lines.length - 1].push(quoted?.replaceAll('""', '"') ?? bare);
    if (!end) break;
    if (end !== "\t") lines.push([]);
  }
  return lines;
}

/**
 * If the first line holds titles of columns, they say where the cells go. Else they go from `first` to the right.
 * @param {string[][]} lines
 * @param {any[]} columns
 * @param {number} first
 * @returns {Promise<{lines: string[][], columns: any[]} | null>} Null if the planner has thought better of it.
 */
export async function columnsFor(lines, columns, first) {
  const [top, ...below] = lines;
  let hasTitles = below.length > 0 && mayBeTitles(top, columns, first);
  if (hasTitles && top.every((cell) => /^\s*\d+\s*$/.test(cell))) {
    const doubt = el("p", {}, `The first line is ${top.slice(0, 8).join(", ")}. These could be periods, or values.`);
    const answer = await asked("What is the block's first line?", doubt, ["Values", "Titles of periods"]);
    if (!answer) return null;
    hasTitles = answer !== "Values";
  }
  if (hasTitles) {
    if (below.some((line) => line.length > top.length)) throw notPasted("a line is longer than the titles.");
    return { lines: below, columns: titledColumns(top, columns, first) };
  }
  const width = lines.reduce((most, line) => Math.max(most, line.length), 0);
  const room = columns.length - first;
  if (width > room)
    throw notPasted(`the block has ${counted(width, "column")}, and from here there is room for ${room}.`);
  return { lines, columns: columns.slice(first) };
}

// Names in the block pick its rows, in any order. Without names, it lies over the rows from `first` down.
export function rowsFor(lines, columns, rows, first) {
  const keys = columns
    .slice(0, lines[0].length)
    .map((column, place) => column.context.isKey && [column.colId, place])
    .filter(Boolean);
  if (!keys.length) {
    const room = rows.length - first;
    if (lines.length <= room) return rows.slice(first);
    throw notPasted(
      `the block has ${counted(lines.length, "line")}, and from here there is room for ${room}. For new rows, press Add row and paste there.`,
    );
  }
  const named = Map.groupBy(rows, (row) => keys.map(([name]) => String(row[name]).trim()).join(", "));
  const taken = new Set();
  return lines.map((line) => {
    const name = keys.map(([, place]) => line[place]?.trim()).join(", ");
    const found = named.get(name) ?? [];
    if (taken.has(name)) throw notPasted(`the block names “${name}” twice.`);
    taken.add(name);
    if (found.length === 1) return found[0];
    const advice = found.length
      ? "Filter the table, or paste all the columns that name a row."
      : "For new rows, press Add row and paste there.";
    throw notPasted(`${found.length || "no"} rows here are named “${name}”. ${advice}`);
  });
}
