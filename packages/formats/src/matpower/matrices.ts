export interface Row {
  /** Where it starts in the file. */
  line: number;
  values: number[];
}

/** A matrix is never changed in place, so variables may share its rows. */
export type Value = number | Row[];

export const rowsOf = (value: Value, line: number): Row[] =>
  typeof value === 'number' ? [{ line, values: [value] }] : value;

export const widthOf = (rows: Row[]) => rows[0]?.values.length ?? 0;

export const sizeOf = (value: Value) => (typeof value === 'number' ? 1 : value.length * widthOf(value));

/** MATLAB makes no difference between a number and a matrix of one. */
export const simplest = (rows: Row[]): Value => (sizeOf(rows) === 1 ? rows[0].values[0] : rows);

export function mapValue(value: Value, map: (entry: number, row: number, column: number) => number): Value {
  if (typeof value === 'number') return map(value, 0, 0);
  return value.map(({ line, values }, row) => ({ line, values: values.map((entry, at) => map(entry, row, at)) }));
}

/** Entry by entry. Gives `undefined` for two matrices of different shapes. */
export function combine(left: Value, right: Value, apply: (a: number, b: number) => number): Value | undefined {
  if (typeof right === 'number') return mapValue(left, (entry) => apply(entry, right));
  if (typeof left === 'number') return mapValue(right, (entry) => apply(left, entry));
  if (left.length !== right.length || widthOf(left) !== widthOf(right)) return undefined;
  return mapValue(left, (entry, row, column) => apply(entry, right[row].values[column]));
}

/** Places within a matrix, counted from 0. */
export interface Selection {
  rows: number[];
  columns: number[];
}

export function select(matrix: Row[], { rows, columns }: Selection): Value {
  return simplest(rows.map((row) => ({ ...matrix[row], values: columns.map((at) => matrix[row].values[at]) })));
}

/** The matrix with `value` in the selected places, or `undefined` if it does not fit them. */
export function withSelection(matrix: Row[], { rows, columns }: Selection, value: Value): Row[] | undefined {
  const entries = typeof value === 'number' ? [] : value.flatMap(({ values }) => values);
  if (typeof value !== 'number') {
    // A row of numbers may fill a column, and the other way round.
    const areVectors = [rows.length, columns.length].includes(1) && [value.length, widthOf(value)].includes(1);
    if (entries.length !== rows.length * columns.length || (value.length !== rows.length && !areVectors)) {
      return undefined;
    }
  }
  const changed = matrix.map(({ line, values }) => ({ line, values: [...values] }));
  rows.forEach((row, down) =>
    columns.forEach((column, across) => {
      changed[row].values[column] = typeof value === 'number' ? value : entries[down * columns.length + across];
    }),
  );
  return changed;
}
