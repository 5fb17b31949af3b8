// A grid that holds one page of rows. The database sorts, filters and pages.

import { el, fill } from "../../../web/dom.js";
import { counted, figure } from "../../../web/numbers.js";
import { AllCommunityModule, createGrid, ModuleRegistry, themeQuartz } from "../grid.js";
import { button } from "./parts.js";
import { call, isNumeric } from "./server.js";

/**
 * @import { GridOptions } from "../grid.js"
 * @import { Row } from "./server.js"
 * @typedef {{columns: string[], rows: Row[], offset: number, total: number}} Page
 */

ModuleRegistry.registerModules([AllCommunityModule]);

const PAGE = 200;
const theme = themeQuartz.withParams({
  accentColor: "#1f6fae",
  foregroundColor: "#17232f",
  borderColor: "#dde3e8",
  headerBackgroundColor: "#f3f6f8",
  fontFamily: "inherit",
  fontSize: 13.5,
  headerFontWeight: 600,
  spacing: 6,
  cellHorizontalPadding: 10,
  columnBorder: true,
});

/** A column's title, with its unit or period below. */
class Heading {
  init({ displayName, below }) {
    this.gui = el("div.heading", {}, displayName, below && el("small", {}, below));
  }
  getGui = () => this.gui;
  refresh = () => false;
}

// The grid's own order and filter must leave the page as it came.
const FROM_DATABASE = {
  comparator: () => 0,
  filter: "agTextColumnFilter",
  filterValueGetter: () => "any",
  filterParams: { filterOptions: ["contains"], textMatcher: () => true, maxNumConditions: 1, debounceMs: 250 },
  floatingFilter: true,
  suppressFloatingFilterButton: true,
  suppressHeaderFilterButton: true,
};

export function explained({ name, description, unit, allowed, null_means: empty }) {
  const parts = [description, unit && `Unit: ${unit}.`, allowed && `Must be ${allowed}.`];
  return `${name}: ${[...parts, empty && (empty === "required" ? "Required." : `Empty: ${empty}.`)].filter(Boolean).join(" ")}`;
}

// How a declared column looks, as wide as its title and the page's values need.
export function columnOf(column, rows, format) {
  const longest = Math.max(0, ...rows.map((row) => String(format(row[column.name])).length));
  return {
    ...FROM_DATABASE,
    colId: column.name,
    headerName: column.name,
    headerTooltip: explained(column),
    headerComponentParams: { innerHeaderComponent: Heading, innerHeaderComponentParams: { below: column.unit } },
    initialWidth: Math.min(
      340,
      30 + 8.4 * Math.max(6, longest, column.name.length + 1, 0.8 * (column.unit?.length ?? 0)),
    ),
    valueFormatter: ({ value }) => format(value),
    cellClass: [isNumeric(column) ? "number" : "text", ...(column.key ? ["key"] : [])],
    headerClass: isNumeric(column) ? "ag-right-aligned-header" : undefined,
  };
}

export function periodColumn({ period, label, start_date }) {
  const date = start_date?.replace("T", " ");
  const title = label ?? date ?? String(period);
  const number = label || date ? `period ${period}` : "period";
  const below = label && date ? date : number;
  return {
    colId: `@${period}`,
    headerName: title,
    headerComponentParams: { innerHeaderComponent: Heading, innerHeaderComponentParams: { below } },
    headerClass: "ag-right-aligned-header",
    cellClass: "number",
    initialWidth: Math.min(220, 26 + 8.8 * Math.max(6, title.length, 0.85 * below.length)),
    sortable: false,
  };
}

/** The grid, with a hint and the buttons that turn its pages below it. */
export class Sheet {
  /** @type {Page | undefined} */
  page;

  /**
   * @param {Row} query Names the table.
   * @param {{columns: (page: Page) => any[], rows?: (page: Page) => Row[], hint?: string} & GridOptions} options
   */
  constructor(query, { columns, rows = (page) => page.rows, hint = "", ...options }) {
    const grid = el("div.grid");
    this.query = query;
    this.columns = columns;
    this.rows = rows;
    this.hint = el("p", {}, hint);
    this.pager = el("div.row.pager");
    this.element = el("div.fills", {}, grid, this.pager);
    this.grid = createGrid(grid, {
      theme,
      defaultColDef: { cellDataType: false, suppressMovable: true },
      rowHeight: matchMedia("(pointer: coarse)").matches ? 38 : 30,
      headerHeight: 44,
      floatingFiltersHeight: 36,
      animateRows: false,
      suppressMultiSort: true,
      tooltipShowDelay: 400,
      localeText: { noRowsToShow: "No rows" },
      onSortChanged: () => this.load(0),
      onFilterChanged: () => this.load(0),
      onCellFocused: ({ column }) => {
        const told = typeof column === "object" && column?.getColDef().headerTooltip;
        this.hint.textContent = typeof told === "string" ? told : hint;
      },
      ...options,
    });
    addEventListener("hashchange", () => this.close(), { once: true });
  }

  close() {
    this.grid.stopEditing(); // keeps what was typed in an open cell
    this.grid.destroy();
  }

  async load(offset = this.page?.offset ?? 0, limit = PAGE) {
    if (this.grid.isDestroyed()) return;
    const sorted = this.grid.getColumnState()?.find((column) => column.sort);
    const filters = Object.fromEntries(
      Object.entries(this.grid.getFilterModel() ?? {}).map(([name, own]) => [name, own.filter]),
    );
    const order = { sort: sorted?.colId, descending: sorted?.sort === "desc" };
    const asked = call("page", { ...this.query, ...order, filters, offset, limit });
    this.asked = asked;
    const page = await asked;
    if (asked !== this.asked || this.grid.isDestroyed()) return;
    if (offset && !page.rows.length) return this.load(0);
    if (!this.page) this.grid.setGridOption("columnDefs", this.columns(page));
    this.page = page;
    this.show();
  }

  show() {
    if (!this.page) return;
    const { offset, total, rows } = this.page;
    const end = offset + rows.length;
    const turn = (title, ariaLabel, to, can) =>
      Object.assign(
        button(title, () => this.load(to)),
        { ariaLabel, disabled: !can },
      );
    const size = end < total ? Math.min(rows.length, PAGE) : PAGE; // very many periods make a page shorter
    this.grid.stopEditing();
    this.grid.setGridOption("rowData", this.rows(this.page));
    fill(
      this.pager,
      this.hint,
      el(
        "span",
        {},
        rows.length < total ? `${figure(offset + 1)}–${figure(end)} of ${figure(total)}` : counted(total, "row"),
      ),
      rows.length < total && [
        turn("«", "First page", 0, offset),
        turn("‹", "Previous page", Math.max(0, offset - size), offset),
        turn("›", "Next page", end, end < total),
        turn("»", "Last page", total - size, end < total),
      ],
    );
  }
}
