import { InputError, quote } from './errors.ts';
import type { Generator, Line, Scenario } from './scenario.ts';

export const DEFAULT_BASE_MVA = 100;

export function isInService(element: { inService?: boolean }): boolean {
  return element.inService !== false;
}

/** A line's or an interface's limits in MW, infinite where it has none. */
export function flowLimits(line: Pick<Line, 'minFlow' | 'maxFlow'>): { minFlow: number; maxFlow: number } {
  const maxFlow = line.maxFlow ?? Infinity;
  return { minFlow: line.minFlow ?? -maxFlow, maxFlow };
}

/** A generator that a firm bids strategically, with the range of its bid in $/MWh. */
export interface StrategicGenerator {
  generator: Generator;
  minBid: number;
  maxBid: number;
}

/** The price cap, else the highest price intercept. */
export function defaultMaxBid(scenario: Scenario): number | undefined {
  if (scenario.priceCap !== undefined) return scenario.priceCap;
  const highest = scenario.demands.reduce((most, demand) => Math.max(most, demand.priceIntercept ?? most), -Infinity);
  return highest > -Infinity ? highest : undefined;
}

/** The firm's generators in service, in the scenario's order. Throws an `InputError` if the firm cannot bid. */
export function strategicGenerators(scenario: Scenario, firm: string): StrategicGenerator[] {
  if (!scenario.firms.some(({ id }) => id === firm)) {
    const known = scenario.firms.slice(0, 20).map(({ id }) => quote(id));
    const remedy = known.length > 0 ? `Choose one of ${known.join(', ')}.` : 'Assign generators to firms first.';
    throw new InputError(`There is no firm ${quote(firm)}. ${remedy}`);
  }
  const owned = scenario.generators.filter((generator) => generator.firm === firm && isInService(generator));
  if (owned.length === 0) {
    throw new InputError(`Firm ${quote(firm)} has no generator in service. Assign it one, or choose another firm.`);
  }
  const fallback = defaultMaxBid(scenario);
  return owned.map((generator) => {
    const minBid = generator.minBid ?? Math.min(0, generator.costIntercept);
    const maxBid = generator.maxBid ?? fallback;
    const place = `Generator ${quote(generator.id)}`;
    if (maxBid === undefined) {
      throw new InputError(`${place} has no highest bid. Give it a max bid, or give the scenario a price cap.`);
    }
    if (minBid > maxBid) {
      throw new InputError(
        `${place} may bid no lower than ${minBid} and no higher than ${maxBid}. Give it a min bid and a max bid in order.`,
      );
    }
    return { generator, minBid, maxBid };
  });
}
