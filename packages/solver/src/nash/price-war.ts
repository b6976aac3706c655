import type { Bidder } from '@stackelgrid/market';
import type { Bid } from '@stackelgrid/model';
import { bidsBy } from '../bids.ts';

/** A move below this share of every bid's range is an undercut by a hair. */
const HAIR = 1e-3;
const GROWTH = 3;

/**
 * With flat costs, firms undercut each other by a hair in every round, and would need a million rounds to get anywhere.
 * While the same small move repeats, this skips ever more of those rounds.
 */
export class PriceWar {
  private readonly units: readonly Bidder[];
  /** The move that repeats; until one does, the last move. */
  private stride: number[] = [];
  private skipped = 0;

  constructor(units: readonly Bidder[]) {
    this.units = units;
  }

  /** Where the next round starts, after one that led from `before` to `after`. */
  next(before: readonly Bid[], after: Bid[]): Bid[] {
    const { units, stride, skipped } = this;
    const move = after.map(({ bid }, index) => bid - before[index].bid);
    const size = Math.max(0, ...stride.map(Math.abs));
    const small = units.every(({ minBid, maxBid }, index) => Math.abs(stride[index]) <= HAIR * (maxBid - minBid));
    // After a skip, a move also mends the error of that skip.
    const repeats = move.every((change, index) => Math.abs(change - stride[index]) <= size * (0.5 + 0.1 * skipped));
    this.skipped = small && repeats ? Math.max(10, GROWTH * skipped) : 0;
    if (skipped === 0 || this.skipped === 0) this.stride = move;
    if (this.skipped === 0) return after;
    return bidsBy(units, (_, index) => after[index].bid + this.skipped * this.stride[index]);
  }
}
