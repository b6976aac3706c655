import type { QuadraticProgram } from '@stackelgrid/market';
import { Program } from '../numerics/program.ts';
import type { Poll } from '../sparse/graph.ts';
import { ColumnFactors } from './column-factors.ts';

/** Any sparse program, for the active-set method. Its own split solves the rows for the columns that are free at `start`. */
export class ExplicitProgram extends Program {
  /** After a sweep, by row. */
  readonly duals: Float64Array;
  private readonly given: QuadraticProgram;
  private readonly factors: ColumnFactors;
  /** By row: the variable that it is solved for. A row that depends on others has one that must be 0. */
  private readonly solvedIn: Int32Array;
  private readonly others: Int32Array;
  private readonly sides: Float64Array;

  constructor(given: QuadraticProgram, start: Float64Array, poll: Poll) {
    const { lower, upper, cost, slope, starts, rightSide } = given;
    super(lower.length + rightSide.length);
    this.given = given;
    const columns = Array.from(lower.keys());
    const isInside = (column: number) => start[column] > lower[column] + 1e-7 && start[column] < upper[column] - 1e-7;
    const rank = (column: number) =>
      lower[column] === -Infinity && upper[column] === Infinity ? 0 : isInside(column) ? 1 : 2;
    const length = (column: number) => starts[column + 1] - starts[column];
    const movable = columns.filter((column) => lower[column] < upper[column]);
    movable.sort((first, second) => rank(first) - rank(second) || length(first) - length(second));
    const { columnOf } = (this.factors = new ColumnFactors(given, rightSide.length, movable, poll));
    const solved = new Set(columnOf);
    for (const column of columns)
      this.addVariable(lower[column], upper[column], solved.has(column), cost[column], slope[column]);
    this.solvedIn = columnOf.map((column) => (column >= 0 ? column : this.addVariable(0, 0, true)));
    this.others = Int32Array.from(columns.filter((column) => !solved.has(column)));
    this.sides = new Float64Array(rightSide.length);
    this.duals = new Float64Array(rightSide.length);
  }

  sweep(input: Float64Array, output: Float64Array, withConstants: boolean): void {
    const { cost, hessian, solvedIn, others, sides, duals } = this;
    const { starts, rows, coefficients, rightSide } = this.given;
    const constant = withConstants ? 1 : 0;
    if (withConstants) sides.set(rightSide);
    else sides.fill(0);
    for (let k = 0; k < others.length; k++) {
      const column = others[k];
      const value = input[column];
      if (value === 0) continue;
      for (let at = starts[column], end = starts[column + 1]; at < end; at++)
        sides[rows[at]] -= coefficients[at] * value;
    }
    this.factors.solve(sides);
    for (let row = 0; row < sides.length; row++) {
      const variable = solvedIn[row];
      duals[row] = constant * cost[variable] + hessian[variable] * (output[variable] = sides[row]) - input[variable];
    }
    this.factors.solveTransposed(duals);
    for (let k = 0; k < others.length; k++) {
      const column = others[k];
      let reduced = constant * cost[column] + hessian[column] * input[column];
      for (let at = starts[column], end = starts[column + 1]; at < end; at++)
        reduced -= coefficients[at] * duals[rows[at]];
      output[column] = reduced;
    }
  }

  follow(): void {
    // The split is fixed.
  }

  addLimits(): boolean {
    return false;
  }
}
