import type { Bid } from '@stackelgrid/model';
import type { Dispatch } from '../clearing/dispatcher.ts';
import { Incumbent } from './incumbent.ts';
import { interruption } from './overtime.ts';
import type { LeaderProblem } from './problem.ts';

/**
 * Bids that single out the active set of `point`, a solution of the clearing's KKT conditions, and what they earn in
 * any correct clearing. A multiplier counts as 0 up to 1e-8. No other active set is tried.
 */
export function bidsOffTies(
  problem: LeaderProblem,
  point: Dispatch,
  shouldStop: () => boolean,
): { bids: Bid[]; profit: number } | undefined {
  const incumbent = new Incumbent(problem, 1e-4, interruption(problem.market, shouldStop));
  incumbent.settleOn(point);
  const { offers, profit } = incumbent.best;
  return Number.isFinite(profit) ? { bids: problem.toBids(offers), profit } : undefined;
}
