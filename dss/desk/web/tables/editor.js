// An input table's sheet, in which rows are typed, pasted, added and deleted.

import { counted } from "../../../web/numbers.js";
import { toast } from "../common/parts.js";
import { columnIn, desk } from "../common/server.js";
import { Sheet } from "../common/sheet.js";
import { rowColumns, wideColumns } from "./columns.js";
import { addRow, announce, isNew, newRows, setCell } from "./draft.js";
import { columnsFor, parseBlock, rowsFor } from "./paste.js";
import { deleteRows, offerRenaming } from "./related-rows.js";

/** @import { Table } from "../common/server.js" */

const MOST_ROWS = 10_000; // of one page

export class Editor extends Sheet {
  /**
   * @param {Table} table
   * @param {string | undefined} wide The column to show under its periods.
   * @param {(count: number) => void} onSelect
   */
  constructor(table, wide, onSelect) {
    const hasRows = !wide && !desk.read_only && table.key.length > 0;
    function onOpen({ data, colDef }) {
      if (!desk.read_only && colDef.context?.isKey && !isNew(data)) offerRenaming(table, data, colDef.colId);
    }
    super(
      { table: table.name, wide },
      {
        columns: ({ rows }) => (wide ? wideColumns(table, wide, rows) : rowColumns(table, rows)),
        rows: ({ rows }) => [...(wide ? [] : newRows(table.name)), ...rows],
        hint: desk.read_only ? "" : "Type in a cell, or paste a block from a spreadsheet. Filter numbers as in >5.",
        stopEditingWhenCellsLoseFocus: true,
        enterNavigatesVerticallyAfterEdit: true,
        rowSelection: hasRows ? { mode: "multiRow" } : undefined,
        selectionColumnDef: { pinned: "left", width: 38, maxWidth: 38 },
        onSelectionChanged: ({ api }) => onSelect(api.getSelectedRows().length),
        onCellDoubleClicked: onOpen,
        onCellKeyDown: (cell) => "colDef" in cell && opensCell(cell.event) && onOpen(cell),
      },
    );
    this.table = table;
    this.hasRows = hasRows;
  }

  async add() {
    if (!this.page) await this.load();
    addRow(this.table.name);
    this.show();
    announce();
    const row = newRows(this.table.name).length - 1;
    const columns = this.cellColumns();
    const first = columns.find(({ colId }) => !columnIn(this.table.name, colId)?.default) ?? columns[0];
    this.grid.ensureIndexVisible(row);
    this.grid.setFocusedCell(row, first.colId);
  }

  async deleteSelected() {
    await deleteRows(this.table, this.grid.getSelectedRows());
    this.grid.deselectAll();
    this.show();
    announce();
  }

  /** @returns {any[]} */
  cellColumns() {
    const all = this.grid.getAllDisplayedColumns().map((column) => column.getColDef());
    return all.filter((column) => column.context?.cellOf);
  }

  focusedText() {
    const focus = this.grid.getFocusedCell();
    const rowNode = focus && this.grid.getDisplayedRowAtIndex(focus.rowIndex);
    return rowNode ? String(this.grid.getCellValue({ rowNode, colKey: focus.column }) ?? "") : "";
  }

  /** @param {string} text */
  async paste(text) {
    const focus = this.grid.getFocusedCell();
    const all = this.cellColumns();
    const left = all.findIndex(({ colId }) => colId === focus?.column.getColId());
    const block = await columnsFor(parseBlock(text), all, Math.max(0, left));
    if (!block) return;
    const { lines, columns } = block;
    const rows = await this.rowsUnder(lines, columns, focus?.rowIndex ?? 0);
    for (const [at, line] of lines.entries()) {
      for (const [place, cell] of line.entries()) {
        const { isKey, cellOf } = columns[place].context;
        const [table, row, column] = cellOf(rows[at]);
        if (!isKey || isNew(row)) setCell(table, row, column, cell);
      }
    }
    this.show();
    announce();
    toast(`Pasted ${counted(lines.length, "line")}. Check the yellow cells, then save.`);
  }

  /** The row for each line of a block that is pasted at the grid's row `first`. */
  async rowsUnder(lines, columns, first) {
    const fresh = this.query.wide ? [] : newRows(this.table.name);
    if (this.hasRows && (first < fresh.length || !this.page?.total)) {
      return lines.map((_, line) => fresh[first + line] ?? addRow(this.table.name));
    }
    if (lines.length > 1) await this.lengthen(columns[0].context.isKey ? MOST_ROWS : first + lines.length);
    return rowsFor(lines, columns, this.page?.rows ?? [], first - fresh.length);
  }

  /** A block may reach past the page. The rows on show stay as they were seen, so that a conflict is still noticed. */
  async lengthen(size) {
    if (!this.page) return;
    const { rows: seen, offset, total } = this.page;
    if (size <= seen.length || offset + seen.length >= total) return;
    await this.load(offset, Math.min(size, MOST_ROWS));
    const keyOf = (row) => JSON.stringify(this.table.key.map((name) => row[name]));
    const shown = new Set(seen.map(keyOf));
    this.page.rows = [...seen, ...this.page.rows.filter((row) => !shown.has(keyOf(row)))];
  }
}

/** @param {Event | null | undefined} event */
function opensCell(event) {
  if (!(event instanceof KeyboardEvent) || event.ctrlKey || event.metaKey) return false;
  return ["Enter", "F2", "Backspace"].includes(event.key) || /^\S$/u.test(event.key);
}
