// Numbers, periods and rows as a planner reads them.

const formats = {
  exact: new Intl.NumberFormat("en-US", { maximumSignificantDigits: 15 }),
  small: new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 }),
  cents: new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2, trailingZeroDisplay: "stripIfInteger" }),
  whole: new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 }),
};

export const exact = (value) => (typeof value === "number" ? formats.exact.format(value) : (value ?? ""));

export function figure(value) {
  if (typeof value !== "number") return value ?? "";
  const size = Math.abs(value);
  return size < 1e-9 ? "0" : formats[size < 1 ? "small" : size < 1e4 ? "cents" : "whole"].format(value);
}

// Two figures, with more digits if they would otherwise read the same.
export function toldApart(...pair) {
  const isAlike = pair.every((value) => typeof value === "number") && figure(pair[0]) === figure(pair[1]);
  return isAlike ? pair.map((value) => exact(Number(value.toFixed(6)))) : pair;
}

export const signed = (value) => (value > 0 ? "+" : "") + figure(value);
export const counted = (count, thing) => `${figure(count)} ${thing}${count === 1 ? "" : "s"}`;
export const spaced = (name) => name.replaceAll("_", " ");
export const capital = (text) => text[0].toUpperCase() + text.slice(1);
export const moment = (iso) => new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

export function periodName(times, period) {
  const row = times[period - 1];
  return row?.label ?? row?.start_date?.replace("T", " ") ?? `period ${period}`;
}

// For example "Jan to Mar, Jul".
export function periodRuns(times, periods) {
  const runs = [];
  for (const period of periods) runs.at(-1)?.[1] === period - 1 ? runs.at(-1)[1]++ : runs.push([period, period]);
  const listed = (name, join) => runs.slice(0, 4).map((ends) => [...new Set(ends)].map(name).join(join)).join(", ") + (runs.length > 4 ? ", …" : "");
  if (!periods.length || times.some((row) => row.label ?? row.start_date)) return listed((period) => periodName(times, period), " to ");
  return `period${periods.length > 1 ? "s" : ""} ${listed(String, "–\u2060")}`;
}

// Without the default names, which a single plant never mentions.
export function rowName(table, row) {
  const named = table.columns.filter((column) => column.key && row[column.name] !== column.default);
  return named.map(({ name }) => (name === "period" ? `period ${row[name]}` : row[name])).join(", ");
}
