import type { Dispatch } from '../clearing/dispatcher.ts';
import { Face } from './face.ts';
import type { LeaderProblem } from './problem.ts';
import { Replay } from './replay.ts';
import { moveOffTies, type AssuredOffers } from './ties.ts';

/** The share of the gap tolerance that moving off ties may use up, and its most, relative to the profit. */
const TIE_SHARE = 0.2;
const MOST_TIE_LOSS = 2e-5;

/** The best bids found, and the local search that finds them. */
export class Incumbent {
  best: AssuredOffers;
  /** The best profit if ties went the leader's way. Infinite if the prices have no limit. */
  promised = -Infinity;
  promisedOffers: Float64Array;
  readonly replay: Replay;
  readonly face: Face;
  private readonly problem: LeaderProblem;
  private readonly gap: number;

  constructor(problem: LeaderProblem, gap: number) {
    this.problem = problem;
    this.gap = gap;
    this.replay = new Replay(problem);
    this.face = new Face(problem);
    this.promisedOffers = problem.offers(({ cost }) => cost);
    this.best = { offers: this.promisedOffers, profit: -Infinity };
  }

  /** The work done so far, in pivots. */
  get effort(): number {
    return this.face.relaxation.solver.pivots + this.replay.dispatcher.solver.pivots;
  }

  /** Takes offers as they are, if they beat the best. */
  consider(offers: Float64Array): void {
    this.accept({ offers, profit: this.replay.assuredProfit(offers) });
  }

  accept(found: AssuredOffers): void {
    if (found.profit > this.best.profit) this.best = found;
    if (found.profit > this.promised) [this.promised, this.promisedOffers] = [found.profit, found.offers];
  }

  /** Clears at `offers` and climbs to a local optimum. Returns its profit. */
  climbFromOffers(offers: Float64Array): number {
    const dispatch = this.replay.clear(offers);
    return dispatch ? this.climbFrom(dispatch) : -Infinity;
  }

  climbFrom(dispatch: Dispatch): number {
    this.face.enter(dispatch);
    return this.harvest(this.face.climb());
  }

  /** Takes the face's optimum as it is, without crossing into other faces. */
  settleOn(dispatch: Dispatch): number {
    this.face.enter(dispatch);
    return this.harvest(this.face.solve());
  }

  private harvest(profit: number | undefined): number {
    if (profit === undefined) return -Infinity;
    if (profit > this.promised) [this.promised, this.promisedOffers] = [profit, this.face.relaxation.offers()];
    if (profit === Infinity) return profit;
    const budget = Math.min(MOST_TIE_LOSS, TIE_SHARE * this.gap) * Math.max(1, Math.abs(profit));
    if (profit > this.best.profit + budget) this.accept(moveOffTies(this.face, this.replay, profit, budget));
    return profit;
  }
}
