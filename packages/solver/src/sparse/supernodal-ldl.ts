import { InputError } from '@stackelgrid/model';
import { fillOf, type Fill } from './fill.ts';
import type { Graph, Poll } from './graph.ts';

/** About 3 GB. */
const MOST_ENTRIES = 4e8;
const WORK_BETWEEN_POLLS = 2e6;
/** What is left of a pivot after cancelling to this share of its diagonal entry is rounding. */
const CANCELLATION = 1e-15;
/** Entries fade along a chain of periods, and processors are slow on those that have nearly vanished. */
const FADED = 1e-100;

/**
 * `L·D·Lᵀ` of sparse symmetric matrices of one pattern, in a fixed order of pivots. Rows and vectors are indexed by
 * `positionOf`. To use it: clear `values`, add each entry at its `slotOf`, then `factor` and `solve`.
 */
export class SupernodalLdl {
  readonly positionOf: Int32Array;
  /** Column after column, each from its diagonal down. */
  readonly values: Float64Array;
  /** By column: the slot of its diagonal entry. */
  readonly diagonalSlots: Int32Array;
  private readonly fill: Fill;
  /** By column: the place of its diagonal among `fill.rows`. */
  private readonly diagonalPlaces: Int32Array;
  private readonly work: Float64Array;
  /** A finished supernode waits, with the place of its next row, in the list of that row's column. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly waitsAt: Int32Array;
  private readonly poll: Poll | undefined;

  constructor(graph: Graph, poll?: Poll) {
    const { positionOf, firstColumn, firstRow } = (this.fill = fillOf(graph, poll));
    const size = positionOf.length;
    this.positionOf = positionOf;
    this.poll = poll;
    this.diagonalSlots = new Int32Array(size + 1);
    this.diagonalPlaces = new Int32Array(size);
    let slots = 0;
    for (let supernode = 0, column = 0; column < size; column++) {
      if (column === firstColumn[supernode + 1]) supernode++;
      this.diagonalPlaces[column] = firstRow[supernode] + column - firstColumn[supernode];
      this.diagonalSlots[column + 1] = slots += firstRow[supernode + 1] - this.diagonalPlaces[column];
    }
    if (slots > MOST_ENTRIES) {
      throw new InputError(
        `The market is too large to solve in one piece: its equations need ${Math.ceil((8 * slots) / 1e9)} GB. ` +
          'Take fewer periods, or leave out the ramp limits and stores that matter least.',
      );
    }
    this.values = new Float64Array(slots);
    this.work = new Float64Array(size);
    this.firstWaiting = new Int32Array(size);
    this.nextWaiting = new Int32Array(firstColumn.length);
    this.waitsAt = new Int32Array(firstColumn.length);
  }

  /** Where the entry at two positions goes in `values`. It must be in the pattern, or on the diagonal. */
  slotOf(first: number, second: number): number {
    const { diagonalSlots } = this;
    const { rows } = this.fill;
    const column = first < second ? first : second;
    const row = first + second - column;
    const top = this.diagonalPlaces[column];
    let low = 0;
    for (let high = diagonalSlots[column + 1] - diagonalSlots[column] - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (rows[top + middle] < row) low = middle + 1;
      else high = middle;
    }
    return diagonalSlots[column] + low;
  }

