import type { Bid } from '@stackelgrid/model';
import type { Dispatch } from '../clearing/dispatcher.ts';
import type { LeaderProblem } from '../leader/problem.ts';
import { Replay } from '../leader/replay.ts';
import { bidsOffTies } from '../leader/settle.ts';

/** The share of the profit that moving off a tie may cost. */
const TOLERANCE = 1e-4;

/** In the market's own units: past a method's own error, yet short of the next kink. */
const NUDGES = [1e-6, 1e-4];

/**
 * The clearings next to `offers` in which ties go the leader's way: each offer moves towards its cost, so that the most
 * profitable of equal dispatches wins, and the leader's output shrinks, so that the highest of equal prices does.
 */
function favourableDispatches(replay: Replay, problem: LeaderProblem, offers: Float64Array, nudge: number) {
  const { own, market } = problem;
  const widest = own.reduce((most, { cost }, index) => Math.max(most, Math.abs(offers[index] - cost)), 0) || 1;
  const dispatch = replay.clear(offers.map((offer, index) => offer - (nudge * (offer - own[index].cost)) / widest));
  if (!dispatch) return [];
  const load = market.load.slice();
  for (const { unit } of own) load[market.units[unit].node] += nudge * dispatch.levels[unit];
  return [dispatch, replay.dispatcher.solveWithLoad(load)].filter((found): found is Dispatch => found !== undefined);
}

/**
 * Bids for a method's end point that earn its `promised` profit however the operator breaks ties, as nearly as can be.
 * They are the method's own unless those sit on a tie. This keeps the end point's profit; it never searches for more.
 */
export function offTies(problem: LeaderProblem, bids: Bid[], promised: number, shouldStop: () => boolean) {
  const allowance = TOLERANCE * Math.max(1, Math.abs(promised));
  const replay = new Replay(problem);
  const offers = problem.toOffers(bids);
  let best = { bids, assured: replay.assuredProfit(offers) };
  for (const nudge of NUDGES) {
    for (const dispatch of favourableDispatches(replay, problem, offers, nudge)) {
      if (best.assured >= promised - allowance || shouldStop()) return best;
      const moved = bidsOffTies(problem, dispatch);
      if (moved && moved.profit > best.assured && moved.profit <= promised + allowance) {
        best = { bids: moved.bids, assured: moved.profit };
      }
    }
  }
  return best;
}
