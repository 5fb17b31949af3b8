// The input of an open cell. Its arrow keys work as a spreadsheet's do.

import { el } from "../../../web/dom.js";
import { nameInput } from "../common/parts.js";

/** @import { ICellEditorParams } from "../grid.js" */

export class CellEditor {
  gui = el("div", { style: "height: 100%" });
  input = el("input.editor", { autocomplete: "off" });

  /** True if the cell was opened by typing over it, and not in order to move about in its text. */
  isTyped = false;

  /** @param {ICellEditorParams & {source?: () => {table: string, column: string}, names?: string[]}} params */
  init(params) {
    const { value, eventKey, source, names } = params;
    const parts = names ? nameInput({ className: "editor" }, source, names) : /** @type {const} */ ([this.input]);
    this.gui.append(...parts);
    [this.input] = parts;
    this.isTyped = eventKey?.length === 1 || eventKey === "Backspace";
    this.input.value = this.isTyped ? (eventKey ?? "").replace("Backspace", "") : String(value ?? "");
    this.input.addEventListener("keydown", (event) => this.onKey(event, params));
    this.input.addEventListener("pointerdown", () => {
      this.isTyped = false;
    });
  }

  getGui = () => this.gui;
  getValue = () => this.input.value;

  afterGuiAttached() {
    this.input.focus();
    if (!this.isTyped) this.input.select();
  }

  /** Up and Down go through the names on offer, until the text is one of them. */
  get isChoosing() {
    const text = this.input.value;
    const names = [...(this.input.list?.options ?? [])].map((option) => option.value);
    return !names.includes(text) && names.some((name) => name.toLowerCase().includes(text.toLowerCase()));
  }

  /**
   * @param {KeyboardEvent} event
   * @param {ICellEditorParams} cell
   */
  onKey(event, { api, column, rowIndex }) {
    if (!event.key.startsWith("Arrow") || event.isComposing) return;
    event.stopPropagation();
    const down = { ArrowUp: -1, ArrowDown: 1 }[event.key] ?? 0;
    if (event.shiftKey || event.altKey || (down ? this.isChoosing : !this.isTyped)) return;
    event.preventDefault();
    const beside = event.key === "ArrowLeft" ? api.getDisplayedColBefore(column) : api.getDisplayedColAfter(column);
    const next = down ? column : (beside ?? column);
    const row = Math.min(Math.max(rowIndex + down, 0), api.getDisplayedRowCount() - 1);
    api.stopEditing();
    api.ensureIndexVisible(row);
    api.ensureColumnVisible(next);
    api.setFocusedCell(row, next);
  }
}
