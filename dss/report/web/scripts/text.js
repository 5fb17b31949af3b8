// The report's data, and how its numbers and names are written.
"use strict";

const report = JSON.parse(document.getElementById("data").textContent);
const { periods = [], currency = "", worth_unit: worthUnit = "" } = report.answer ?? {};
const sections = {}; // each script adds the function that draws its section

const sum = (values) => values.reduce((total, value) => total + value, 0);
const greatest = (values) => values.reduce((most, value) => Math.max(most, value ?? most), -Infinity);
const unique = (values) => [...new Set(values)];
const byName = new Intl.Collator("en", { numeric: true }).compare;
const isSome = (value) => Math.abs(value ?? 0) > 1e-7;

const numberFormat = (options) => new Intl.NumberFormat("en-US", options).format;
const [whole, cents, padded, small, exact, brief] = [
  { maximumFractionDigits: 0 },
  { maximumFractionDigits: 2 },
  { maximumFractionDigits: 2, minimumFractionDigits: 2 },
  { maximumSignificantDigits: 4 },
  { maximumSignificantDigits: 12 },
  { maximumSignificantDigits: 3, notation: "compact" },
].map(numberFormat);

// As the command line writes it: enough digits to act on.
function figure(value, unit) {
  if (value == null) return "";
  const size = Math.abs(value);
  const digits = size < 1e-9 ? "0" : (size < 1 ? small : size < 1e5 ? cents : whole)(value);
  return unit ? `${digits} ${unit}` : digits;
}

// A format for numbers that stand in one column, so that their digits line up. Small ones keep what they need.
function alike(values, isSigned) {
  const known = values.filter((value) => value != null);
  const isWhole = known.every((value) => Math.abs(value) >= 100 || Math.abs(value - Math.round(value)) < 1e-6);
  const needsNoCents = isWhole && (greatest(known.map(Math.abs)) >= 1e4 || known.every(Number.isInteger));
  const digits = (value) => (needsNoCents ? whole : isSome(value) && Math.abs(value) < 0.1 ? small : padded)(value);
  return (value) => (isSigned && value > 1e-7 ? "+" : "") + digits(isSome(value) ? value : 0);
}

const percent = (share) => `${Math.round(share * 1000) / 10}%`;
const periodName = (index, labels = periods) => (labels[index] === `${index + 1}` ? "Period " : "") + labels[index];

// Plotly reads HTML in every label and hover, so all text goes to it through here.
const literal = (text) => `${text}`.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const hover = (title, ...lines) => [`<b>${literal(title)}</b>`, ...lines.filter(Boolean).map(literal)].join("<br>");
const clipped = (text, most) => literal(text.length > most ? `${text.slice(0, most - 1)}…` : text);

// On lines of at most `most` characters, and no more than three of them.
function wrapped(text, most, lines = 3) {
  const space = text.lastIndexOf(" ", most);
  if (text.length <= most || space < 1 || lines === 1) return clipped(text, most);
  return `${literal(text.slice(0, space))}<br>${wrapped(text.slice(space + 1), most, lines - 1)}`;
}
