import { PivotMatrix } from './pivot-matrix.ts';

/** A symmetric matrix by rows: the diagonal, and each row's other entries (no column twice). */
export interface SymmetricMatrix {
  diagonal: Float64Array;
  columns: number[][];
  values: number[][];
}

/** A diagonal entry must be this share of its row's largest to serve as a pivot. */
const PIVOT_THRESHOLD = 0.01;
/** What is left of a row after cancelling to this share of its first size is zero. */
const CANCELLATION = 1e-11;

/** A row with more entries takes long enough to be worth a poll. */
const DENSE = 50;

function largestSize(values: readonly number[]): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

/** Subtracts row `pivot` from its neighbours. `place` is scratch space, all −1 before and after. */
function eliminate({ diagonal, columns, values }: SymmetricMatrix, pivot: number, place: Int32Array): void {
  const neighbours = columns[pivot];
  const weights = values[pivot];
  for (let i = 0; i < neighbours.length; i++) {
    const row = neighbours[i];
    const rowColumns = columns[row];
    const rowValues = values[row];
    const factor = weights[i] / diagonal[pivot];
    const gone = rowColumns.indexOf(pivot);
    rowColumns[gone] = rowColumns[rowColumns.length - 1];
    rowValues[gone] = rowValues[rowValues.length - 1];
    rowColumns.pop();
    rowValues.pop();
    diagonal[row] -= factor * weights[i];
    if (neighbours.length === 1) return;
    for (let k = 0; k < rowColumns.length; k++) place[rowColumns[k]] = k;
    for (let k = 0; k < neighbours.length; k++) {
      if (k === i) continue;
      const at = place[neighbours[k]];
      if (at >= 0) rowValues[at] -= factor * weights[k];
      else {
        rowColumns.push(neighbours[k]);
        rowValues.push(-factor * weights[k]);
      }
    }
    for (let k = 0; k < rowColumns.length; k++) place[rowColumns[k]] = -1;
  }
}

/** Eliminates rows by least degree, passing over those whose pivot is unsafe. Returns them in order. */
function eliminateByDegree(matrix: SymmetricMatrix, rowSize: Float64Array, poll?: () => void): number[] {
  const { diagonal, columns, values } = matrix;
  const order: number[] = [];
  const done = new Uint8Array(diagonal.length);
  const place = new Int32Array(diagonal.length).fill(-1);
  const byDegree: (number[] | undefined)[] = [];
  let degree = 0;
  const enqueue = (row: number) => {
    (byDegree[columns[row].length] ??= []).push(row);
    degree = Math.min(degree, columns[row].length);
  };
  for (let row = 0; row < diagonal.length; row++) enqueue(row);
  while (degree < byDegree.length) {
    const row = byDegree[degree]?.pop();
    if (row === undefined) degree++;
    else if (!done[row] && columns[row].length === degree) {
      const size = Math.abs(diagonal[row]);
      if (size <= CANCELLATION * rowSize[row] || size < PIVOT_THRESHOLD * largestSize(values[row])) continue;
      done[row] = 1;
      order.push(row);
      eliminate(matrix, row, place);
      columns[row].forEach(enqueue);
      if (degree > DENSE || order.length % 4096 === 0) poll?.();
    }
  }
  return order;
}

/**
 * L·D·Lᵀ of a sparse symmetric matrix that need not be definite. Rows that never offer a safe pivot form a small dense
 * block at the end. Vectors are indexed by `positionOf`, so a solve needs no permutation.
 */
export class SparseLdl {
  readonly positionOf: Int32Array;
  /** Rows that make the matrix singular. With any, `solve` is meaningless. */
  readonly singularRows: number[];
  private readonly starts: Int32Array;
  /** Twice the position, as the two right-hand sides interleave. */
  private readonly rows: Int32Array;
  private readonly multipliers: Float64Array;
  private readonly inverseDiagonal: Float64Array;
  private readonly tail = new PivotMatrix();

  /** Uses `matrix` up. `poll` is called now and then, and may throw to end the work. */
  constructor(matrix: SymmetricMatrix, poll?: () => void) {
    const { diagonal, columns, values } = matrix;
    const rowSize = diagonal.map((entry, row) => Math.max(Math.abs(entry), largestSize(values[row])));
    const order = eliminateByDegree(matrix, rowSize, poll);
    const positionOf = (this.positionOf = new Int32Array(diagonal.length).fill(-1));
    order.forEach((row, position) => (positionOf[row] = position));
    const rest: number[] = [];
    for (let row = 0; row < diagonal.length; row++) {
      if (positionOf[row] < 0) positionOf[row] = order.length + rest.push(row) - 1;
    }

    this.starts = new Int32Array(order.length + 1);
    order.forEach((row, position) => (this.starts[position + 1] = this.starts[position] + columns[row].length));
    this.rows = new Int32Array(this.starts[order.length]);
    this.multipliers = new Float64Array(this.rows.length);
    this.inverseDiagonal = new Float64Array(order.length);
    order.forEach((row, position) => {
      this.inverseDiagonal[position] = 1 / diagonal[row];
      for (let k = 0, at = this.starts[position]; k < columns[row].length; k++, at++) {
        this.rows[at] = 2 * positionOf[columns[row][k]];
        this.multipliers[at] = values[row][k] / diagonal[row];
      }
    });

    this.tail.resize(rest.length);
    rest.forEach((row, index) => {
      this.tail.set(index, index, diagonal[row]);
      columns[row].forEach((column, k) => this.tail.set(index, positionOf[column] - order.length, values[row][k]));
    });
    const smallestPivot = CANCELLATION * largestSize(rest.map((row) => rowSize[row]));
    this.singularRows = this.tail.invert(smallestPivot).map((index) => rest[index]);
  }

  /** Solves for two right-hand sides in place: `pair[2·position]` and `pair[2·position + 1]`. */
  solve(pair: Float64Array): void {
    const { starts, rows, multipliers, inverseDiagonal } = this;
    const count = inverseDiagonal.length;
    let isZero = true;
    for (let position = 0; position < count; position++) {
      const first = pair[2 * position];
      const second = pair[2 * position + 1];
      if (first === 0 && second === 0) continue;
      isZero = false;
      for (let at = starts[position], end = starts[position + 1]; at < end; at++) {
        const row = rows[at];
        pair[row] -= multipliers[at] * first;
        pair[row + 1] -= multipliers[at] * second;
      }
    }
    if (this.tail.size > 0) this.solveTail(pair);
    // In a linear program a pivot moves either the prices or the levels, so half of all solves end here.
    else if (isZero) return;
    for (let position = count - 1; position >= 0; position--) {
      let first = pair[2 * position] * inverseDiagonal[position];
      let second = pair[2 * position + 1] * inverseDiagonal[position];
      for (let at = starts[position], end = starts[position + 1]; at < end; at++) {
        const row = rows[at];
        first -= multipliers[at] * pair[row];
        second -= multipliers[at] * pair[row + 1];
      }
      pair[2 * position] = first;
      pair[2 * position + 1] = second;
    }
  }

  private solveTail(pair: Float64Array): void {
    const start = 2 * this.inverseDiagonal.length;
    const solution = new Float64Array(this.tail.size);
    for (const side of [0, 1]) {
      this.tail.multiply(
        solution.map((_, index) => pair[start + 2 * index + side]),
        solution,
      );
      solution.forEach((value, index) => (pair[start + 2 * index + side] = value));
    }
  }
}
