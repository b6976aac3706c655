import type { Bidder } from '@stackelgrid/market';
import { seededRandom } from '@stackelgrid/market/algebra';
import type { Bid } from '@stackelgrid/model';
import { bidsBy, randomBids } from '../bids.ts';

const RANDOM_ATTEMPTS = 4;

export interface Attempt {
  /** Default: the bids of least regret so far. */
  start?: Bid[];
  /** The share of the way to its best response that each firm moves. */
  step: number;
}

/** Plain best responses from the scenario's bids; two damped tries; and restarts from the highest and random bids. */
export function attemptsFor(units: readonly Bidder[], seed: number): Attempt[] {
  const random = seededRandom(seed);
  return [
    { start: bidsBy(units, ({ generator }) => generator.bid ?? generator.costIntercept), step: 1 },
    { step: 0.5 },
    { step: 0.2 },
    { start: bidsBy(units, ({ maxBid }) => maxBid), step: 1 },
    ...Array.from({ length: RANDOM_ATTEMPTS }, (_, k) => ({ start: randomBids(units, random), step: k % 2 ? 1 : 0.5 })),
  ];
}
