import type { Dispatch } from '../clearing/dispatcher.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import { Face } from './face.ts';
import type { LeaderProblem } from './problem.ts';
import { Replay } from './replay.ts';
import { moveOffTies, type AssuredOffers } from './ties.ts';

/** The share of the gap tolerance that moving off ties may use up, and its most, relative to the profit. */
const TIE_SHARE = 0.2;
const MOST_TIE_LOSS = 2e-5;
/** Nodes are closed a little inside the tolerance, so that rounding cannot carry the final gap past it. */
const CLOSING_SHARE = 0.95;
/** Pivots that the search may spend on looking for bids that earn the promised profit without a tie. */
const TIE_PATIENCE = 20_000;

/** The best bids found, and the local search that finds them. Profits are in $/h. */
export class Incumbent {
  best: AssuredOffers;
  /** The best profit if ties went the leader's way. Infinite if the prices have no limit. */
  promised = -Infinity;
  readonly replay: Replay;
  private readonly face: Face;
  private readonly gap: number;
  private readonly costOffers: Float64Array;
  private readonly steps: LeaderProblem['steps'];
  private tiedSince: number | undefined;

  constructor(problem: LeaderProblem, gap: number, shouldStop: () => boolean = () => false) {
    this.gap = gap;
    this.steps = problem.steps;
    this.replay = new Replay(problem, shouldStop);
    this.face = new Face(problem);
    this.face.relaxation.solver.shouldStop = shouldStop;
    this.costOffers = problem.offers(({ cost }) => cost);
    this.best = { offers: this.costOffers, profit: -Infinity };
  }

  /** The work done so far, in pivots. */
  get effort(): number {
    return this.face.relaxation.solver.pivots + this.replay.dispatcher.solver.pivots;
  }

  /** A node whose bound is no higher is not worth searching. `clock` is the search's work so far, in pivots. */
  floor(clock: number): number {
    const raised = (profit: number, share: number) =>
      Number.isFinite(profit) ? profit + share * Math.max(1, Math.abs(profit)) : profit;
    const assured = raised(this.best.profit, CLOSING_SHARE * this.gap);
    const promised = raised(this.promised, TOLERANCE.feasibility);
    if (assured >= promised) this.tiedSince = undefined;
    else if (clock > (this.tiedSince ??= clock) + TIE_PATIENCE) return promised;
    return assured;
  }

  /** Takes offers as they are, if they beat the best. */
  consider(offers: Float64Array): void {
    this.accept({ offers, profit: this.replay.assuredProfit(offers) });
  }

  accept(found: AssuredOffers, promised = found.profit): void {
    if (found.profit > this.best.profit) this.best = found;
    this.promised = Math.max(this.promised, promised);
  }

  /** Puts each offer back at its unit's cost where that earns no less, so that a bid stands out only if it matters. */
  simplify(shouldStop: () => boolean): void {
    this.costOffers.forEach((cost, index) => {
      if (this.best.offers[index] === cost || shouldStop()) return;
      const offers = this.best.offers.with(index, cost);
      if (this.steps.some(([earlier, later]) => offers[later] < offers[earlier])) return;
      const profit = this.replay.assuredProfit(offers);
      if (profit > this.best.profit - 1e-12 * Math.abs(profit)) this.best = { offers, profit };
    });
  }

  /** Clears at `offers`, and climbs from there to a local optimum. */
  climbFromOffers(offers: Float64Array): void {
    const dispatch = this.replay.clear(offers);
    if (dispatch) this.climbFrom(dispatch);
  }

  climbFrom(dispatch: Dispatch): void {
    this.face.enter(dispatch);
    this.harvest(this.face.climb());
  }

  /** Takes the optimum of the clearing's own face, without crossing into others. */
  settleOn(dispatch: Dispatch): void {
    this.face.enter(dispatch);
    this.harvest(this.face.solve());
  }

  private harvest(profit: number | undefined): void {
    if (profit === undefined) return;
    this.promised = Math.max(this.promised, profit);
    const budget = Math.min(MOST_TIE_LOSS, TIE_SHARE * this.gap) * Math.max(1, Math.abs(profit));
    if (profit < Infinity && profit > this.best.profit + budget)
      this.accept(moveOffTies(this.face, this.replay, profit, budget));
  }
}
