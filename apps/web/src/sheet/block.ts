import type { ClipboardEvent } from 'react';
import type { Element } from '../lib/elements.ts';
import {
  clipboardText,
  OWN_CLIPBOARD,
  typedIn,
  type CellEdit,
  type PasteTarget,
  type Range,
  type SheetColumn,
} from './cells.ts';

/** The selected cells of a table as it is shown, filtered and sorted. */
export class Block {
  readonly rows: readonly Element[];
  readonly columns: readonly SheetColumn[];
  readonly ids: string[];
  readonly pasteTarget: () => PasteTarget;
  private readonly isWholeTable: boolean;

  constructor(rows: readonly Element[], columns: readonly SheetColumn[], range: Range | null) {
    this.rows = range ? rows.slice(range.top, range.bottom + 1) : [];
    this.columns = range ? columns.slice(range.left, range.right + 1) : [];
    this.ids = this.rows.map(({ id }) => id);
    this.isWholeTable = this.size > 1 && this.size === rows.length * columns.length;
    this.pasteTarget = () => ({
      ids: range ? rows.slice(range.top).map(({ id }) => id) : [],
      fields: columns.slice(range?.left).map(({ name }) => name),
      height: this.rows.length,
      width: this.columns.length,
    });
  }

  get size(): number {
    return this.rows.length * this.columns.length;
  }

  /** An element cannot be without its id, so to delete that is to delete the row. */
  get holdsIds(): boolean {
    return this.rows.length > 0 && this.columns.some(({ name }) => name === 'id');
  }

  clearingEdits(): CellEdit[] {
    const fields = this.columns.filter(({ name }) => name !== 'id');
    return this.ids.flatMap((id) => fields.map(({ name }) => ({ id, field: name, text: '' })));
  }

  /** A whole table is copied with its header, so that it pastes back by id. */
  copyTo(event: ClipboardEvent): void {
    const cells = this.rows.map((row) => this.columns.map((column) => typedIn(column, row)));
    const header = this.columns.map(({ title, unit }) => (unit ? `${title} (${unit})` : title));
    event.clipboardData.setData('text/plain', clipboardText(this.isWholeTable ? [header, ...cells] : cells));
    event.clipboardData.setData(OWN_CLIPBOARD, 'cells');
    event.preventDefault();
  }
}
