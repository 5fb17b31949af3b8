// A block of cells from a spreadsheet, laid over the grid from the cell in focus.

import { refusal } from "./server.js";
import { counted } from "./words.js";

// Excel quotes cells that hold a tab or a line break, and ends the last line too.
export function parseBlock(text) {
  const lines = [[]];
  const cells = /(?:"((?:[^"]|"")*)"(?=[\t\r\n]|$)|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/gy;
  for (const [, quoted, bare, end] of text.replace(/(\r\n|\r|\n)$/, "").matchAll(cells)) {
    lines.at(-1).push(quoted?.replaceAll('""', '"') ?? bare);
    if (!end) break;
    if (end !== "\t") lines.push([]);
  }
  return lines;
}

const spelling = (text) => String(text ?? "").trim().toLowerCase().replaceAll(/[\s_]+/g, " ");

// If the first line holds titles of columns, they say where the cells go. Else the cells go from `first` to the right.
export function columnsFor(lines, columns, first) {
  const titled = lines[0].map((cell) => columns.find((column) => spelling(column.headerName) === spelling(cell)));
  const hasWord = lines[0].some((cell) => !/^[\d\s.,]*$/.test(cell));
  if (lines.length > 1 && hasWord && titled.every(Boolean) && new Set(titled).size === titled.length) {
    if (lines.some((line) => line.length > titled.length)) throw refusal("Nothing was pasted: a line is longer than the titles.");
    return [lines.slice(1), titled];
  }
  const width = lines.reduce((most, line) => Math.max(most, line.length), 0);
  const left = columns.slice(first);
  if (width > left.length) throw refusal(`Nothing was pasted: the block has ${counted(width, "column")}, and from here there is room for ${left.length}.`);
  return [lines, left];
}

// Names in the block pick its rows, in any order. Without names, it lies over the rows from `first` down.
export function rowsFor(lines, columns, rows, first) {
  const keys = columns.slice(0, lines[0].length).map((column, place) => column.context.isKey && [column.colId, place]).filter(Boolean);
  if (!keys.length) {
    const room = rows.length - first;
    if (lines.length <= room) return rows.slice(first);
    throw refusal(`Nothing was pasted: the block has ${counted(lines.length, "line")}, and from here there is room for ${room}. For new rows, press Add row and paste there.`);
  }
  const named = Map.groupBy(rows, (row) => keys.map(([name]) => String(row[name]).trim()).join(", "));
  const taken = new Set();
  return lines.map((line) => {
    const name = keys.map(([, place]) => line[place]?.trim()).join(", ");
    const found = named.get(name) ?? [];
    if (taken.has(name)) throw refusal(`Nothing was pasted: the block names “${name}” twice.`);
    taken.add(name);
    if (found.length === 1) return found[0];
    const advice = found.length ? "Filter the table, or paste all the columns that name a row." : "For new rows, press Add row and paste there.";
    throw refusal(`Nothing was pasted: ${found.length || "no"} rows here are named “${name}”. ${advice}`);
  });
}
