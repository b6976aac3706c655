import { BALANCE, holdingsOf, Layout } from '@stackelgrid/market';
import { addScaled } from '@stackelgrid/market/algebra';
import type { Cleared } from '../clearing/cleared.ts';
import { NumericalError } from '../clearing/dispatcher.ts';
import { greatestFall } from '../clearing/price-choice.ts';
import { SparseClearing } from '../clearing/sparse-clearing.ts';
import { solveProgram } from '../interior/solve.ts';
import type { LinkedProblem } from './problem.ts';

/** Offers that differ by less than this share of a typical price, or this many $/MWh, may be taken for tied. */
const TIED = { share: 3e-8, dollars: 3e-7 };

/** The firm's accounts in one outcome. */
export interface Accounts {
  cleared: Cleared;
  /** By period. */
  profits: Float64Array;
  /** By column: what one more unit of it adds to the profit, at these prices. */
  margins: Map<number, number>;
  /** By balance: what one more unit of its dual adds. */
  exposures: Map<number, number>;
}

/** A plan, and its clearing in each outcome. */
export interface Played {
  plan: Float64Array;
  /** Expected, in $. */
  profit: number;
  byPeriod: Float64Array;
  outcomes: Accounts[];
}

function accountsOf(cleared: Cleared, firm: string): Accounts {
  const { program, solution } = cleared;
  const { starts, rows, coefficients, slope, rowLabels, scenario } = program;
  const [margins, exposures] = [new Map<number, number>(), new Map<number, number>()];
  const expose = (row: number, weight: number) => exposures.set(row, (exposures.get(row) ?? 0) + weight);
  const profits = new Float64Array(program.hours.length);
  for (const [column, { place, cost, fixedCost }] of holdingsOf(program, firm, 0)) {
    const [level, hours, at] = [solution.levels[column], program.hours[place.period], starts[column]];
    if (at === starts[column + 1] || rowLabels.kindOf(rows[at]) !== BALANCE) continue;
    profits[place.period] -= (hours * cost + 0.5 * slope[column] * level) * level + hours * fixedCost;
    margins.set(column, coefficients[at] * solution.duals[rows[at]] - hours * cost - slope[column] * level);
    expose(rows[at], coefficients[at] * level);
  }
  program.positions.forEach((positions, period) => {
    for (const { contract, constant, terms } of positions) {
      if (scenario.contracts?.[contract].firm !== firm) continue;
      profits[period] += constant;
      for (const [row, weight] of terms) expose(row, weight);
    }
  });
  for (const [row, weight] of exposures) profits[rowLabels.periodOf(row)] += weight * solution.duals[row];
  return { cleared, profits, margins, exposures };
}

/** Clears the market under a plan. `undefined` if some outcome then has no optimum. */
export function play(problem: LinkedProblem, plan: Float64Array): Played | undefined {
  const layout = new Layout(problem.choices.applied(plan), problem.layout.grid);
  const byPeriod = new Float64Array(layout.horizon.periods.length);
  const outcomes: Accounts[] = [];
  try {
    for (const [index, { id: outcome, probability }] of layout.horizon.outcomes.entries()) {
      const clearing = new SparseClearing(layout, problem.poll, problem.watches[index]);
      const cleared = clearing.clear({ outcome, periods: [0, layout.horizon.periods.length] });
      if ('reason' in cleared) return undefined;
      outcomes.push(accountsOf(cleared, problem.options.firm));
      addScaled(byPeriod, probability, outcomes[index].profits, byPeriod.length);
    }
  } catch (error) {
    // A plan that cannot be cleared is only a candidate lost.
    if (error instanceof NumericalError) return undefined;
    throw error;
  }
  return { plan, profit: byPeriod.reduce((sum, profit) => sum + profit, 0), byPeriod, outcomes };
}

/** What the worst of the equally good dispatches takes off the profit, and then the worst of the equally good prices. */
function lossToTies({ units, poll }: LinkedProblem, { cleared, margins, exposures }: Accounts): number {
  const { program, solution, scales, amid = solution } = cleared;
  const { starts, rows, coefficients, columnLabels } = program;
  const options = { scales, periodStarts: program.rowLabels.periodStarts, poll };
  const tolerance = Math.max(TIED.share * units.dollars, Math.min(TIED.dollars, 30 * TIED.share * units.dollars));
  const [lower, upper] = [solution.levels.slice(), solution.levels.slice()];
  const cost = new Float64Array(lower.length);
  program.hours.forEach((hours, period) => {
    for (let column = columnLabels.periodStarts[period]; column < columnLabels.periodStarts[period + 1]; column++) {
      if (program.slope[column] * units.megawatts > tolerance * hours) continue;
      if (Math.abs(amid.reducedCosts[column]) > tolerance * hours) continue;
      lower[column] = program.lower[column];
      upper[column] = program.upper[column];
      cost[column] = margins.get(column) ?? 0;
    }
  });
  const worst = cost.some(Boolean)
    ? solveProgram({ ...program, lower, upper, cost }, options)?.levels
    : solution.levels;
  if (!worst) return Infinity;
  const moved = new Map(exposures);
  let loss = 0;
  for (const [column, margin] of margins) {
    const move = worst[column] - solution.levels[column];
    loss -= margin * move;
    moved.set(rows[starts[column]], (moved.get(rows[starts[column]]) ?? 0) + coefficients[starts[column]] * move);
  }
  for (const [row, weight] of moved) {
    if (Math.abs(weight) < TIED.share * units.megawatts) moved.delete(row);
    else loss += weight * (solution.duals[row] - amid.duals[row]);
  }
  return Math.max(0, loss - greatestFall(program, amid, moved, options));
}

/** The expected profit if every tie goes against the firm. */
export function assuredProfit(problem: LinkedProblem, { profit, outcomes }: Played): number {
  const chances = problem.layout.horizon.outcomes;
  return outcomes.reduce((sum, accounts, index) => {
    const { probability } = chances[index];
    return probability > 0 ? sum - probability * lossToTies(problem, accounts) : sum;
  }, profit);
}
