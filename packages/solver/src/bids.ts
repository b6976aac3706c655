import { clamp } from '@stackelgrid/market/algebra';
import type { Bid, ClearedMarket, Scenario, StrategicGenerator } from '@stackelgrid/model';

/** One bid for each of `units`, kept within its range. */
export function bidsBy(
  units: readonly StrategicGenerator[],
  bidOf: (unit: StrategicGenerator, index: number) => number,
): Bid[] {
  return units.map((unit, index) => ({
    generatorId: unit.generator.id,
    bid: clamp(bidOf(unit, index), unit.minBid, unit.maxBid),
  }));
}

/** The competitive bids. Bid limits bind strategic bids only, so they do not apply. */
export function costBids(units: readonly StrategicGenerator[]): Bid[] {
  return units.map(({ generator }) => ({ generatorId: generator.id, bid: generator.costIntercept }));
}

/** Bids drawn from each unit's cost up to its highest bid, low ones more often: a very high bid mostly sells nothing. */
export function randomBids(units: readonly StrategicGenerator[], random: () => number): Bid[] {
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
