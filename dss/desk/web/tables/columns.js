// The grid's columns for an input table, with the draft laid over them: row by row, or one column under its periods.

import { desk } from "../common/server.js";
import { columnOf, explained, periodColumn } from "../common/sheet.js";
import { periodName, unrounded } from "../common/words.js";
import { CellEditor } from "./cell-editor.js";
import { additions, announce, editOf, faultAt, isNew, setCell } from "./draft.js";

/**
 * @import { Column, Row, Table } from "../common/server.js"
 * @typedef {(data: Row) => [string, Row, string]} CellOf The table, row and column that a cell of the grid stands for.
 */

/** @param {Column} column */
function namesOnOffer(column) {
  if (column.kind === "flag") return { names: ["yes", "no"] };
  if (!column.names_from) return column.choices.length ? { names: column.choices } : {};
  const [table, name] = column.names_from;
  const drafted = additions(table).map((edit) => edit.values?.[name]);
  return { source: () => ({ table, column: name }), names: drafted.filter(Boolean) };
}

/** @type {(table: Table, column: Column) => (value: any) => string} */
function formatOf(table, column) {
  if (column.kind === "flag") return (value) => (typeof value === "string" ? value : value ? "yes" : "");
  if (table.name === "times" || !/(^|_)period$/.test(column.name)) return unrounded;
  return (period) => {
    const time = typeof period === "number" ? desk.times[period - 1] : undefined;
    return (time?.label ?? time?.start_date) ? `${period} · ${periodName(desk.times, period)}` : unrounded(period);
  };
}

/**
 * @param {CellOf} cellOf
 * @param {boolean} isKey
 */
function editable(cellOf, isKey) {
  const drafted = (data) => {
    const [table, row, column] = cellOf(data);
    return { values: editOf(table, row)?.values, row, column };
  };
  return {
    context: { cellOf, isKey },
    editable: ({ data }) => !desk.read_only && (!isKey || isNew(data)) && drafted(data).values !== null,
    cellEditor: CellEditor,
    valueGetter: ({ data }) => {
      const { values, row, column } = drafted(data);
      return values && column in values ? values[column] : (row[column] ?? null);
    },
    // The grid's events come later than this, and so too late for a Save or for leaving the page.
    valueSetter: ({ data, newValue }) => {
      setCell(...cellOf(data), newValue == null ? null : String(newValue));
      queueMicrotask(() => announce());
      return true;
    },
    tooltipValueGetter: ({ data }) => faultAt(...cellOf(data)),
    cellClassRules: {
      edited: ({ data }) => isNew(data) || drafted(data).column in (drafted(data).values ?? {}),
      deleted: ({ data }) => drafted(data).values === null,
      faulty: ({ data }) => Boolean(faultAt(...cellOf(data))),
    },
  };
}

/** @type {(table: Table, column: Column, rows: Row[]) => object} */
const ownColumn = (table, column, rows) => ({
  ...columnOf(column, rows, formatOf(table, column)),
  ...editable((row) => [table.name, row, column.name], column.key),
  cellEditorParams: () => namesOnOffer(column),
});

/** @type {(table: Table, rows: Row[]) => object[]} */
export function rowColumns(table, rows) {
  const pinsKey = innerWidth > 1000 && table.key.length < 4;
  return table.columns.map((column) => ({
    ...ownColumn(table, column, rows),
    pinned: column.key && pinsKey ? "left" : null,
  }));
}

/** @type {(table: Table, wide: string, rows: Row[]) => object[]} */
export function wideColumns(table, wide, rows) {
  const [column] = table.columns.filter(({ name }) => name === wide);
  const isTheOnlyOne = (key) => key.default && desk.table[key.names_from?.[0]]?.rows === 1;
  const keys = table.columns.filter((each) => each.key && !isTheOnlyOne(each));
  const own = editable((row) => [table.name, row, wide], false);

  function underPeriod(time) {
    const byPeriod = (row) => ({
      ...Object.fromEntries(table.key.map((name) => [name, row[name]])),
      period: time.period,
      [wide]: row.by_period[time.period] ?? null,
    });
    const cell = editable((row) => [String(table.companion), byPeriod(row), wide], false);
    return {
      ...periodColumn(time),
      ...cell,
      context: { ...cell.context, time },
      headerTooltip: explained({ ...column, null_means: `the row's own ${wide}, in grey` }),
      valueFormatter: (shown) => unrounded(shown.value ?? own.valueGetter(shown)),
      cellClassRules: { ...cell.cellClassRules, inherited: ({ value }) => value == null },
    };
  }
  return [...keys.map((key) => ({ ...ownColumn(table, key, rows), pinned: "left" })), ...desk.times.map(underPeriod)];
}
