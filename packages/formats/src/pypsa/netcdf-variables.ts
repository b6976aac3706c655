import { InputError, quote } from '@stackelgrid/model';
import { Dataset, type File } from 'h5wasm';
import { LIMITS } from '../limits.ts';
import { LISTS, type Series, type Source, type Table } from './source.ts';

const MILLISECONDS = new Map(
  Object.entries({
    days: 864e5,
    hours: 36e5,
    minutes: 6e4,
    seconds: 1e3,
    milliseconds: 1,
    microseconds: 1e-3,
    nanoseconds: 1e-6,
  }),
);
/** HDF5's classes of integers, floats, strings and enumerations. */
const PLAIN_TYPES = [0, 1, 3, 8];
const LARGEST_VALUE_BYTES = 1024;

const product = (sizes: readonly number[]) => sizes.reduce((all, size) => all * size, 1);

function attributeOf(holder: Dataset | File, name: string): string | undefined {
  const { attrs } = holder;
  return Object.hasOwn(attrs, name) ? String(attrs[name].value) : undefined;
}

/** Times are stored as counts of a unit since a start. They become text as in PyPSA's CSV files. */
function asTimes(counts: Float64Array, units: string): string[] | undefined {
  const [, unit, day, time = '00:00:00'] =
    /^(\w+) since (\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d:\d\d(?:\.\d+)?))?/.exec(units) ?? [];
  const [step, start] = [MILLISECONDS.get(unit), Date.parse(`${day}T${time}Z`)];
  if (step === undefined || Number.isNaN(start)) return undefined;
  return Array.from(counts, (count) =>
    new Date(start + Math.round(count * step))
      .toISOString()
      .replace('T', ' ')
      .replace(/(?:\.000)?Z$/, ''),
  );
}

/** The variables in which PyPSA keeps a network: `lines_i` for names, `lines_x` for a column, `lines_t_s_max_pu` for a series. */
export class NetcdfVariables {
  readonly #file: File;
  readonly #names: Set<string>;
  #cells = 0;

  constructor(file: File) {
    this.#file = file;
    this.#names = new Set(file.keys());
  }

  source(): Source {
    this.#checkKind();
    const source: Source = { attributes: new Map(), tables: new Map(), series: new Map(), warnings: [] };
    for (const name of Object.keys(this.#file.attrs).filter((attribute) => attribute.startsWith('network_'))) {
      source.attributes.set(name.slice('network_'.length), attributeOf(this.#file, name) ?? '');
    }
    for (const [list, attributes] of LISTS) {
      const index = list === 'snapshots' ? list : `${list}_i`;
      if (!this.#names.has(index)) continue;
      source.tables.set(list, this.#table(list, index));
      for (const attribute of attributes.filter((name) => this.#names.has(`${list}_t_${name}`))) {
        source.series.set(`${list}-${attribute}`, this.#series(`${list}_t_${attribute}`));
      }
    }
    return source;
  }

  #checkKind(): void {
    if (this.#names.has('scenario')) {
      throw new InputError(
        'The network has scenarios, which are not read. Export one of them: n.get_scenario(NAME).export_to_netcdf(FILE).',
      );
    }
    if (this.#names.has('buses_i')) return;
    throw new InputError(
      this.#names.has('buses')
        ? "The file is PyPSA's HDF5 store, which is not read. Export the network with export_to_netcdf or export_to_csv_folder."
        : 'The netCDF or HDF5 file is no PyPSA network, as it has no variable "buses_i". Give one from export_to_netcdf.',
    );
  }

  /** A variable's values, row by row. Its size is checked first, as a small file can unpack to any. */
  #read(name: string, dimensions: number): { shape: number[]; values: string[] | Float64Array } {
    const dataset = this.#file.get(name);
    const { shape, type, size, chunks } =
      dataset instanceof Dataset ? dataset.metadata : ({} as Partial<Dataset['metadata']>);
    if (
      !(dataset instanceof Dataset) ||
      shape?.length !== dimensions ||
      !PLAIN_TYPES.includes(type ?? -1) ||
      !size ||
      size > LARGEST_VALUE_BYTES
    ) {
      throw new InputError(`The variable ${quote(name)} is not as PyPSA writes it. Export the network again.`);
    }
    this.#cells += Math.max(product(shape), product(chunks ?? [])) * Math.ceil(size / 16);
    if (this.#cells > LIMITS.cells || shape.some((length) => length > LIMITS.rows)) {
      const limits = `${LIMITS.cells.toLocaleString('en')} values, or ${LIMITS.rows.toLocaleString('en')} in a list`;
      throw new InputError(
        `With ${quote(name)} the network has more than ${limits}, the limit. Export fewer snapshots.`,
      );
    }
    const stored = product(shape) === 0 ? [] : (dataset.value as ArrayLike<string | number | bigint>);
    if (typeof stored[0] === 'string') return { shape, values: stored as string[] };
    const [fill, scale, offset] = ['_FillValue', 'scale_factor', 'add_offset'].map((key) =>
      Number(attributeOf(dataset, key)),
    );
    const values = Float64Array.from(stored, (value) =>
      Number(value) === fill ? NaN : Number(value) * (scale || 1) + (offset || 0),
    );
    return { shape, values: asTimes(values, attributeOf(dataset, 'units') ?? '') ?? values };
  }

  #labels(name: string): string[] {
    return Array.from<string | number, string>(this.#read(name, 1).values, String);
  }

  #table(list: string, index: string): Table {
    const names = this.#labels(index);
    const columns: Table['columns'] = new Map();
    for (const name of this.#names) {
      if (name === index || !name.startsWith(`${list}_`) || name.startsWith(`${list}_t_`)) continue;
      const { values } = this.#read(name, 1);
      if (values.length !== names.length) {
        throw new InputError(
          `The variable ${quote(name)} has ${values.length} values for ${names.length} ${list}. Export the network again.`,
        );
      }
      columns.set(name.slice(list.length + 1), values);
    }
    return { label: `the network's ${list}`, names, columns };
  }

  #series(name: string): Series {
    const names = this.#labels(`${name}_i`);
    const {
      shape: [length, width],
      values,
    } = this.#read(name, 2);
    if (width !== names.length || !(values instanceof Float64Array)) {
      throw new InputError(
        `The variable ${quote(name)} has no number for each snapshot and name. Export the network again.`,
      );
    }
    const columnAt = (column: number) => Float64Array.from({ length }, (_, row) => values[row * width + column]);
    return {
      label: `variable ${quote(name)}`,
      index: Array.from({ length }, (_, row) => String(row)),
      columns: new Map(names.map((component, column) => [component, columnAt(column)])),
    };
  }
}
