import type { Pattern } from './problem.ts';

/** An order of elimination, and for each pivot the later ones that its column of L reaches. */
function minimumDegree(size: number, { rows, columns }: Pattern) {
  const neighbours = Array.from({ length: size }, () => new Set<number>());
  rows.forEach((row, k) => {
    if (row === columns[k]) return;
    neighbours[row].add(columns[k]);
    neighbours[columns[k]].add(row);
  });
  // A node is filed again whenever its degree changes; stale entries are skipped.
  const byDegree: number[][] = [];
  const file = (node: number) => (byDegree[neighbours[node].size] ??= []).push(node);
  for (let node = size - 1; node >= 0; node--) file(node);
  const place = new Int32Array(size).fill(-1);
  const order: number[] = [];
  for (let degree = 0; order.length < size;) {
    const node = byDegree[degree]?.pop();
    if (node === undefined) degree++;
    if (node === undefined || place[node] >= 0 || neighbours[node].size !== degree) continue;
    place[node] = order.push(node) - 1;
    const clique = [...neighbours[node]];
    for (const member of clique) {
      const others = neighbours[member];
      others.delete(node);
      for (const other of clique) if (other !== member) others.add(other);
      file(member);
      degree = Math.min(degree, others.size);
    }
  }
  return { place, reach: order.map((node) => Int32Array.from(neighbours[node], (other) => place[other]).sort()) };
}

/**
 * A sparse `L·D·Lᵀ` of symmetric, indefinite matrices of one pattern. The pivots' order is fixed, so the caller keeps
 * the diagonal away from zero and refines each solution.
 */
export class SymmetricFactor {
  private readonly place: Int32Array;
  private readonly start: Int32Array;
  private readonly row: Int32Array;
  /** Where each entry of the pattern goes: `slot` in `value`, or `−1 − slot` in `pivot`. */
  private readonly slots: Int32Array;
  private readonly value: Float64Array;
  private readonly pivot: Float64Array;
  private readonly work: Float64Array;

  constructor(size: number, pattern: Pattern) {
    const { place, reach } = minimumDegree(size, pattern);
    this.place = place;
    this.start = new Int32Array(size + 1);
    reach.forEach((rows, j) => (this.start[j + 1] = this.start[j] + rows.length));
    this.row = new Int32Array(this.start[size]);
    reach.forEach((rows, j) => this.row.set(rows, this.start[j]));
    this.slots = Int32Array.from(pattern.rows, (row, k) => {
      const [a, b] = [place[row], place[pattern.columns[k]]];
      return a === b ? -1 - a : this.start[Math.min(a, b)] + reach[Math.min(a, b)].indexOf(Math.max(a, b));
    });
    this.value = new Float64Array(this.row.length);
    this.pivot = new Float64Array(size);
    this.work = new Float64Array(size);
  }

  private load(entries: Float64Array, diagonal: Float64Array): void {
    const { place, slots, value, pivot } = this;
    value.fill(0);
    for (let i = 0; i < place.length; i++) pivot[place[i]] = diagonal[i];
    for (let k = 0; k < slots.length; k++) {
      if (slots[k] >= 0) value[slots[k]] += entries[k];
      else pivot[-1 - slots[k]] += entries[k];
    }
  }

  /** Factors `entries + diag(diagonal)`. Returns its number of negative eigenvalues, or −1 on a zero pivot. */
  factor(entries: Float64Array, diagonal: Float64Array): number {
    this.load(entries, diagonal);
    const { start, row, value, pivot, work } = this;
    const size = pivot.length;
    // Each finished column waits in the list of the next row in which it has an entry other than zero.
    const waiting = new Int32Array(size).fill(-1);
    const next = new Int32Array(size);
    const cursor = new Int32Array(size);
    const queue = (column: number, from: number) => {
      const end = start[column + 1];
      while (from < end && value[from] === 0) from++;
      if (from === end) return;
      cursor[column] = from;
      next[column] = waiting[row[from]];
      waiting[row[from]] = column;
    };
    let negatives = 0;
    for (let j = 0; j < size; j++) {
      let diagonalValue = pivot[j];
      for (let p = start[j]; p < start[j + 1]; p++) work[row[p]] = value[p];
      for (let k = waiting[j]; k >= 0;) {
        const following = next[k];
        const first = cursor[k];
        const weight = value[first] * pivot[k];
        diagonalValue -= weight * value[first];
        for (let p = first + 1, end = start[k + 1]; p < end; p++) work[row[p]] -= weight * value[p];
        queue(k, first + 1);
        k = following;
      }
      if (diagonalValue === 0 || !Number.isFinite(diagonalValue)) return -1;
      if (diagonalValue < 0) negatives++;
      pivot[j] = diagonalValue;
      for (let p = start[j]; p < start[j + 1]; p++) value[p] = work[row[p]] / diagonalValue;
      queue(j, start[j]);
    }
    return negatives;
  }

  solve(rightSide: Float64Array): Float64Array {
    const { place, start, row, value, pivot, work } = this;
    const size = pivot.length;
    for (let i = 0; i < size; i++) work[place[i]] = rightSide[i];
    for (let j = 0; j < size; j++) {
      const known = work[j];
      if (known !== 0) for (let p = start[j], end = start[j + 1]; p < end; p++) work[row[p]] -= value[p] * known;
    }
    for (let j = size - 1; j >= 0; j--) {
      let sum = work[j] / pivot[j];
      for (let p = start[j], end = start[j + 1]; p < end; p++) sum -= value[p] * work[row[p]];
      work[j] = sum;
    }
    const solution = new Float64Array(size);
    for (let i = 0; i < size; i++) solution[i] = work[place[i]];
    return solution;
  }
}
