import { InputError, isBlank, isUnit, quote, type Cell } from '@stackelgrid/model';
import { cellText, HEADER_ROWS, nameColumn, overflowOf, type Sheet, type SheetRow } from '../tables/sheet.ts';

/** A column's heading, split into what it names and the unit that it or a row of units gives. */
export interface Heading {
  text: string;
  name: string;
  unit?: string;
}

const NUMERIC = /^[(+\-−]*[$€£]?\s?[+\-−]?[\d.,\s'’]*\d\.?(?:e[+-]?\d+)?\s?(?:[%$€£)]|[kmg]wh?)?$/i;
const NO_VALUE = /^(?:nan|n\/?[ae]|null|none|[+-]?inf(?:inity)?|[-–—]|#[\w/]*[!?]?)$/i;
const SUMMARY =
  /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|suma|somme|average|avg|mean|mittel(?:wert)?|median|max(?:imum)?|min(?:imum)?)\b/i;

export const isNumeric = (cell: Cell | undefined) =>
  typeof cell === 'number' || (cellText(cell).length < 100 && NUMERIC.test(cellText(cell)));

/** A number, or what stands where one is missing. */
export const isValue = (cell: Cell | undefined) => isNumeric(cell) || NO_VALUE.test(cellText(cell));

const unbracketed = (text: string) => text.replace(/^[([](.*)[)\]]$/, '$1');

const hasNoUnit = (cell: Cell | undefined) => /^[([]?[-–]?[)\]]?$/.test(cellText(cell));

/** Its first cell may be a label, or the times' format. A word that is as likely a heading is no unit here. */
export function isUnitRow({ cells }: SheetRow): boolean {
  const given = cells.slice(1).filter((cell) => !hasNoUnit(cell));
  const isUnitCell = (cell: Cell) =>
    typeof cell === 'string' && isUnit(cell) && !/^(?:h|t|hours?|p|c)$|^\W*\d/i.test(cell.trim());
  const isMarked = given.length > 0 || (cells.length > 1 && hasNoUnit(cells[0]));
  return isMarked && given.every(isUnitCell) && !/^\W*\d/.test(cellText(cells[0]));
}

function headingOf(cell: Cell | undefined, unitCell: Cell | undefined): Heading {
  const text = cellText(cell);
  if (text.length > 300) return { text, name: text };
  const [, name = text, unit] =
    /^(.*?)\s*[([]([^[\]]*)[)\]]/.exec(text) ??
    /^(.*?)[\s_,]+(?:in )?([kmgt]wh?|%)$/i.exec(text) ??
    /^()([kmgt]wh?)$/i.exec(text) ??
    [];
  if (unit !== undefined && isUnit(unit)) return { text, name: name || text, unit };
  return { text, name: text, unit: hasNoUnit(unitCell) ? undefined : unbracketed(cellText(unitCell)) };
}

/** A table whose headings are people's own, so that its header is known only as the row above its data. */
export class Frame {
  readonly sheet: Sheet;
  /** Empty if the data begin in the first row. */
  readonly headings: Heading[];
  readonly body: SheetRow[];
  readonly width: number;
  readonly warnings: string[] = [];

  /** `start` is the index of the first row of data. */
  constructor(sheet: Sheet, start: number) {
    const { rows } = sheet;
    const hasUnits =
      start > 1 && rows[start - 2].cells.length >= rows[start - 1].cells.length && isUnitRow(rows[start - 1]);
    const header = rows[start - (hasUnits ? 2 : 1)]?.cells;
    this.sheet = sheet;
    this.headings =
      header?.map((cell, column) => headingOf(cell, hasUnits && column > 0 ? rows[start - 1].cells[column] : null)) ??
      [];
    this.body = rows.slice(start);
    this.width = this.body.reduce((most, { cells }) => Math.max(most, cells.length), this.headings.length);
    this.#dropFooter();
    const width = (header ?? rows[start]?.cells ?? []).length;
    for (const row of this.body) {
      const overflow = overflowOf(sheet, row, width);
      if (overflow) throw new InputError(`In ${sheet.label}, row ${row.number} ${overflow}`);
    }
  }

  get columns(): number[] {
    return Array.from({ length: this.width }, (_, column) => column);
  }

  heading(column: number): Heading {
    return this.headings[column] ?? { text: '', name: '' };
  }

  nameColumn(column: number): string {
    return nameColumn(column, this.heading(column).text);
  }

  refuse(row: SheetRow, column: number, reason: string): never {
    throw new InputError(`In ${this.sheet.label}, row ${row.number}, ${this.nameColumn(column)}: ${reason}`);
  }

  /** Runs `read`, so that what is wrong with the cell is reported with its place. */
  at<T>(row: SheetRow, column: number, read: (cell: Cell | undefined) => T): T {
    try {
      return read(row.cells[column]);
    } catch (error) {
      if (error instanceof InputError) this.refuse(row, column, error.message);
      throw error;
    }
  }

  /** Totals and notes under a table are no part of it. A word counts as a total's only where the data have none. */
  #dropFooter(): void {
    const [first] = this.body;
    for (let left = HEADER_ROWS; this.body.length > 1 && left > 0; left--) {
      const { number, cells } = this.body[this.body.length - 1];
      const column = cells.findIndex((cell) => !isBlank(cell));
      const label = cellText(cells[column]);
      const isOdd = /^\p{L}/u.test(label) && !/^\p{L}/u.test(cellText(first.cells[column])) && !isValue(label);
      const isNote = this.width > 1 && !cells.some(isValue);
      if (!isOdd || !(SUMMARY.test(label) || isNote)) return;
      this.warnings.unshift(
        `In ${this.sheet.label}, row ${number} (${quote(label)}) was left out, as a total or a note.`,
      );
      this.body.pop();
    }
  }
}
