import {
  closestMatch,
  InputError,
  isBlank,
  isUnit,
  matchHeader,
  MOST_PROBLEMS,
  quote,
  unitScale,
} from '@stackelgrid/model';
import type { CellValue, Field, Layout, NumberStyle, Problem } from '@stackelgrid/model';
import { findHeader } from './header.ts';
import { cellText, nameColumn, overflowOf, type Sheet, type SheetRow } from './sheet.ts';
import { readScaled, styleIn, unitRefusal, type ScaledField, type Styled } from './values.ts';

export interface TableRow {
  number: number;
  /** An entry for each of the table's columns, `undefined` where the cell is empty. */
  values: Record<string, CellValue>;
}

const MOST_COLUMNS_NAMED = 10;

/** A sheet with its header found and its columns matched to fields. */
export class Table {
  readonly #sheet: Sheet;
  readonly #layout: Layout;
  readonly #header: SheetRow;
  readonly #body: SheetRow[];
  readonly #columns = new Map<string, ScaledField & { column: number }>();
  readonly #style: NumberStyle;

  constructor(sheet: Sheet, layout: Layout) {
    const { index } = findHeader(sheet.rows, layout);
    this.#sheet = sheet;
    this.#layout = layout;
    this.#header = sheet.rows[index] ?? { number: 1, cells: [] };
    this.#body = sheet.rows.slice(index + 1);
    this.#matchColumns();
    if (this.#body.length > 0 && this.#takeUnits(this.#body[0])) this.#body.shift();
    this.#style = this.#findStyle();
  }

  get label(): string {
    return this.#sheet.label;
  }

  get rowCount(): number {
    return this.#body.length;
  }

  has(field: string): boolean {
    return this.#columns.has(field);
  }

  /** Where a row's value of `field` stands, or would. */
  place(row: number, field?: string): string {
    const column = field === undefined ? undefined : this.#columns.get(field)?.column;
    if (column !== undefined) return `${this.#sheet.label}, row ${row}, ${this.#nameColumn(column)}`;
    return `${this.#sheet.label}, row ${row}${field === undefined ? '' : `, field ${quote(field)}`}`;
  }

  /** Refuses a table whose header lacks one of `fields`. A sheet with nothing on it is an empty table. */
  require(fields: readonly Field[]): void {
    const missing = fields.filter(({ name }) => !this.has(name)).map(({ title }) => quote(title));
    if (missing.length === 0 || this.#sheet.rows.length === 0) return;
    const found = this.#header.cells.slice(0, MOST_COLUMNS_NAMED).filter((cell) => !isBlank(cell));
    throw new InputError(
      `In ${this.#sheet.label} there is no column ${missing.join(' or ')}. Name it in the header, which seems to be ` +
        `row ${this.#header.number}: ${found.map((cell) => quote(typeof cell === 'object' ? '?' : String(cell))).join(', ')}.`,
    );
  }

  /** How its numbers are written. */
  get styled(): Styled {
    return { delimiter: this.#sheet.delimiter, style: this.#style };
  }

  /** Reads the rows. What is wrong with a cell goes to `problems`, with its place in the message. */
  read(problems: Problem[]): TableRow[] {
    const columns = [...this.#columns.values()];
    const rows: TableRow[] = [];
    for (const { number, cells } of this.#body) {
      if (problems.length >= MOST_PROBLEMS) break;
      const overflow = overflowOf(this.#sheet, { number, cells }, this.#header.cells.length);
      if (overflow) problems.push({ message: `${this.place(number)}: ${overflow}` });
      if (columns.every(({ column }) => isBlank(cells[column]))) continue;
      const values: TableRow['values'] = {};
      for (const scaled of columns) {
        const { field, column } = scaled;
        try {
          values[field.name] = readScaled(scaled, cells[column], this.#style);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          problems.push({ message: `${this.place(number, field.name)}: ${error.message}` });
        }
      }
      rows.push({ number, values });
    }
    return rows;
  }

  warnings(): string[] {
    const last = this.#body.length > 2 ? this.#body[this.#body.length - 1] : undefined;
    const id = cellText(last?.cells[this.#columns.get('id')?.column ?? -1]);
    const hasNumbers = [...this.#columns.values()].some(({ field }) => field.type === 'number' && field.unit);
    const isTotal = last && hasNumbers && /^(?:(?:grand )?totals?|sum|summe|gesamt)$/i.test(id);
    const total = isTotal
      ? [`In ${this.place(last.number)}, ${quote(id)} was read as one more element. Delete the row if it is a total.`]
      : [];
    return [...total, ...this.#unreadWarnings()];
  }

  /** Names the columns that hold something and are not read. */
  #unreadWarnings(): string[] {
    const read = new Set([...this.#columns.values()].map(({ column }) => column));
    const unread = new Set<number>();
    for (const { cells } of this.#body) {
      cells.forEach((cell, column) => read.has(column) || isBlank(cell) || unread.add(column));
    }
    if (unread.size === 0) return [];
    const absent = this.#layout.fields.filter(({ name }) => !this.has(name)).map(({ title }) => title);
    const named = [...unread].slice(0, MOST_COLUMNS_NAMED).map((column) => {
      const header = this.#header.cells[column];
      const meant = typeof header === 'string' && closestMatch(header.replace(/[([].*/s, ''), absent);
      return this.#nameColumn(column) + (meant ? `, which may mean ${quote(meant)}` : '');
    });
    if (unread.size > named.length) named.push(`${unread.size - named.length} more`);
    return [`Not read in ${this.#sheet.label}: ${named.join('; ')}.`];
  }

  /** Some tables give their units in a row under the header. */
  #takeUnits({ number, cells }: SheetRow): boolean {
    const filled = [...this.#columns.values()].filter(({ column }) => !isBlank(cells[column]));
    const unitAt = (column: number) =>
      String(cells[column])
        .trim()
        .replace(/^[([](.*)[)\]]$/, '$1');
    const given = filled.filter(({ column }) => unitAt(column) !== '-');
    const holdsUnits = given.every(
      ({ field, column }) => field.type === 'number' && isUnit(unitAt(column)) && !/^[^a-z]*\d/i.test(unitAt(column)),
    );
    // Without a unit, a dash may be an element's id.
    const isElement = given.length === 0 && filled.some(({ field }) => field.name === 'id');
    if (!holdsUnits || isElement) return false;
    for (const scaled of given) {
      const unit = unitAt(scaled.column);
      const scale = unitScale(unit, scaled.field.unit);
      const place = `In ${this.place(number, scaled.field.name)}: ${quote(unit)}`;
      if (scale === undefined) throw new InputError(`${place} ${unitRefusal(scaled.field)}`);
      if (scaled.unit !== undefined && scale !== scaled.scale)
        throw new InputError(`${place} is not the header's unit. Keep one.`);
      Object.assign(scaled, { unit, scale });
    }
    return true;
  }

  #findStyle(): NumberStyle {
    const numbers = [...this.#columns.values()].filter(({ field }) => field.type === 'number');
    const columns = numbers.map(({ field, column, unit, scale }) => ({
      column,
      unit: scale === 1 ? field.unit : unit,
    }));
    return styleIn(this.#sheet, this.#body, columns);
  }

  #nameColumn(column: number): string {
    return nameColumn(column, this.#header.cells[column]);
  }

  /** A field's own name wins over an alias, whose column is then an extra one. */
  #matchColumns(): void {
    const matches = this.#header.cells.map((cell) => matchHeader(this.#layout, cell));
    const exactlyNamed = new Set(matches.map((match) => match?.exact && match.field));
    matches.forEach((match, column) => {
      if (!match || (!match.exact && exactlyNamed.has(match.field))) return;
      const { field, unit, scale } = match;
      const place = `In ${this.#sheet.label}, row ${this.#header.number}, ${this.#nameColumn(column)}`;
      const twin = this.#columns.get(field.name);
      if (twin) throw new InputError(`${place} repeats ${this.#nameColumn(twin.column)}. Remove or rename one.`);
      if (scale === undefined) throw new InputError(`${place} ${unitRefusal(field)}`);
      this.#columns.set(field.name, { field, column, unit, scale });
    });
  }
}
