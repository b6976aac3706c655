import type { Bid, ClearedMarket, ClearingResult } from '@stackelgrid/model';
import { MarketClearer } from '../clearing/clear.ts';
import type { LeaderProblem } from './problem.ts';
import type { AssuredOffers } from './ties.ts';

/** A slower clearing might not end in the moment that is left after a cancellation. */
const QUICK_SECONDS = 0.1;
/** The search's time between such clearings, in units of one. */
const SPACING = 8;

export interface Receipt {
  best: AssuredOffers;
  bids: Bid[];
  clearing: ClearedMarket;
}

/** A result needs a whole clearing at its bids. Where that is slow, better bids get theirs while the search goes on. */
export class Receipts {
  private latest: Receipt | undefined;
  private dueAt = 0;
  private readonly problem: LeaderProblem;
  private readonly seconds: number;
  private readonly shouldStop: (() => boolean) | undefined;

  /** `competitive` is the clearing at `costs`, which serves for a start if the firm may bid those. */
  constructor(problem: LeaderProblem, costs: Bid[], competitive: ClearedMarket, shouldStop?: () => boolean) {
    [this.problem, this.seconds, this.shouldStop] = [problem, competitive.seconds, shouldStop];
    const offers = problem.toOffers(costs);
    if (problem.toBids(offers).some(({ bid }, index) => bid !== costs[index].bid)) return;
    this.latest = { best: { offers, profit: -Infinity }, bids: costs, clearing: competitive };
  }

  keepUp(best: AssuredOffers): void {
    if (!this.shouldStop || this.seconds <= QUICK_SECONDS || performance.now() < this.dueAt) return;
    if (this.latest?.best === best) return;
    this.final(best);
    this.dueAt = performance.now() + 1000 * SPACING * this.seconds;
  }

  /** For `best`; if time runs out, for the last bids that were cleared. */
  final(best: AssuredOffers): Receipt | Exclude<ClearingResult, ClearedMarket> {
    const { problem, latest, shouldStop } = this;
    const isKnown = latest?.best.offers.every((offer, index) => offer === best.offers[index]);
    if (latest && isKnown) return (this.latest = { ...latest, best });
    const bids = problem.toBids(best.offers);
    const clearing = new MarketClearer(problem.ordinary, { shouldStop }).clear(bids);
    if (clearing.status === 'optimal') return (this.latest = { best, bids, clearing });
    return clearing.status === 'time_limit' && latest ? latest : clearing;
  }
}
