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
const [whole, cents, small, exact, brief] = [
  { maximumFractionDigits: 0 },
  { maximumFractionDigits: 2 },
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

const signed = (value) => (value > 1e-9 ? "+" : "") + figure(value);
const percent = (share) => `${Math.round(share * 1000) / 10}%`;
const periodName = (index, labels = periods) => (labels[index] === `${index + 1}` ? "Period " : "") + labels[index];

// Plotly reads HTML in every label and hover, so all text goes to it through here.
const literal = (text) => `${text}`.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const hover = (title, ...lines) => [`<b>${literal(title)}</b>`, ...lines.filter(Boolean).map(literal)].join("<br>");
const clipped = (text, most) => literal(text.length > most ? `${text.slice(0, most - 1)}…` : text);

// On at most two lines of `most` characters.
function wrapped(text, most) {
  const space = text.lastIndexOf(" ", most);
  if (text.length <= most || space < 1) return clipped(text, most);
  return `${literal(text.slice(0, space))}<br>${clipped(text.slice(space + 1), most)}`;
}
