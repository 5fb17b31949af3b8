// Numbers with their units, periods, and text that is safe to hand to Plotly.

import { alike, numberFormat, withUnit } from "../../../web/numbers.js";
import { periods } from "./data.js";
import { isSome } from "./lists.js";

export const brief = numberFormat({ maximumSignificantDigits: 3, notation: "compact" });

// A missing value is left blank.
export const amountOf = (value, unit = "") => (value == null ? "" : withUnit(value, unit));

// The format for the numbers in a column, which may also hold text or nothing.
export function columnFormat(values, isSigned = false) {
  const format = alike(values.filter((value) => typeof value === "number"));
  return (value) => (isSigned && value > 1e-7 ? "+" : "") + format(isSome(value) ? value : 0);
}

export const periodName = (index, labels = periods) =>
  (labels[index] === `${index + 1}` ? "Period " : "") + labels[index];

// Plotly reads HTML in every label and hover, so all text goes to it through here.
export const literal = (text) => `${text}`.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
export const hover = (title, ...lines) =>
  [`<b>${literal(title)}</b>`, ...lines.filter(Boolean).map(literal)].join("<br>");
export const clipped = (text, most) => literal(text.length > most ? `${text.slice(0, most - 1)}…` : text);

// On lines of at most `most` characters, and no more than three of them.
export function wrapped(text, most, lines = 3) {
  const space = text.lastIndexOf(" ", most);
  if (text.length <= most || space < 1 || lines === 1) return clipped(text, most);
  return `${literal(text.slice(0, space))}<br>${wrapped(text.slice(space + 1), most, lines - 1)}`;
}
