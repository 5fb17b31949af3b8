// Cells, periods, rows and faults as a planner reads them.

import { exact, figure, withDecimals } from "../../../web/numbers.js";

/** @import { Problem, Row, Table, Time } from "./server.js" */

const hundredths = withDecimals(2);

// A result is rounded and an input is not. Anything but a number stays as it is.
export const rounded = (value) => (typeof value === "number" ? figure(value) : (value ?? ""));
export const unrounded = (value) => (typeof value === "number" ? exact(value) : (value ?? ""));

/** @param {number} value */
export const signed = (value) => (value > 0 ? "+" : "") + figure(value);

/** @param {number | null | undefined} gap */
export const gapText = (gap) => (gap == null ? "–" : `${hundredths(100 * gap)}%`);

/** @param {string} name */
export const spaced = (name) => name.replaceAll("_", " ");

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} iso */
export const moment = (iso) => new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** @param {string[]} names */
export const listed = (names) => new Intl.ListFormat("en-GB").format(names);

/**
 * @param {Time[]} times
 * @param {number} period
 */
export function periodName(times, period) {
  const row = times[period - 1];
  return row?.label ?? row?.start_date?.replace("T", " ") ?? `period ${period}`;
}

/**
 * For example "Jan to Mar, Jul".
 * @param {Time[]} times
 * @param {number[]} periods
 */
export function periodRuns(times, periods) {
  const runs = [];
  for (const period of periods) {
    const last = runs.at(-1);
    if (last?.[1] === period - 1) last[1] = period;
    else runs.push([period, period]);
  }
  function joined(name, dash) {
    const first = runs.slice(0, 4).map((ends) => [...new Set(ends)].map(name).join(dash));
    return first.join(", ") + (runs.length > 4 ? ", …" : "");
  }
  const hasNames = times.some((row) => row.label ?? row.start_date);
  if (hasNames || !periods.length) return joined((period) => periodName(times, period), " to ");
  return `period${periods.length > 1 ? "s" : ""} ${joined(String, "–\u2060")}`;
}

/** @param {Row} key */
const keyText = (key) =>
  Object.entries(key)
    .map(([name, value]) => (typeof value === "number" ? `${spaced(name)} ${value}` : (value ?? `no ${spaced(name)}`)))
    .join(", ");

/**
 * Without the default names, which a single plant never mentions.
 * @param {Table} table
 * @param {Row} row
 */
export function rowName(table, row) {
  const named = table.columns.filter((column) => column.key && row[column.name] !== column.default);
  return keyText(Object.fromEntries(named.map(({ name }) => [name, row[name]])));
}

// As in: sales [site='north', material='plain']
const RAW_ROW = /\b(\w+) \[((?:\w+=(?:'[^']*'|"[^"]*"|[\w.-]+)(?:, )?)+)\]/g;
const RAW_PART = /(\w+)=(?:'([^']*)'|"([^"]*)"|([\w.-]+))/g;

/**
 * A message of the server, with its rows named as the desk names them.
 * @param {string} message
 */
export const inDeskWords = (message) =>
  message.replaceAll(RAW_ROW, (_, table, key) => {
    const parts = [...key.matchAll(RAW_PART)].map(
      ([, name, single, double, bare]) => single ?? double ?? `${spaced(name)} ${bare}`,
    );
    return `${table} row “${parts.join(", ")}”`;
  });

/** @param {Problem} problem */
export function problemText({ place, table, key = {}, column, cause }) {
  const row = keyText(key);
  const cell = [table && `Table ${table}`, row && `row “${row}”`, column && `column ${column}`].filter(Boolean);
  return [place, cell.join(", "), inDeskWords(cause)].filter(Boolean).join(": ");
}
