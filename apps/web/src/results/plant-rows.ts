import { plantPower, plantRows, type ClearedMarket, type Scenario } from '@stackelgrid/model';
import { offersOf, type Strategic } from './outcome.ts';

/** Each plant with the range of its steps' bids, and what a strategic run found of them together. */
export function plantTableRows(scenario: Scenario, clearing: ClearedMarket, strategic: Strategic | null) {
  const offerOf = offersOf(scenario, strategic);
  return plantRows(scenario.generators, clearing).map(({ steps, ...plant }) => {
    const bids = steps.map((step) => offerOf(scenario.generators[step])).sort((a, b) => a - b);
    return {
      ...plant,
      ...(strategic && plantPower(steps, strategic.marketPower)),
      steps: steps.length,
      bid: bids.at(0),
      lastBid: bids.length > 1 ? bids.at(-1) : undefined,
    };
  });
}
