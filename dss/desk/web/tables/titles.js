// Telling whether the first line of a pasted block holds titles, and which columns they name.

import { refusal } from "../common/server.js";

const DATE = /^(\d{1,4})([./-])(\d{1,2})\2(\d{1,4})(?:[ t](\d{1,2}:\d\d)(?::00)?)?$/;

/** @param {string} text */
const spelling = (text) =>
  text
    .trim()
    .toLowerCase()
    .replaceAll(/[\s_]+/g, " ");
const isWhole = (cell) => /^\d+$/.test(spelling(cell));

/** As `times.start_date` has it, with the time of day. Dates with points are always day first. */
function isoDate(cell, isMonthFirst) {
  const found = DATE.exec(spelling(cell));
  if (!found) return null;
  const [, first, mark, second, third, time = "0:00"] = found;
  const yearLast = isMonthFirst && mark !== "." ? [third, first, second] : [third, second, first];
  const [year, month, day] = first.length === 4 ? [first, second, third] : yearLast;
  return `${year.padStart(4, "20")}-${month.padStart(2, "0")}-${day.padStart(2, "0")}T${time.padStart(5, "0")}`;
}

/** For each cell, the column that it is the title of, if any. A period goes by its label, its date or its number. */
function matched(line, columns, first, isMonthFirst = false) {
  const periods = columns.filter((column) => column.context.time);
  return line.map((cell, place) => {
    const text = spelling(cell);
    const date = isoDate(cell, isMonthFirst);
    const below = columns[first + place];
    if (!text) return periods.length && below?.context.isKey ? below : undefined; // the empty corner above the names
    return (
      columns.find((column) => spelling(column.headerName) === text) ??
      periods.find(({ context: { time } }) =>
        date ? isoDate(time.start_date ?? "", false) === date : text.replace(/^period /, "") === String(time.period),
      )
    );
  });
}

/** @type {(line: string[], columns: any[], first: number) => boolean} */
export function mayBeTitles(line, columns, first) {
  const found = matched(line, columns, first);
  const hasPeriods = columns.some((column) => column.context.time);
  if (line.every(isWhole)) {
    if (line.length === 1) return hasPeriods && found[0] === columns[first];
    const steps = line.slice(1).map((cell, at) => Number(cell) - Number(line[at]));
    const isCounting = line.length > 2 && steps.every((step) => step === 1);
    return hasPeriods && (isCounting || (found.every(Boolean) && steps.every((step) => step > 0)));
  }
  const overPeriods = line.filter((_, place) => !columns[first + place]?.context.isKey);
  if (hasPeriods && overPeriods.some((cell) => isoDate(cell, false))) return true;
  const words = found.filter((column, place) => column && spelling(line[place]) && !isWhole(line[place]));
  return found.every(Boolean) || words.length > line.length / 2;
}

/** @type {(line: string[], columns: any[], first: number) => any[]} */
export function titledColumns(line, columns, first) {
  const readings = [false, true].map((isMonthFirst) => matched(line, columns, first, isMonthFirst));
  const [found, other] = readings.filter((reading) => reading.every(Boolean));
  if (!found) {
    const unknown = line[readings[0].indexOf(undefined)];
    throw refusal(`Nothing was pasted: the first line holds titles, but no column here is called “${unknown}”.`);
  }
  if (other?.some((column, place) => column !== found[place])) {
    throw refusal("Nothing was pasted: the dates could be day first or month first. Write them like 2027-01-04.");
  }
  const repeated = line.find((_, place) => found.indexOf(found[place]) !== place);
  if (repeated !== undefined) throw refusal(`Nothing was pasted: the column “${repeated}” is in the block twice.`);
  return found;
}
