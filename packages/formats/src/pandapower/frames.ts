import { InputError, quote } from '@stackelgrid/model';
import * as z from 'zod';
import { checkRowCount, LIMITS } from '../limits.ts';

const EXPORT_AGAIN = 'Save the network again with to_json of pandapower 2 or 3.';
/** Each costs far more memory than a number does. A table has one for each row. */
const MOST_BRACKETS = 3_000_000;

const wrapped = z.object({ _object: z.unknown() });
const anyList = z.custom<unknown[]>(Array.isArray);
const frameSchema = z.object({ columns: anyList, index: anyList, data: anyList });

/** pandapower keeps JSON within JSON strings. */
export function unpack(value: unknown, what: string): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    throw new InputError(`${what} is not valid JSON, and may be cut short. ${EXPORT_AGAIN}`);
  }
}

/** One row of a table. */
export class Element {
  readonly table: string;
  readonly index: string;
  readonly #columns: ReadonlyMap<unknown, number>;
  readonly #cells: readonly unknown[];

  constructor(table: string, index: number, columns: ReadonlyMap<unknown, number>, cells: readonly unknown[]) {
    this.table = table;
    this.index = String(index);
    this.#columns = columns;
    this.#cells = cells;
  }

  /** Its id in the scenario, and its place in messages. */
  get id(): string {
    return `${this.table} ${this.index}`;
  }

  fail(message: string): never {
    throw new InputError(`In ${this.id}: ${message}`);
  }

  cell(column: string): unknown {
    return this.#cells[this.#columns.get(column) ?? -1] ?? undefined;
  }

  text(column: string): string {
    const cell = this.cell(column);
    return typeof cell === 'string' || typeof cell === 'number' ? String(cell) : '';
  }

  /** Without a `fallback` the cell must have a number. */
  number(column: string, fallback?: number): number {
    const cell = this.cell(column) ?? fallback;
    return typeof cell === 'number' ? cell : this.fail(`${quote(column)} has no number. Give one.`);
  }

  flag(column: string, fallback: boolean): boolean {
    const cell = this.cell(column) ?? fallback;
    if (typeof cell === 'boolean' || cell === 0 || cell === 1) return Boolean(cell);
    return this.fail(`${quote(column)} is neither true nor false. Give one of those.`);
  }
}

function checkSize(text: string): void {
  let [values, brackets] = [0, 0];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === ',') values++;
    else if (character === '[' || character === '{') brackets++;
  }
  if (values <= LIMITS.cells && brackets <= MOST_BRACKETS) return;
  const limits = `${LIMITS.cells.toLocaleString('en')} values or ${MOST_BRACKETS.toLocaleString('en')} rows`;
  throw new InputError(`The file has more than ${limits}, which is the limit. Reduce the network.`);
}

/** The tables and settings of a pandapower network. */
export class Frames {
  readonly #fields: Map<string, unknown>;

  constructor(text: string) {
    checkSize(text);
    const net = unpack(wrapped.safeParse(unpack(text, 'The file')).data?._object, 'The network');
    this.#fields = new Map(typeof net === 'object' && net !== null ? Object.entries(net) : []);
    const version = this.setting('version');
    if (this.#fields.has('bus') && typeof version === 'string' && parseInt(version) >= 2) return;
    throw new InputError(`The file is no network of pandapower 2 or later. ${EXPORT_AGAIN}`);
  }

  /** A number of numpy's is wrapped as a table is. */
  setting(name: string): unknown {
    const value = this.#fields.get(name);
    return wrapped.safeParse(value).data?._object ?? value;
  }

  rows(table: string): Element[] {
    if (!this.#fields.has(table)) return [];
    const refuse = (): never => {
      throw new InputError(`The table ${quote(table)} is not as pandapower writes it. ${EXPORT_AGAIN}`);
    };
    const { columns, index, data } =
      frameSchema.safeParse(unpack(this.setting(table), `The table ${quote(table)}`)).data ?? refuse();
    checkRowCount(table === 'bus' ? 'buses' : `rows of ${table}`, data.length);
    const places = new Map(columns.map((column, place) => [column, place]));
    return data.map((cells, row) => {
      const label = index[row];
      const isSound = typeof label === 'number' && Array.isArray(cells) && cells.length === columns.length;
      return isSound ? new Element(table, label, places, cells) : refuse();
    });
  }
}
