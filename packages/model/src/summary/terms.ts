import type { Generator, Scenario } from '../scenario.ts';

type Timing = Pick<Scenario, 'periods' | 'outcomes'>;

/** Its results then hold totals and means, and timelines beside them. */
export function hasHorizon({ periods, outcomes }: Timing): boolean {
  return Boolean(periods?.length || outcomes?.length);
}

/** One certain hour's money is a rate, and a horizon's a total. */
export function moneyUnit(scenario: Timing): '$' | '$/h' {
  return hasHorizon(scenario) ? '$' : '$/h';
}

/** Without this, a result counts fixed demand as worth 0: changes of surplus and welfare hold, but their levels do not. */
export function valuesAllDemand({ priceCap, demands }: Scenario): boolean {
  return priceCap !== undefined || !demands.some(({ quantity }) => quantity);
}

export const UNVALUED_DEMAND =
  'Consumer surplus and welfare have no value here: without a price cap, nothing says what fixed demand is worth.';

/** The bid that the operator clears: the generator's own or else its cost, cut to the highest markup allowed. */
export function offerOf({ maxMarkup }: Pick<Scenario, 'maxMarkup'>, generator: Generator): number {
  const { costIntercept, bid = costIntercept, maxMarkup: markup = maxMarkup } = generator;
  return markup === undefined ? bid : Math.min(bid, costIntercept + markup * Math.abs(costIntercept));
}
