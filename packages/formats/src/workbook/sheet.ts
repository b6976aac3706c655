import { InputError, isBlank, quote, type Cell, type Sheet } from '@stackelgrid/model';
import { LIMITS } from '../limits.ts';
import { unescapeText, type Attributes, type XmlVisitor } from './xml.ts';

/** What a sheet's cells refer to in other parts of the workbook. */
export interface SharedParts {
  strings: string[];
  /** For each cell style, whether it shows a number as a date or time. */
  dateStyles: boolean[];
  /** How many more cells the workbook may have. */
  cellsLeft: number;
}

/** `C7` as column 2 and row 7. */
function address(reference = ''): { column: number; row: number } | undefined {
  const match = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference);
  if (!match) return undefined;
  let column = 0;
  for (const letter of match[1]) column = column * 26 + letter.charCodeAt(0) - 64;
  return { column: column - 1, row: Number(match[2]) };
}

/** Collects a worksheet's cells. An error, a date or a formula with no result is marked, never taken for empty. */
export class SheetReader implements XmlVisitor {
  readonly #label: string;
  readonly #shared: SharedParts;
  readonly #rows = new Map<number, Cell[]>();
  #row = 0;
  #column = -1;
  #cell: Attributes = {};
  #value = '';
  #isFormula = false;

  constructor(label: string, shared: SharedParts) {
    this.#label = label;
    this.#shared = shared;
  }

  open(tag: string, attributes: Attributes, parent: string | undefined): void {
    if (tag === 'c' && parent === 'row') {
      this.#column = address(attributes.r)?.column ?? this.#column + 1;
      [this.#cell, this.#value, this.#isFormula] = [attributes, '', false];
    } else if (tag === 'row') [this.#row, this.#column] = [Number(attributes.r) || this.#row + 1, -1];
    else if (tag === 'f') this.#isFormula = true;
    else if (tag === 'mergeCell') this.#fillMerged(attributes.ref ?? '');
  }

  text(text: string, tag: string | undefined, parent: string | undefined): void {
    if (tag === 'v' || (tag === 't' && parent !== 'rPh')) this.#value += text;
  }

  close(tag: string): void {
    if (tag !== 'c') return;
    const cell = this.#cellValue();
    if (!isBlank(cell)) this.#set(this.#row, this.#column, cell);
  }

  sheet(): Sheet {
    const rows = [...this.#rows].map(([number, cells]) => ({ number, cells }));
    return { label: this.#label, rows: rows.sort((a, b) => a.number - b.number) };
  }

  #cellValue(): Cell {
    const { t: type = 'n', s: style } = this.#cell;
    const value = this.#value;
    if (type === 'str' || type === 'inlineStr') return unescapeText(value);
    if (value === '') return this.#isFormula ? { unreadable: 'a formula whose result was not saved' } : null;
    if (type === 's') return this.#shared.strings[Number(value)] ?? { unreadable: 'damaged text' };
    if (type === 'b') return value === '1' || value === 'true';
    if (type === 'd' || (type === 'n' && this.#shared.dateStyles[Number(style ?? 0)])) {
      return { unreadable: 'a date or time, which the spreadsheet may have made of what was typed' };
    }
    return type === 'n' && Number.isFinite(Number(value)) ? Number(value) : { unreadable: `the error ${quote(value)}` };
  }

  #spend(cells: number): void {
    if ((this.#shared.cellsLeft -= cells) >= 0 && this.#rows.size <= LIMITS.rows + 1) return;
    throw new InputError(
      `With ${this.#label} the workbook is past the limit of ${LIMITS.rows} rows a sheet or ${LIMITS.cells} cells in all. Leave some out.`,
    );
  }

  #set(row: number, column: number, cell: Cell): void {
    if (column >= LIMITS.columns) {
      throw new InputError(
        `In ${this.#label}, row ${row} has a cell past column ${LIMITS.columns}, the limit. Clear it.`,
      );
    }
    const cells = this.#rows.get(row) ?? [];
    this.#spend(Math.max(1, column + 1 - cells.length));
    while (cells.length < column) cells.push(null);
    cells[column] = cell;
    this.#rows.set(row, cells);
  }

  /** A value merged down several rows, such as the firm of several generators, belongs to each. */
  #fillMerged(range: string): void {
    const [first, last] = range.split(':', 2).map(address);
    const cell = first && this.#rows.get(first.row)?.[first.column];
    if (!first || !last || cell == null) return;
    this.#spend(Math.max(0, last.row - first.row));
    for (let row = first.row + 1; row <= last.row; row++) if (this.#rows.has(row)) this.#set(row, first.column, cell);
  }
}
