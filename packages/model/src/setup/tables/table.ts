import { MOST_PROBLEMS, InputError, quote, type Problem } from '../../errors.ts';
import type { Field } from '../../fields.ts';
import { closestMatch } from '../../suggest.ts';
import { readCell, withoutUnit, type CellValue } from './cells.ts';
import { findHeader, matchHeader, type Layout } from './headers.ts';
import { noteStyle, type NumberStyle } from './numbers.ts';
import { columnLetters, isBlank, type Sheet, type SheetRow } from './sheet.ts';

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
  readonly #columns = new Map<string, { field: Field; column: number }>();
  readonly #style: NumberStyle;

  constructor(sheet: Sheet, layout: Layout) {
    const { index } = findHeader(sheet.rows, layout);
    this.#sheet = sheet;
    this.#layout = layout;
    this.#header = sheet.rows[index] ?? { number: 1, cells: [] };
    this.#body = sheet.rows.slice(index + 1);
    this.#matchColumns();
    if (this.#body.length > 0 && this.#holdsUnits(this.#body[0])) this.#body.shift();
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

  /** If this table's numbers do not show their decimal mark, lets those of files saved in the same way show it. */
  borrowStyle(tables: readonly Table[]): void {
    if (this.#style.decimalComma || this.#style.decimalPoint) return;
    for (const other of tables) {
      if (other.#sheet.delimiter === this.#sheet.delimiter) Object.assign(this.#style, other.#style);
    }
  }

  /** Reads the rows. What is wrong with a cell goes to `problems`, with its place in the message. */
  read(problems: Problem[]): TableRow[] {
    const columns = [...this.#columns.values()];
    const rows: TableRow[] = [];
    for (const { number, cells } of this.#body) {
      if (problems.length >= MOST_PROBLEMS) break;
      if (this.#sheet.delimiter && !cells.slice(this.#header.cells.length).every(isBlank)) {
        const remedy = `Put quotes around a cell that holds ${quote(this.#sheet.delimiter)}, or name the column.`;
        problems.push({ message: `${this.place(number)}: has more cells than the header. ${remedy}` });
      }
      if (columns.every(({ column }) => isBlank(cells[column]))) continue;
      const values: TableRow['values'] = {};
      for (const { field, column } of columns) {
        try {
          values[field.name] = readCell(field, cells[column], this.#style);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          problems.push({ message: `${this.place(number, field.name)}: ${error.message}` });
        }
      }
      rows.push({ number, values });
    }
    return rows;
  }

  /** Names the columns that hold something and are not read. */
  warnings(): string[] {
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
  #holdsUnits({ cells }: SheetRow): boolean {
    return [...this.#columns.values()].every(({ field, column }) => {
      const text = String(cells[column] ?? '').trim();
      return text === '' || (field.unit && [field.unit, `(${field.unit})`, `[${field.unit}]`].includes(text));
    });
  }

  #findStyle(): NumberStyle {
    const style: NumberStyle = this.#sheet.delimiter === ';' ? { semicolons: true } : {};
    for (const { field, column } of this.#columns.values()) {
      if (field.type !== 'number') continue;
      for (const { cells } of this.#body) {
        const cell = cells[column];
        if (typeof cell === 'string') noteStyle(style, withoutUnit(field, cell.trim()));
      }
    }
    return style;
  }

  #nameColumn(column: number): string {
    const header = this.#header.cells[column];
    const title = typeof header === 'string' && !isBlank(header) ? ` (${quote(header.trim())})` : '';
    return `column ${columnLetters(column)}${title}`;
  }

  /** A field's own name wins over an alias, whose column is then an extra one. */
  #matchColumns(): void {
    const matches = this.#header.cells.map((cell) => matchHeader(this.#layout, cell));
    const exactlyNamed = new Set(matches.map((match) => match?.exact && match.field));
    matches.forEach((match, column) => {
      if (!match || (!match.exact && exactlyNamed.has(match.field))) return;
      const { field } = match;
      const place = `In ${this.#sheet.label}, row ${this.#header.number}, ${this.#nameColumn(column)}`;
      const twin = this.#columns.get(field.name);
      if (twin) throw new InputError(`${place} repeats ${this.#nameColumn(twin.column)}. Remove or rename one.`);
      if (match.otherUnit) throw new InputError(`${place} is not in ${field.unit}. Convert it, and mend the header.`);
      this.#columns.set(field.name, { field, column });
    });
  }
}
