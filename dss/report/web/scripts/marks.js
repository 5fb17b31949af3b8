// The kinds of mark that several sections draw: bars, lines, bridges and heat maps.

import { rowAxis, rowHeight } from "./charts.js";
import { BLUE, INK, ORANGE } from "./colours.js";
import { currency, periods } from "./data.js";
import { greatest } from "./lists.js";
import { amountOf, columnFormat, hover, periodName } from "./text.js";

function series(name, values, unit, labels = periods) {
  return {
    name,
    x: values.map((_, index) => index + 1),
    y: values,
    hovertext: values.map((value, index) => hover(name, periodName(index, labels), amountOf(value, unit))),
  };
}

// One stack of [name, values] pairs; with a `sign` of -1 it hangs below the axis.
export function bars(named, colours, unit, sign = 1) {
  return named.map(([name, values], place) => ({
    ...series(name, values, unit),
    type: "bar",
    y: values.map((value) => sign * value),
    width: periods.length < 3 ? 0.3 : undefined,
    marker: { color: colours[place % colours.length] },
  }));
}

export function line(name, values, unit, style, labels = periods) {
  const mode = values.length > 30 ? "lines" : "lines+markers";
  return { ...series(name, values, unit, labels), mode, line: { width: 2, ...style }, cliponaxis: false };
}

// A limit holds for a whole period, so it is drawn across each one.
export function limitLine(name, values, unit, style) {
  if (!values?.some((value) => value != null)) return [];
  const { x, y, hovertext } = series(name, values, unit);
  const twice = (each) => each.flatMap((value) => [value, value]);
  const across = x.flatMap((at) => [at - 0.5, at + 0.5]);
  return [{ name, x: across, y: twice(y), hovertext: twice(hovertext), mode: "lines", line: { width: 1.5, ...style } }];
}

/**
 * Horizontal bars, with the values in a column at the right.
 * @param {{name: string, value: number, colour: string, base?: number, isTotal?: boolean}[]} rows
 * @param {number} width
 * @param {{unit: string, nameLength?: number, isSigned?: boolean, rowSize?: number,
 *   format?: (value: number) => string}} options
 */
export function rowBars(rows, width, { unit, nameLength = 24, isSigned, rowSize, format }) {
  const names = rows.map((row) => row.name);
  const values = rows.map((row) => row.value);
  const labels = values.map(format ?? columnFormat(values, isSigned));
  const trace = {
    type: "bar",
    orientation: "h",
    y: rows.map((_, place) => place),
    x: rows.map((row) => row.value),
    base: rows.map((row) => row.base ?? 0),
    marker: { color: rows.map((row) => row.colour), line: { width: 1, color: rows.map((row) => row.colour) } },
    hovertext: rows.map((row) => hover(row.name, amountOf(row.value, unit))),
  };
  const beside = { xref: "paper", x: 1, xanchor: "right", showarrow: false, font: { color: INK } };
  const margin = greatest(labels.map((label) => label.length)) * 7.5 + 14;
  const yaxis = rowAxis(names, Math.min(nameLength, Math.floor(width / (nameLength > 24 ? 13 : 20))));
  return {
    traces: [trace],
    height: 16 + rows.length * rowHeight(yaxis, rowSize ?? (rows.length < 7 ? 46 : 34)),
    bargap: 0.35,
    margin: { l: 4, r: margin, t: 4, b: 4 },
    xaxis: { showticklabels: false, showgrid: false },
    yaxis,
    annotations: labels.map((text, y) => ({
      ...beside,
      xshift: margin,
      y,
      text: rows[y].isTotal ? `<b>${text}</b>` : text,
    })),
  };
}

// Each step starts where the last one ended; a total stands on the axis.
export function bridge(steps, total, width, isSigned) {
  let reached = 0;
  const rows = steps.map(([name, value, colour]) => {
    reached += value;
    return { name, value, base: reached - value, colour: colour ?? (value > 0 ? BLUE : ORANGE) };
  });
  rows.push({ name: total, value: reached, colour: INK, isTotal: true });
  return rowBars(rows, width, { unit: currency, isSigned });
}

// `texts` are written into the cells, light on dark ones.
export function heatMap(z, hovertext, texts, { colorscale, zmin, zmax, bar }) {
  const x = z[0].map((_, column) => column + 1);
  const y = z.map((_, row) => row);
  const colorbar = {
    orientation: "h",
    thickness: 8,
    outlinewidth: 0,
    lenmode: "pixels",
    len: 150,
    tickangle: 0,
    ...bar,
  };
  Object.assign(colorbar, { x: 0, xanchor: "left", y: 1, yanchor: "bottom", ypad: 6 });
  const gap = x.length > 60 ? 0 : 2;
  const cells = y.flatMap((row) => x.map((at) => ({ at, row, text: texts[row][at - 1], value: z[row][at - 1] })));
  const written = cells.filter((cell) => cell.text);
  const isDark = (cell) => cell.value != null && cell.value - zmin > 0.85 * (zmax - zmin);
  return [
    { type: "heatmap", x, y, z, hovertext, hoverongaps: false, colorscale, zmin, zmax, colorbar, xgap: gap, ygap: 2 },
    {
      mode: "text",
      hoverinfo: "skip",
      x: written.map((cell) => cell.at),
      y: written.map((cell) => cell.row),
      text: written.map((cell) => cell.text),
      textfont: { size: 11, color: written.map((cell) => (isDark(cell) ? "#fff" : INK)) },
    },
  ];
}
