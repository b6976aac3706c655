import { CHARGE, DISCHARGE, type MarketProgram, type Solution } from '@stackelgrid/market';
import { solveProgram, type InteriorOptions } from '../interior/solve.ts';

/** The periods in which a store charges and discharges at once, where doing less of that might be just as good. */
function churningPeriods({ columnLabels }: MarketProgram, { levels, reducedCosts }: Solution): Set<number> {
  const periods = new Set<number>();
  // A store's discharge is the column after its charge.
  for (let charge = 0; charge + 1 < levels.length; charge++) {
    if (columnLabels.kindOf(charge) !== CHARGE || !(levels[charge] > 0 && levels[charge + 1] > 0)) continue;
    if (reducedCosts[charge] === 0 || reducedCosts[charge + 1] === 0) periods.add(columnLabels.periodOf(charge));
  }
  return periods;
}

/**
 * A solution amid all optimal ones has stores charging and discharging at once wherever that costs nothing: without
 * losses, or at a price of 0. Of the optimal levels, this gives those where the stores work least.
 */
export function nettedLevels(program: MarketProgram, solution: Solution, options: InteriorOptions): Float64Array {
  const { levels, reducedCosts } = solution;
  const periods = churningPeriods(program, solution);
  if (periods.size === 0) return levels;
  const { columnLabels } = program;
  const [lower, upper, cost] = [levels.slice(), levels.slice(), new Float64Array(levels.length)];
  for (const period of periods) {
    for (let column = columnLabels.periodStarts[period]; column < columnLabels.periodStarts[period + 1]; column++) {
      if (reducedCosts[column] !== 0 || program.slope[column] > 0) continue;
      lower[column] = program.lower[column];
      upper[column] = program.upper[column];
      const kind = columnLabels.kindOf(column);
      if (kind === CHARGE || kind === DISCHARGE) cost[column] = options.scales.cost;
    }
  }
  return solveProgram({ ...program, lower, upper, cost }, options)?.levels ?? levels;
}
