import { InputError, isBlank, quote, type Cell } from '@stackelgrid/model';
import { LIMITS } from '../limits.ts';
import { SHEET_LIMITS, type Sheet } from '../tables/sheet.ts';
import { unescapeText, type Attributes, type XmlVisitor } from './xml.ts';

export type NumberKind = 'plain' | 'percent' | 'date';

/** What a sheet's cells refer to in other parts of the workbook. */
export interface SharedParts {
  strings: string[];
  /** For each cell style, what it shows a number as. */
  styles: NumberKind[];
  /** The time of serial number 0, in days from 1970. */
  epoch: number;
  /** The workbook says that its formulas' saved results are not to be trusted. */
  isUncalculated: boolean;
  /** How many more cells the workbook may have. */
  cellsLeft: number;
}

type Range = [top: number, left: number, bottom: number, right: number];

/** `C7` as column 2 and row 7. */
function address(reference = ''): { column: number; row: number } | undefined {
  const match = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference);
  if (!match) return undefined;
  let column = 0;
  for (const letter of match[1]) column = column * 26 + letter.charCodeAt(0) - 64;
  return { column: column - 1, row: Number(match[2]) };
}

const DATE = 'a date or time, which the spreadsheet may have made of what was typed';
const UNCALCULATED = {
  unreadable: 'a formula that was never calculated (open the workbook in a spreadsheet, recalculate it and save it)',
};

export const isTrue = (flag: string | undefined) => flag === '1' || flag === 'true';

/** A serial date as `2025-03-03 14:00`, and one of a day or less as the time alone. */
function timeText(serial: number, epoch: number): string | undefined {
  const seconds = Math.round(serial * 86_400);
  if (!(seconds >= 0 && serial < 2_900_000)) return undefined;
  const text = new Date((epoch * 86_400 + seconds) * 1000)
    .toISOString()
    .replace('T', ' ')
    .replace(/(?::00)?\.000Z$/, '');
  return seconds === 86_400 ? '24:00' : seconds < 86_400 ? text.slice(11) : text;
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
  #isUncalculated: boolean;
  /** The cells and ranges that formulas fill. */
  readonly #formulas: Range[] = [];
  readonly #merged: string[] = [];

  constructor(label: string, shared: SharedParts) {
    this.#isUncalculated = shared.isUncalculated;
    this.#label = label;
    this.#shared = shared;
  }

  open(tag: string, attributes: Attributes, parent: string | undefined): void {
    if (tag === 'c' && parent === 'row') {
      this.#column = address(attributes.r)?.column ?? this.#column + 1;
      [this.#cell, this.#value, this.#isFormula] = [attributes, '', false];
    } else if (tag === 'row') [this.#row, this.#column] = [Number(attributes.r) || this.#row + 1, -1];
    else if (tag === 'f' && parent === 'c') this.#noteFormula(attributes);
    else if (tag === 'sheetCalcPr') this.#isUncalculated ||= isTrue(attributes.fullCalcOnLoad);
    else if (tag === 'mergeCell') this.#merged.push(attributes.ref ?? '');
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
    if (this.#isUncalculated) this.#formulas.forEach((range) => this.#markUncalculated(range));
    this.#merged.forEach((range) => this.#fillMerged(range));
    const rows = [...this.#rows].map(([number, cells]) => ({ number, cells }));
    return { label: this.#label, rows: rows.sort((a, b) => a.number - b.number) };
  }

  #noteFormula({ t: type, ref = '' }: Attributes): void {
    this.#isFormula = true;
    const last = type === 'array' ? address(ref.split(':')[1]) : undefined;
    this.#formulas.push([this.#row, this.#column, last?.row ?? this.#row, last?.column ?? this.#column]);
  }

  #markUncalculated([top, left, bottom, right]: Range): void {
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) this.#set(row, column, UNCALCULATED);
    }
  }

  #cellValue(): Cell {
    const { t: type = 'n', s: style } = this.#cell;
    const value = this.#value;
    if (type === 'str' || type === 'inlineStr') return unescapeText(value);
    if (value === '') return this.#isFormula ? { unreadable: 'a formula whose result was not saved' } : null;
    if (type === 's') return this.#shared.strings[Number(value)] ?? { unreadable: 'damaged text' };
    if (type === 'b') return isTrue(value);
    if (type === 'd') return { unreadable: DATE, time: value };
    const number = Number(value);
    if (type !== 'n' || !Number.isFinite(number)) return { unreadable: `the error ${quote(value)}` };
    const kind = this.#shared.styles[Number(style ?? 0)];
    if (kind === 'date') return { unreadable: DATE, time: timeText(number, this.#shared.epoch) };
    // As it is shown, so that a heading in per cent does not divide it again. The exponent leaves no doubt of its point.
    return kind === 'percent' ? `${Number((number * 100).toPrecision(15)).toExponential()}%` : number;
  }

  #spend(cells: number): void {
    if ((this.#shared.cellsLeft -= cells) >= 0 && this.#rows.size <= LIMITS.rows + 1) return;
    throw new InputError(
      `With ${this.#label} the workbook is past the limit of ${LIMITS.rows} rows a sheet or ${LIMITS.cells} cells in all. Leave some out.`,
    );
  }

  #set(row: number, column: number, cell: Cell): void {
    if (column >= SHEET_LIMITS.columns) {
      throw new InputError(
        `In ${this.#label}, row ${row} has a cell past column ${SHEET_LIMITS.columns}, the limit. Clear it.`,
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
