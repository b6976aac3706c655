import type { Bid } from '@stackelgrid/model';
import type { LeaderProblem } from '../leader/problem.ts';
import { Replay, unlessBroken } from '../leader/replay.ts';
import { bidsOffTies } from '../leader/settle.ts';

/** The share of the profit that moving off a tie may cost. */
const TOLERANCE = 5e-5;

/** In the market's own units: past a method's own error, yet short of the next kink. */
const NUDGES = [1e-5, 1e-6, 1e-4];

/** Bids, and what they earn however the operator breaks ties. */
interface AssuredBids {
  bids: Bid[];
  profit: number;
}

/** Ever more drastic ways off the tie at `bids`, of which the first is to stay. */
function* waysOff(problem: LeaderProblem, bids: Bid[], shouldStop: () => boolean): Generator<AssuredBids | undefined> {
  const replay = new Replay(problem, shouldStop);
  const offers = problem.toOffers(bids);
  yield { bids, profit: replay.assuredProfit(offers) };
  // With each offer a little nearer its cost, the operator prefers, of equal dispatches, the one that the leader does.
  const shadings = NUDGES.map((nudge) => replay.shade(offers, -nudge)).map((at) => problem.offers((_, own) => at[own]));
  for (const shaded of shadings) yield { bids: problem.toBids(shaded), profit: replay.assuredProfit(shaded) };
  // Where prices are open, a little more demand beside the leader shows the active set that has the highest of them.
  for (const [index, shaded] of shadings.entries()) {
    const dispatch = replay.clear(shaded);
    if (!dispatch) continue;
    yield bidsOffTies(problem, dispatch, shouldStop);
    const load = problem.market.load.slice();
    for (const { unit } of problem.own) load[problem.market.units[unit].node] += NUDGES[index] * dispatch.levels[unit];
    const tighter = unlessBroken(() => replay.dispatcher.solveWithLoad(load));
    if (tighter) yield bidsOffTies(problem, tighter, shouldStop);
  }
}

/**
 * Bids that earn the profit `promised` by a method's end point however ties are broken, as nearly as can be. Bids that
 * would earn more are passed over: they would no longer be the method's answer.
 */
export function offTies(problem: LeaderProblem, bids: Bid[], promised: number, shouldStop: () => boolean): AssuredBids {
  const allowance = TOLERANCE * Math.max(1, Math.abs(promised));
  let best = { bids, profit: -Infinity };
  for (const way of waysOff(problem, bids, shouldStop)) {
    if (way && way.profit > best.profit && (way.bids === bids || way.profit <= promised + allowance)) best = way;
    if (best.profit >= promised - allowance || shouldStop()) break;
  }
  return best;
}
