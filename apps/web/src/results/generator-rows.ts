import { plantRows, type ClearedMarket, type Scenario } from '@stackelgrid/model';
import { offersOf, type Strategic } from './outcome.ts';

/** A row for each plant, and one for each step after a plant's first. */
export function generatorRows(scenario: Scenario, clearing: ClearedMarket, strategic: Strategic | null) {
  const offerOf = offersOf(scenario, strategic);
  const generators = scenario.generators.map((generator, index) => {
    const { name, bus, firm, stepOf, maxOutput: capacity } = generator;
    const power = strategic?.marketPower.generators[index];
    return { name, bus, firm, stepOf, capacity, bid: offerOf(generator), ...clearing.generators[index], ...power };
  });
  const plants = plantRows(scenario.generators, clearing).map(({ steps: indices, ...plant }) => {
    const steps = indices.map((index) => generators[index]);
    const ascending = (values: number[]) => values.sort((a, b) => a - b);
    const bids = ascending(steps.map(({ bid }) => bid));
    return {
      ...plant,
      steps: steps.length,
      bid: bids.at(0),
      lastBid: bids.length > 1 ? bids.at(-1) : undefined,
      withheld: steps.reduce((sum, { withheld = 0 }) => sum + withheld, 0),
      // A plant's marginal cost is that of the dearest step that sells, whose index is the lowest.
      lernerIndex: ascending(steps.flatMap(({ lernerIndex }) => lernerIndex ?? [])).at(0),
    };
  });
  return { plants, furtherSteps: generators.filter(({ stepOf }) => stepOf !== undefined) };
}
