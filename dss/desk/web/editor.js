// An input table's sheet, with the draft laid over it: row by row, or one column wide, under its periods.

import { addRow, announce, deleteRow, editOf, faultAt, newRows, setCell } from "./draft.js";
import { el, nameInput, toast } from "./parts.js";
import { columnsFor, parseBlock, rowsFor } from "./paste.js";
import { desk } from "./server.js";
import { columnOf, explained, periodColumn, Sheet } from "./sheet.js";
import { counted, exact, periodName } from "./words.js";

const MOST_ROWS = 10_000; // of one page

class NameEditor {
  init({ value, eventKey, source, more }) {
    this.isTyped = eventKey?.length === 1;
    [this.input, this.list] = nameInput({ className: "editor", value: this.isTyped ? eventKey : (value ?? "") }, source, more);
    this.gui = el("div", { style: "height: 100%" }, this.input, this.list);
  }
  getGui = () => this.gui;
  getValue = () => this.input.value;
  afterGuiAttached() {
    this.input.focus();
    if (!this.isTyped) this.input.select();
  }
}

function editorOf(column) {
  if (column.kind !== "flag" && !column.choices.length && !column.names_from) return {};
  const [table, name] = column.names_from ?? [];
  const drafted = () => newRows(table).map((edit) => edit.values[name]).filter(Boolean);
  return {
    cellEditor: NameEditor,
    cellEditorParams: () => ({
      source: table && (() => ({ table, column: name })),
      more: column.kind === "flag" ? ["yes", "no"] : table ? drafted() : column.choices,
    }),
    suppressKeyboardEvent: ({ editing, event }) => editing && ["ArrowUp", "ArrowDown"].includes(event.key),
  };
}

function formatOf(table, column) {
  if (column.kind === "flag") return (value) => (typeof value === "string" ? value : value ? "yes" : "");
  if (table.name === "times" || !/(^|_)period$/.test(column.name)) return exact;
  const isNamed = (period) => typeof period === "number" && (desk.times[period - 1]?.label ?? desk.times[period - 1]?.start_date);
  return (period) => (isNamed(period) ? `${period} · ${periodName(desk.times, period)}` : exact(period));
}

// `cellOf(row)` gives the table, row and column that a cell of the grid stands for.
function editable(cellOf, isKey) {
  const drafted = (data) => {
    const [table, row, column] = cellOf(data);
    return { values: editOf(table, row)?.values, row, column };
  };
  return {
    context: { cellOf, isKey },
    editable: ({ data }) => !desk.read_only && (!isKey || "place" in data) && drafted(data).values !== null,
    valueGetter: ({ data }) => {
      const { values, row, column } = drafted(data);
      return values && column in values ? values[column] : (row[column] ?? null);
    },
    tooltipValueGetter: ({ data }) => faultAt(...cellOf(data)),
    cellClassRules: {
      edited: ({ data }) => "place" in data || drafted(data).column in (drafted(data).values ?? {}),
      deleted: ({ data }) => drafted(data).values === null,
      faulty: ({ data }) => Boolean(faultAt(...cellOf(data))),
    },
  };
}

function ownColumn(table, column, rows) {
  return {
    ...columnOf(column, rows, formatOf(table, column)),
    ...editable((row) => [table.name, row, column.name], column.key),
    ...editorOf(column),
  };
}

function wideColumns(table, wide, rows) {
  const column = table.columns.find(({ name }) => name === wide);
  const keyOf = (row) => Object.fromEntries(table.key.map((name) => [name, row[name]]));
  const keys = table.columns.filter((each) => each.key && !(each.default && desk.table[each.names_from?.[0]]?.rows === 1));
  const stored = ({ by_period: _, ...row }) => row;
  const own = { ...ownColumn(table, column, rows), ...editable((row) => [table.name, stored(row), wide], false) };
  return [
    ...keys.map((each) => ({ ...ownColumn(table, each, rows), pinned: "left" })),
    ...desk.times.map((time) => {
      const cell = editable((row) => [table.companion, { ...keyOf(row), period: time.period, [wide]: row.by_period[time.period] ?? null }, wide], false);
      return {
        ...periodColumn(time),
        ...cell,
        headerTooltip: explained({ ...column, null_means: `the row's own ${wide}, in grey` }),
        valueFormatter: (cell) => exact(cell.value ?? own.valueGetter(cell)),
        cellClassRules: { ...cell.cellClassRules, inherited: ({ value }) => value == null },
      };
    }),
  ];
}

