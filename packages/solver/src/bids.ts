import type { Bidder } from '@stackelgrid/market';
import { clamp } from '@stackelgrid/market/algebra';
import type { Bid, ClearedMarket, Scenario, StrategicGenerator } from '@stackelgrid/model';

/** Two steps of a plant that follow each other, by their places in a list of bids. */
export type Step = readonly [earlier: number, later: number];

/** Each plant's come in the order of its steps. */
export function stepsAmong(units: readonly Bidder[]): Step[] {
  const placeOf = new Map(units.map(({ generator }, place) => [generator.id, place]));
  return units.flatMap(({ after }, place) => (after === undefined ? [] : [[placeOf.get(after) ?? -1, place] as const]));
}

/** Raises each bid, in place, to that of the step before it. */
export function neverFalling(bids: Float64Array, steps: readonly Step[]): Float64Array {
  for (const [earlier, later] of steps) bids[later] = Math.max(bids[later], bids[earlier]);
  return bids;
}

/** One bid for each of `units`, kept within its range and no lower than that of the step before. */
export function bidsBy(units: readonly Bidder[], bidOf: (unit: Bidder, index: number) => number): Bid[] {
  const bids = Float64Array.from(units, (unit, index) => clamp(bidOf(unit, index), unit.minBid, unit.maxBid));
  neverFalling(bids, stepsAmong(units));
  return units.map(({ generator }, index) => ({ generatorId: generator.id, bid: bids[index] }));
}

/** The competitive bids. Bid limits bind strategic bids only, so they do not apply. */
export function costBids(units: readonly StrategicGenerator[]): Bid[] {
  return units.map(({ generator }) => ({ generatorId: generator.id, bid: generator.costIntercept }));
}

/** Bids drawn from each unit's cost up to its highest bid, low ones more often: a very high bid mostly sells nothing. */
export function randomBids(units: readonly Bidder[], random: () => number): Bid[] {
  const reach = random();
  return bidsBy(
    units,
    ({ generator: { costIntercept }, maxBid }) => costIntercept + reach * random() * (maxBid - costIntercept),
  );
}

export function withBids(scenario: Scenario, bids: readonly Bid[]): Scenario {
  const bidOf = new Map(bids.map(({ generatorId, bid }) => [generatorId, bid]));
  const generators = scenario.generators.map((generator) => {
    const bid = bidOf.get(generator.id);
    return bid === undefined ? generator : { ...generator, bid };
  });
  return { ...scenario, generators };
}

export function profitOf(clearing: ClearedMarket, firm: string): number {
  return clearing.firms.find(({ id }) => id === firm)?.profit ?? 0;
}
