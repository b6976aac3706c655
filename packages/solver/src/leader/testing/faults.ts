// What can be wrong with a search's answer, for the tests and the fuzzer. Each check gives a message, or nothing.
import { biddersOf } from '@stackelgrid/market';
import { seededRandom } from '@stackelgrid/market/algebra';
import { bidsBy } from '../../bids.ts';
import { buildMarket, MarketClearer } from '../../core.ts';

const sizeOf = (profit) => Math.max(1, Math.abs(profit));

/** Against the `optimum` that enumeration found, whose tangents overstate a profit by up to 1e-4 $/h. */
export function faultBesideOptimum({ status, profit, bound }, optimum, gap) {
  if (!Number.isFinite(optimum)) {
    const expected = optimum > 0 ? 'unbounded' : 'infeasible';
    return status === expected ? undefined : `wrong status: ${status}, not ${expected}`;
  }
  if (status === 'time_limit') return `no proof: ${profit} to ${bound}`;
  if (status !== 'optimal' && status !== 'tie_dependent') return `wrong status: ${status}, at an optimum of ${optimum}`;
  if (!(bound > optimum - 1e-4 - 1e-7 * sizeOf(optimum))) return `false bound: ${bound}, below ${optimum}`;
  if (!(bound < optimum + gap * sizeOf(optimum))) return `loose bound: ${bound}, above ${optimum}`;
  if (status === 'optimal' && !(profit > optimum - 1e-4 - gap * sizeOf(optimum)))
    return `low profit: ${profit}, below ${optimum}`;
}

/** Bids must lie within their limits, and never fall from step to step. */
export function faultInBids({ generators }, bids) {
  const bidOf = new Map(bids.map(({ generatorId, bid }) => [generatorId, bid]));
  for (const { id, minBid = -Infinity, maxBid = Infinity } of generators) {
    if (bidOf.get(id) < minBid || bidOf.get(id) > maxBid) return `bid out of range: ${id}`;
    const steps = [id, ...generators.filter(({ stepOf }) => stepOf === id).map((step) => step.id)];
    const offered = steps.flatMap((step) => bidOf.get(step) ?? []);
    if (offered.some((bid, k) => bid < offered[k - 1])) return `falling bids: ${id} offers ${offered}`;
  }
}

/** No clearing at bids near the result's, or far from them, may pay more than its bound. */
export function faultAtSampledBids(scenario, { firm, bids, bound }, seed, samples = 30) {
  const clearer = new MarketClearer(buildMarket(scenario));
  const random = seededRandom(seed);
  const bidders = biddersOf(scenario, firm);
  for (let sample = 0; sample < samples; sample++) {
    const reach = [2, 0.07, 0.0007][sample % 3];
    const near = bidsBy(bidders, ({ minBid, maxBid }, k) => bids[k].bid + reach * (maxBid - minBid) * (random() - 0.5));
    const profit = clearer.clear(near).firms?.find(({ id }) => id === firm).profit;
    if (bound !== null && profit >= bound + 1e-7 * sizeOf(bound)) return `false bound: ${bound}, below ${profit}`;
  }
}