export class Editor extends Sheet {
  constructor(table, wide, onSelect) {
    const pinned = (column) => (column.key && innerWidth > 1000 && table.key.length < 4 ? "left" : null);
    const hasRows = !wide && !desk.read_only && table.key.length > 0;
    super({ table: table.name, wide }, {
      columns: ({ rows }) =>
        wide ? wideColumns(table, wide, rows) : table.columns.map((column) => ({ ...ownColumn(table, column, rows), pinned: pinned(column) })),
      rows: ({ rows }) => [...(wide ? [] : newRows(table.name).map(({ place }) => ({ place }))), ...rows],
      hint: desk.read_only ? "" : "Type in a cell, or paste a block from a spreadsheet. Filter numbers as in >5.",
      readOnlyEdit: true,
      stopEditingWhenCellsLoseFocus: true,
      enterNavigatesVerticallyAfterEdit: true,
      rowSelection: hasRows ? { mode: "multiRow" } : undefined,
      selectionColumnDef: { pinned: "left", width: 38, maxWidth: 38 },
      onSelectionChanged: ({ api }) => onSelect(api.getSelectedRows().length),
      onCellEditRequest: ({ colDef, data, newValue }) => {
        setCell(...colDef.context.cellOf(data), newValue == null ? null : String(newValue));
        announce();
      },
    });
    Object.assign(this, { table, hasRows });
  }

  async add() {
    if (!this.page) await this.load();
    addRow(this.table.name);
    this.show();
    announce();
    const [row, { colId }] = [newRows(this.table.name).length - 1, this.cellColumns().find((column) => !this.table.columns.find(({ name }) => name === column.colId).default) ?? this.cellColumns()[0]];
    this.grid.ensureIndexVisible(row);
    this.grid.setFocusedCell(row, colId);
  }

  deleteSelected() {
    for (const row of this.grid.getSelectedRows()) deleteRow(this.table.name, row);
    this.grid.deselectAll();
    this.show();
    announce();
  }

  cellColumns() {
    return this.grid.getAllDisplayedColumns().map((column) => column.getColDef()).filter((column) => column.context?.cellOf);
  }

  focusedText() {
    const { rowIndex, column } = this.grid.getFocusedCell();
    return String(this.grid.getCellValue({ rowNode: this.grid.getDisplayedRowAtIndex(rowIndex), colKey: column }) ?? "");
  }

  async paste(text) {
    const focus = this.grid.getFocusedCell();
    const all = this.cellColumns();
    const [lines, columns] = columnsFor(parseBlock(text), all, Math.max(0, all.findIndex(({ colId }) => colId === focus?.column.getColId())));
    const fresh = this.query.wide ? [] : newRows(this.table.name).map(({ place }) => ({ place }));
    const first = focus?.rowIndex ?? 0;
    let rows;
    if (this.hasRows && (first < fresh.length || !this.page.total)) {
      rows = lines.map((_, line) => fresh[first + line] ?? addRow(this.table.name));
    } else {
      const { offset, total, rows: shown } = this.page;
      if (lines.length > 1 && offset + shown.length < total) await this.lengthen(columns[0].context.isKey ? MOST_ROWS : first + lines.length);
      rows = rowsFor(lines, columns, this.page.rows, first - fresh.length);
    }
    lines.forEach((line, at) =>
      line.forEach((cell, place) => {
        const { isKey, cellOf } = columns[place].context;
        if (!isKey || "place" in rows[at]) setCell(...cellOf(rows[at]), cell);
      }),
    );
    this.show();
    announce();
    toast(`Pasted ${counted(lines.length, "line")}. Check the yellow cells, then save.`);
  }

  // A block may reach past the page. The rows on show stay as they were seen, so that a conflict is still noticed.
  async lengthen(size) {
    const seen = this.page.rows;
    if (size <= seen.length) return;
    await this.load(this.page.offset, Math.min(size, MOST_ROWS));
    const keyOf = (row) => JSON.stringify(this.table.key.map((name) => row[name]));
    const shown = new Set(seen.map(keyOf));
    this.page.rows = [...seen, ...this.page.rows.filter((row) => !shown.has(keyOf(row)))];
  }
}
