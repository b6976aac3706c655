import type { SparseColumns } from '@stackelgrid/market';
import type { Poll } from '../sparse/graph.ts';

/** A column joins only if this share of it is left beside those before it. */
const INDEPENDENT = 1e-4;
/** A pivot is at least this share of the largest that the column offers. */
const THRESHOLD = 0.2;

/** Lists of entries, one for each pivot, laid end to end. */
class Strands {
  readonly starts = [0];
  readonly rows: number[] = [];
  readonly values: number[] = [];

  frozen() {
    return {
      starts: Int32Array.from(this.starts),
      rows: Int32Array.from(this.rows),
      values: Float64Array.from(this.values),
    };
  }
}

/** `L·U` of as many independent columns of a matrix as it has, taken in order of preference. */
export class ColumnFactors {
  /** By row: the column that it solves for, or −1 if the row depends on others. */
  readonly columnOf: Int32Array;
  private readonly order: Int32Array;
  private readonly pivots: Float64Array;
  private readonly below: ReturnType<Strands['frozen']>;
  private readonly above: ReturnType<Strands['frozen']>;

  constructor(
    { starts, rows, coefficients }: SparseColumns,
    rowCount: number,
    preferred: readonly number[],
    poll: Poll,
  ) {
    const columnOf = (this.columnOf = new Int32Array(rowCount).fill(-1));
    const [below, above] = [new Strands(), new Strands()];
    const [order, pivots]: number[][] = [[], []];
    const crowding = new Int32Array(rowCount);
    for (const row of rows) crowding[row]++;
    const work = new Float64Array(rowCount);
    for (const column of preferred) {
      if (order.length === rowCount) break;
      poll();
      work.fill(0);
      for (let at = starts[column]; at < starts[column + 1]; at++) {
        work[rows[at]] = coefficients[at];
        crowding[rows[at]]--;
      }
      order.forEach((row, k) => {
        if (work[row] === 0) return;
        for (let at = below.starts[k]; at < below.starts[k + 1]; at++)
          work[below.rows[at]] -= below.values[at] * work[row];
      });
      const largest = work.reduce(
        (most, entry, row) => (columnOf[row] < 0 ? Math.max(most, Math.abs(entry)) : most),
        0,
      );
      if (largest < INDEPENDENT * work.reduce((most, entry) => Math.max(most, Math.abs(entry)), 1)) continue;
      let pivot = -1;
      work.forEach((entry, row) => {
        if (
          columnOf[row] < 0 &&
          Math.abs(entry) >= THRESHOLD * largest &&
          (pivot < 0 || crowding[row] < crowding[pivot])
        )
          pivot = row;
      });
      work.forEach((entry, row) => {
        if (row === pivot || entry === 0) return;
        const strands = columnOf[row] < 0 ? below : above;
        strands.rows.push(row);
        strands.values.push(strands === below ? entry / work[pivot] : entry);
      });
      for (const strands of [below, above]) strands.starts.push(strands.rows.length);
      columnOf[pivot] = column;
      order.push(pivot);
      pivots.push(work[pivot]);
    }
    [this.order, this.pivots] = [Int32Array.from(order), Float64Array.from(pivots)];
    [this.below, this.above] = [below.frozen(), above.frozen()];
  }

  /** Turns a right side into the values of the rows' columns, in place. A dependent row keeps what is left of its side. */
  solve(vector: Float64Array): void {
    const { order, pivots, below, above } = this;
    for (let k = 0; k < order.length; k++) {
      const known = vector[order[k]];
      if (known === 0) continue;
      for (let at = below.starts[k], end = below.starts[k + 1]; at < end; at++)
        vector[below.rows[at]] -= below.values[at] * known;
    }
    for (let k = order.length - 1; k >= 0; k--) {
      if (vector[order[k]] === 0) continue;
      const known = (vector[order[k]] /= pivots[k]);
      for (let at = above.starts[k], end = above.starts[k + 1]; at < end; at++)
        vector[above.rows[at]] -= above.values[at] * known;
    }
  }

  /** Turns the costs of the rows' columns into the rows' duals, in place. */
  solveTransposed(vector: Float64Array): void {
    const { order, pivots, below, above } = this;
    for (let k = 0; k < order.length; k++) {
      let sum = vector[order[k]];
      for (let at = above.starts[k], end = above.starts[k + 1]; at < end; at++)
        sum -= above.values[at] * vector[above.rows[at]];
      vector[order[k]] = sum / pivots[k];
    }
    for (let k = order.length - 1; k >= 0; k--) {
      let sum = vector[order[k]];
      for (let at = below.starts[k], end = below.starts[k + 1]; at < end; at++)
        sum -= below.values[at] * vector[below.rows[at]];
      vector[order[k]] = sum;
    }
  }
}
