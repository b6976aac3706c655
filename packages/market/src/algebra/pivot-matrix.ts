/**
 * A dense square matrix that grows, shrinks and takes principal pivots. It maps inputs to outputs; a pivot on an index
 * swaps that index's input and output, so pivots on all of them give the inverse.
 */
export class PivotMatrix {
  size = 0;
  private stride = 16;
  /** Column after column, `stride` apart. */
  private entries = new Float64Array(this.stride * this.stride);
  private firstRows = new Int32Array(this.stride);
  private secondRows = new Int32Array(this.stride);

  get(row: number, column: number): number {
    return this.entries[column * this.stride + row];
  }

  set(row: number, column: number, value: number): void {
    this.entries[column * this.stride + row] = value;
  }

  /** Keeps the entries that remain; new ones are undefined. */
  resize(size: number): void {
    if (size > this.stride) {
      const stride = Math.ceil(size * 1.25);
      const entries = new Float64Array(stride * stride);
      for (let column = 0; column < this.size; column++) {
        entries.set(this.entries.subarray(column * this.stride, column * this.stride + this.size), column * stride);
      }
      this.entries = entries;
      this.stride = stride;
      this.firstRows = new Int32Array(stride);
      this.secondRows = new Int32Array(stride);
    }
    this.size = size;
  }

  /** Drops a row and column; the last ones take their place. */
  remove(index: number): void {
    const { entries, stride } = this;
    const last = --this.size;
    entries.copyWithin(index * stride, last * stride, last * stride + last + 1);
    for (let column = 0; column < last; column++) entries[column * stride + index] = entries[column * stride + last];
  }

  /** `product = matrix · vector`. */
  multiply(vector: Float64Array, product: Float64Array): void {
    const { entries, stride, size } = this;
    product.fill(0, 0, size);
    for (let column = 0; column < size; column++) {
      const factor = vector[column];
      if (factor === 0) continue;
      for (let row = 0, at = column * stride; row < size; row++, at++) product[row] += factor * entries[at];
    }
  }

  pivot(index: number): void {
    const { entries, stride, size } = this;
    const source = index * stride;
    const inverse = 1 / entries[source + index];
    for (let row = 0; row < size; row++) entries[source + row] *= inverse;
    for (let column = 0; column < size; column++) {
      const target = column * stride;
      const factor = entries[target + index];
      if (factor === 0 || column === index) continue;
      for (let row = 0; row < size; row++) entries[target + row] -= factor * entries[source + row];
      entries[target + index] = -factor * inverse;
    }
    entries[source + index] = inverse;
  }

  /** Pivots on two indices at once, which works even where both diagonal entries are 0. */
  pivotPair(first: number, second: number): void {
    const { entries, stride, size } = this;
    const one = first * stride;
    const two = second * stride;
    const determinant = entries[one + first] * entries[two + second] - entries[two + first] * entries[one + second];
    const inverse11 = entries[two + second] / determinant;
    const inverse12 = -entries[two + first] / determinant;
    const inverse21 = -entries[one + second] / determinant;
    const inverse22 = entries[one + first] / determinant;
    for (let row = 0; row < size; row++) {
      const left = entries[one + row];
      const right = entries[two + row];
      entries[one + row] = left * inverse11 + right * inverse21;
      entries[two + row] = left * inverse12 + right * inverse22;
    }
    const rows1 = this.nonZeroRows(first, this.firstRows);
    const rows2 = this.nonZeroRows(second, this.secondRows);
    for (let column = 0; column < size; column++) {
      const target = column * stride;
      const factor1 = entries[target + first];
      const factor2 = entries[target + second];
      if ((factor1 === 0 && factor2 === 0) || column === first || column === second) continue;
      if (factor1 !== 0) this.subtract(target, factor1, one, rows1);
      if (factor2 !== 0) this.subtract(target, factor2, two, rows2);
      entries[target + first] = -(inverse11 * factor1 + inverse12 * factor2);
      entries[target + second] = -(inverse21 * factor1 + inverse22 * factor2);
    }
    entries[one + first] = inverse11;
    entries[two + first] = inverse12;
    entries[one + second] = inverse21;
    entries[two + second] = inverse22;
  }

  /** In a linear program, levels and prices do not act on each other, so at least half of a column is 0. */
  private nonZeroRows(column: number, scratch: Int32Array): Int32Array {
    const { entries, size } = this;
    let count = 0;
    for (let row = 0, at = column * this.stride; row < size; row++, at++) if (entries[at] !== 0) scratch[count++] = row;
    return scratch.subarray(0, count);
  }

  /** `target` and `source` are where two columns start. */
  private subtract(target: number, factor: number, source: number, rows: Int32Array): void {
    const { entries } = this;
    for (let k = 0; k < rows.length; k++) entries[target + rows[k]] -= factor * entries[source + rows[k]];
  }

  /**
   * Inverts a matrix that is symmetric up to signs, largest pivots first (Bunch and Parlett, 1971).
   * Returns the indices that had no pivot above `smallestPivot`; none, unless the matrix is singular.
   */
  invert(smallestPivot: number): number[] {
    const { entries, stride } = this;
    let left = Array.from({ length: this.size }, (_, index) => index);
    while (left.length > 0) {
      let [diagonal, diagonalAt, largest, first, second] = [0, 0, 0, 0, 0];
      for (let k = 0; k < left.length; k++) {
        const column = left[k];
        const own = Math.abs(entries[column * stride + column]);
        if (own > diagonal) [diagonal, diagonalAt] = [own, column];
        for (let i = 0; i < k; i++) {
          const size = Math.abs(entries[column * stride + left[i]]);
          if (size > largest) [largest, first, second] = [size, left[i], column];
        }
      }
      if (!(Math.max(diagonal, largest) > smallestPivot)) break;
      if (diagonal >= 0.64 * largest) this.pivot((first = second = diagonalAt));
      else this.pivotPair(first, second);
      left = left.filter((index) => index !== first && index !== second);
    }
    return left;
  }

  /** Writes the entries on and above the diagonal to `target`, from `offset` on. */
  save(target: Float64Array, offset: number): void {
    const { entries, stride, size } = this;
    for (let column = 0; column < size; column++) {
      for (let row = 0, at = column * stride; row <= column; row++) target[offset++] = entries[at++];
    }
  }

  /** Reads what `save` wrote. The matrix is symmetric once each row is multiplied by its sign. */
  load(signs: Int8Array, source: Float64Array, offset: number): void {
    this.resize(signs.length);
    const { entries, stride, size } = this;
    for (let column = 0; column < size; column++) {
      for (let row = 0; row <= column; row++, offset++) {
        entries[column * stride + row] = source[offset];
        entries[row * stride + column] = signs[row] * signs[column] * source[offset];
      }
    }
  }
}