  /**
   * Factors `values` in place. Returns the number of negative eigenvalues, or −1 on a pivot that is 0 or not finite.
   * With `leastPivot` the matrix is known to be positive definite, so a smaller pivot is rounding, and is raised.
   */
  factor(leastPivot?: number): number {
    const { values, diagonalSlots, work, firstWaiting, nextWaiting, waitsAt } = this;
    const { firstColumn, firstRow, rows } = this.fill;
    firstWaiting.fill(-1);
    let [negatives, done] = [0, 0];
    for (let supernode = 0; supernode + 1 < firstColumn.length; supernode++) {
      const rowsEnd = firstRow[supernode + 1];
      let top = firstRow[supernode];
      for (let column = firstColumn[supernode]; column < firstColumn[supernode + 1]; column++, top++) {
        const offset = diagonalSlots[column] - top;
        const diagonal = values[offset + top];
        for (let at = top; at < rowsEnd; at++) work[rows[at]] = values[offset + at];
        for (let earlier = firstWaiting[column]; earlier >= 0;) {
          const following = nextWaiting[earlier];
          done += this.subtract(
            firstColumn[earlier],
            firstColumn[earlier + 1],
            waitsAt[earlier],
            firstRow[earlier + 1],
          );
          this.wait(earlier, waitsAt[earlier] + 1);
          earlier = following;
        }
        done += this.subtract(firstColumn[supernode], column, top, rowsEnd);

        let pivot = work[column];
        if (leastPivot !== undefined) pivot = Math.max(Math.abs(pivot), leastPivot, CANCELLATION * diagonal);
        if (pivot === 0 || !Number.isFinite(pivot)) return -1;
        if (pivot < 0) negatives++;
        values[offset + top] = pivot;
        const inverse = 1 / pivot;
        for (let at = top + 1; at < rowsEnd; at++) {
          const entry = work[rows[at]] * inverse;
          values[offset + at] = Math.abs(entry) < FADED ? 0 : entry;
        }
        if (done > WORK_BETWEEN_POLLS) {
          done = 0;
          this.poll?.();
        }
      }
      this.wait(supernode, top);
    }
    return negatives;
  }

  private wait(supernode: number, place: number): void {
    if (place === this.fill.firstRow[supernode + 1]) return;
    const column = this.fill.rows[place];
    this.waitsAt[supernode] = place;
    this.nextWaiting[supernode] = this.firstWaiting[column];
    this.firstWaiting[column] = supernode;
  }

  /** Takes what some columns of one supernode add to the column at `top` off `work`. Returns the products made. */
  private subtract(first: number, end: number, top: number, rowsEnd: number): number {
    const { values, diagonalSlots, diagonalPlaces, work } = this;
    const { rows } = this.fill;
    let column = first;
    // Four columns at a time share each scattered write.
    for (; column + 3 < end; column += 4) {
      const a = diagonalSlots[column] - diagonalPlaces[column];
      const b = diagonalSlots[column + 1] - diagonalPlaces[column + 1];
      const c = diagonalSlots[column + 2] - diagonalPlaces[column + 2];
      const d = diagonalSlots[column + 3] - diagonalPlaces[column + 3];
      const weightA = values[a + top] * values[diagonalSlots[column]];
      const weightB = values[b + top] * values[diagonalSlots[column + 1]];
      const weightC = values[c + top] * values[diagonalSlots[column + 2]];
      const weightD = values[d + top] * values[diagonalSlots[column + 3]];
      for (let at = top; at < rowsEnd; at++) {
        work[rows[at]] -=
          weightA * values[a + at] + weightB * values[b + at] + (weightC * values[c + at] + weightD * values[d + at]);
      }
    }
    for (; column < end; column++) {
      const a = diagonalSlots[column] - diagonalPlaces[column];
      const weight = values[a + top] * values[diagonalSlots[column]];
      for (let at = top; at < rowsEnd; at++) work[rows[at]] -= weight * values[a + at];
    }
    return (end - first) * (rowsEnd - top);
  }

  /** In place. */
  solve(vector: Float64Array): void {
    const { values, diagonalSlots, diagonalPlaces } = this;
    const { rows } = this.fill;
    const size = diagonalPlaces.length;
    for (let column = 0; column < size; column++) {
      const known = vector[column];
      if (known === 0) continue;
      let at = diagonalPlaces[column] + 1;
      for (let slot = diagonalSlots[column] + 1, end = diagonalSlots[column + 1]; slot < end; slot++) {
        vector[rows[at++]] -= values[slot] * known;
      }
    }
    for (let column = size - 1; column >= 0; column--) {
      let sum = vector[column] / values[diagonalSlots[column]];
      let at = diagonalPlaces[column] + 1;
      for (let slot = diagonalSlots[column] + 1, end = diagonalSlots[column + 1]; slot < end; slot++) {
        sum -= values[slot] * vector[rows[at++]];
      }
      vector[column] = sum;
    }
  }
}
