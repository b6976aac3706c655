import type { Kind, MarketProgram, Solution } from '@stackelgrid/market';
import type { Scales } from '../interior/reduction.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import { NumericalError } from './dispatcher.ts';

function failure(condition: string, { name }: Kind, error: number): NumericalError {
  return new NumericalError(
    `The clearing failed its own check of ${condition} (${name}), by ${error.toExponential(1)}. Please report this, with the scenario.`,
  );
}

/**
 * Checks a solution against the KKT conditions of its program, whichever solver found it. Each error is taken for the
 * size of its terms. Throws if any condition fails.
 */
export function checkKkt(program: MarketProgram, { levels, reducedCosts, duals }: Solution, scales: Scales): void {
  const { lower, upper, cost, slope, rightSide, starts, rows, coefficients, columnLabels, rowLabels } = program;
  const shortfall = rightSide.slice();
  const rowSizes = new Float64Array(rightSide.length).fill(scales.level);
  for (let column = 0; column < levels.length; column++) {
    const level = levels[column];
    const reduced = reducedCosts[column];
    let gradient = cost[column] + slope[column] * level;
    let costSize = Number.MIN_VALUE;
    for (let at = starts[column], end = starts[column + 1]; at < end; at++) {
      gradient -= coefficients[at] * duals[rows[at]];
      costSize += Math.abs(coefficients[at]) * (scales.cost + Math.abs(duals[rows[at]]));
      shortfall[rows[at]] -= coefficients[at] * level;
      rowSizes[rows[at]] += Math.abs(coefficients[at] * level);
    }
    const unexplained = Math.abs(gradient - reduced) / costSize;
    if (!(unexplained <= TOLERANCE.kkt)) throw failure('the prices', columnLabels.kindOf(column), unexplained);

    const size = scales.level + Math.abs(level);
    const room = reduced < 0 ? upper[column] - level : level - lower[column];
    const outside = Math.max(lower[column] - level, level - upper[column]) / size;
    const error = Math.max(outside, Math.min(Math.abs(reduced) / costSize, room / size));
    if (!(error <= TOLERANCE.kkt)) throw failure('the limits', columnLabels.kindOf(column), error);
  }
  for (let row = 0; row < shortfall.length; row++) {
    const error = Math.abs(shortfall[row]) / rowSizes[row];
    if (!(error <= TOLERANCE.kkt)) throw failure('the equations', rowLabels.kindOf(row), error);
  }
}
