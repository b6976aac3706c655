import { InputError, quote } from '@stackelgrid/model';
import { at, flagIn, numberIn } from './cells.ts';
import type { Snapshots } from './snapshots.ts';
import type { Source, Table } from './source.ts';
import { settled, type Varying } from './varying.ts';

/** A component that is sound in PyPSA, and that a scenario cannot hold. */
export class UnfitError extends InputError {}

/** One row of a table. An empty cell or an absent column gives the default. */
export class Row {
  readonly name: string;
  readonly table: Table;
  readonly #index: number;

  constructor(table: Table, index: number) {
    this.table = table;
    this.#index = index;
    this.name = table.names[index];
  }

  get place(): string {
    const row = this.table.rows?.[this.#index];
    return `${this.table.label}, ${row === undefined ? quote(this.name) : `row ${row} (${quote(this.name)})`}`;
  }

  fail(message: string): never {
    throw new InputError(`In ${this.place}: ${message}`);
  }

  text(attribute: string): string {
    const cell = this.#cell(attribute);
    return Number.isNaN(cell) ? '' : String(cell);
  }

  number(attribute: string, fallback: number): number {
    const value = this.#read(attribute, (cell) => numberIn(cell, this.table.style));
    return Number.isNaN(value) ? fallback : value;
  }

  flag(attribute: string, fallback = false): boolean {
    return this.#read(attribute, flagIn) ?? fallback;
  }

  #cell(attribute: string): string | number {
    return this.table.columns.get(attribute)?.[this.#index] ?? '';
  }

  #read<T>(attribute: string, read: (cell: string | number) => T): T {
    return at(
      () => `${this.place}, column ${quote(attribute)}`,
      () => read(this.#cell(attribute)),
    );
  }
}

export const rowsOf = (table: Table | undefined) => table?.names.map((_, index) => new Row(table, index)) ?? [];

/** A row with its series. */
export class Component extends Row {
  readonly list: string;
  readonly #source: Source;
  readonly #snapshots: Snapshots;

  constructor(source: Source, snapshots: Snapshots, [list, table]: [string, Table], index: number) {
    super(table, index);
    this.list = list;
    this.#source = source;
    this.#snapshots = snapshots;
  }

  get isActive(): boolean {
    const year = this.#snapshots.investmentPeriod;
    const built = year === undefined ? 0 : this.number('build_year', 0);
    const stands = year === undefined || (built <= year && year < built + this.number('lifetime', Infinity));
    return stands && this.flag('active', true);
  }

  /** Refuses the network for something that would make its answer wrong. */
  unfit(what: string, remedy: string): never {
    throw new UnfitError(`In ${this.place}: ${what}, which a scenario cannot hold. ${remedy}`);
  }

  /** Whether any component of this list has a series of the attribute. */
  listHasSeries(attribute: string): boolean {
    return this.#source.series.has(`${this.list}-${attribute}`);
  }

  /** The attribute's series if it has one, else its cell. Only where the default is NaN may a value be missing. */
  varying(attribute: string, fallback: number): Varying {
    const series = this.#source.series.get(`${this.list}-${attribute}`);
    const column = series?.columns.get(this.name);
    if (!series || !column) return this.number(attribute, fallback);
    const { rows, periods } = this.#snapshots;
    const values = rows.map((row) => column[row]);
    const gap = Number.isNaN(fallback) ? -1 : values.findIndex((value) => !Number.isFinite(value));
    if (gap < 0) return settled(values);
    throw new InputError(
      `In ${series.label}, column ${quote(this.name)} has no finite number for snapshot ${quote(periods[gap].id)}. Give one.`,
    );
  }

  /** An attribute that PyPSA lets vary, and a scenario does not. */
  constant(attribute: string, fallback: number): number {
    const value = this.varying(attribute, fallback);
    return typeof value === 'number' ? value : this.unfit(`${attribute} changes over time`, 'Give it one value.');
  }

  /** A cost that a scenario has no field for. */
  requireZero(attribute: string): void {
    if (this.varying(attribute, 0) !== 0) this.unfit(`it has a ${attribute}`, 'Set that to 0.');
  }
}
