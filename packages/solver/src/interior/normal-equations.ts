import type { QuadraticProgram } from '@stackelgrid/market';
import { graphOfGroups, type Poll } from '../sparse/graph.ts';
import { SupernodalLdl } from '../sparse/supernodal-ldl.ts';

/** Solves `(A·diag(weights)·Aᵀ + ridge·I)·y = r`, which each Newton step on a program comes down to. */
export class NormalEquations {
  /** The program with its rows in the order of the factors. It shares the given one's columns, and uses that one up. */
  readonly program: QuadraticProgram;
  /** Where each of the given program's rows went. */
  readonly positionOf: Int32Array;
  private readonly ldl: SupernodalLdl;
  /** Where the product of each two entries of a column goes, in the order in which `factor` takes them. */
  private readonly slots: Int32Array;
  readonly poll: Poll | undefined;

  constructor(program: QuadraticProgram, stageEnds: readonly number[], poll?: Poll) {
    const { starts, rows } = program;
    const size = program.rightSide.length;
    const ldl = (this.ldl = new SupernodalLdl({ ...graphOfGroups(size, starts, rows, poll), stageEnds }, poll));
    const positionOf = (this.positionOf = ldl.positionOf);
    const rightSide = new Float64Array(size);
    for (let row = 0; row < size; row++) rightSide[positionOf[row]] = program.rightSide[row];
    for (let at = 0; at < rows.length; at++) rows[at] = positionOf[rows[at]];
    this.program = { ...program, rightSide };
    this.poll = poll;

    let pairs = 0;
    for (let column = 0; column + 1 < starts.length; column++) {
      const length = starts[column + 1] - starts[column];
      pairs += (length * (length + 1)) / 2;
    }
    const slots = (this.slots = new Int32Array(pairs));
    for (let column = 0, pair = 0; column + 1 < starts.length; column++) {
      for (let at = starts[column]; at < starts[column + 1]; at++) {
        for (let other = starts[column]; other < at; other++) slots[pair++] = ldl.slotOf(rows[at], rows[other]);
        slots[pair++] = ldl.diagonalSlots[rows[at]];
      }
      if ((column & 16383) === 0) poll?.();
    }
  }

  /** False if the figures have run wild. */
  factor(weights: Float64Array, ridge: number): boolean {
    const { slots, ldl } = this;
    const { starts, coefficients, rightSide } = this.program;
    const { values, diagonalSlots } = ldl;
    values.fill(0);
    for (let row = 0; row < rightSide.length; row++) values[diagonalSlots[row]] = ridge;
    this.poll?.();
    for (let column = 0, pair = 0; column < weights.length; column++) {
      const first = starts[column];
      for (let at = first, end = starts[column + 1]; at < end; at++) {
        const weighted = weights[column] * coefficients[at];
        for (let other = first; other <= at; other++) values[slots[pair++]] += weighted * coefficients[other];
      }
    }
    this.poll?.();
    return ldl.factor(ridge) === 0;
  }

  /** In place. */
  solve(vector: Float64Array): void {
    this.poll?.();
    this.ldl.solve(vector);
    this.poll?.();
  }
}
