import { quote } from '@stackelgrid/model';
import { csvBytes, type OutputCell } from '../tables/output.ts';
import type { Warnings } from '../warnings.ts';

export type Attributes = Record<string, string | number | boolean | undefined>;

/** Names that pandas would read as a number, a truth or no value, and then write in another way. */
const MANGLED =
  /^\s*(?:[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan|1\.#(?:IND|QNAN))|true|false|#?n\/?a(?: n\/a)?|<NA>|none|null|timestep|)\s*$/i;
const WHOLE_NUMBER = /^(?:0|[1-9]\d{0,14})$/;

function cellOf(value: Attributes[string]): OutputCell {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  return value === Infinity ? 'inf' : (value ?? null);
}

/** Gathers the components snapshot by snapshot. An attribute gets a series once it differs from its first value. */
export class PypsaTables {
  /** The snapshot that `add` speaks of. They come in order. */
  period = 0;
  readonly #count: number;
  readonly #warnings: Warnings;
  readonly #lists = new Map<string, Map<string, Attributes>>();
  readonly #series = new Map<string, Map<string, Float64Array>>();
  readonly #names = new Map<string, string>();
  readonly #taken = new Set<string>();

  constructor(count: number, warnings: Warnings) {
    this.#count = count;
    this.#warnings = warnings;
  }

  /** The name in `list` of an element, or of the helper that plays a `role` for it. */
  name(list: string, id: string, role = ''): string {
    const key = `${list}\0${role}\0${id}`;
    let name = this.#names.get(key);
    if (name !== undefined) return name;
    name = role ? `${id} ${role}` : id;
    while (this.#taken.has(`${list}\0${name}`) || (MANGLED.test(name) && !WHOLE_NUMBER.test(name))) name = `_${name}`;
    if (!role && name !== id) this.#warnings.add('An id that PyPSA would misread got a leading _', quote(id));
    this.#taken.add(`${list}\0${name}`);
    this.#names.set(key, name);
    return name;
  }

  /** Adds a component, or gives its attributes in a later snapshot. Gives its name. */
  add(list: string, id: string, role: string, attributes: Attributes): string {
    const name = this.name(list, id, role);
    const components = this.#lists.get(list) ?? new Map<string, Attributes>();
    const first = components.get(name);
    if (!first) this.#lists.set(list, components.set(name, attributes));
    for (const attribute in first) {
      const [before, now] = [first[attribute], attributes[attribute]];
      if (before === now || typeof before !== 'number' || typeof now !== 'number') continue;
      const series = this.#series.get(`${list}-${attribute}`) ?? new Map<string, Float64Array>();
      if (!series.has(name))
        this.#series.set(`${list}-${attribute}`, series.set(name, new Float64Array(this.#count).fill(before)));
      series.get(name)?.fill(now, this.period, this.period + 1);
    }
    return name;
  }

  files(): Map<string, Uint8Array> {
    const files = new Map<string, Uint8Array>();
    const write = (name: string, rows: OutputCell[][]) => files.set(`${name}.csv`, csvBytes({ name, rows }));
    for (const [list, components] of this.#lists) {
      const given = (attributes: Attributes) => Object.keys(attributes).filter((key) => attributes[key] !== undefined);
      const columns = [...new Set([...components.values()].flatMap(given))];
      const rows = [...components].map(([name, attributes]) => [
        name,
        ...columns.map((key) => cellOf(attributes[key])),
      ]);
      write(list, [['name', ...columns], ...rows]);
    }
    for (const [name, series] of this.#series) {
      const columns = [...series.values()];
      const rows = Array.from({ length: this.#count }, (_, row) => [row, ...columns.map((values) => values[row])]);
      write(name, [['', ...series.keys()], ...rows]);
    }
    return files;
  }
}
