import { InputError } from '../errors.ts';
import type { Demand, Scenario } from '../scenario.ts';
import type { DemandCurves } from './request.ts';

/** The recipe of Rodrigues, Monteiro and Vaz (2010). */
export const PAPER_DEMAND_CURVES = { referencePrice: 30, chokePrice: 40 } as const satisfies DemandCurves;

/** Drops the noise that binary arithmetic leaves in the last digit, which would show in tables and diffs. */
const tidy = (value: number) => Number(value.toPrecision(15));

function scaled(demand: Demand, factor: number): Demand {
  const { quantity, priceSlope = 0, maxQuantity } = demand;
  if (quantity !== undefined) return { ...demand, quantity: tidy(quantity * factor) };
  if (factor === 0) return { ...demand, maxQuantity: 0 };
  const limit = maxQuantity !== undefined && { maxQuantity: tidy(maxQuantity * factor) };
  return { ...demand, priceSlope: tidy(priceSlope / factor), ...limit };
}

/** Multiplies by `factor` what each demand takes at any price. */
export function scaleDemand(scenario: Scenario, factor: number): Scenario {
  if (!(factor >= 0 && Number.isFinite(factor))) throw new InputError(`The demand scale is ${factor}. Give 0 or more.`);
  return factor === 1 ? scenario : { ...scenario, demands: scenario.demands.map((demand) => scaled(demand, factor)) };
}

function chokePriceOf({ referencePrice, elasticity, chokePrice }: DemandCurves): number {
  if (elasticity === undefined && chokePrice !== undefined) {
    if (chokePrice > referencePrice) return chokePrice;
    throw new InputError(`The choke price (${chokePrice}) must be above the reference price (${referencePrice}).`);
  }
  if (elasticity === undefined || chokePrice !== undefined) {
    throw new InputError('Demand curves need either an elasticity or a choke price. Give exactly one of the two.');
  }
  if (elasticity === 0) throw new InputError('An elasticity of 0 is a fixed load. Give another, such as 0.2.');
  if (referencePrice <= 0) throw new InputError('An elasticity needs a reference price above 0. Raise it.');
  // On a straight line, elasticity = price / (choke price − price).
  return tidy(referencePrice * (1 + 1 / Math.abs(elasticity)));
}

/** Says whether a fixed demand feeds power in, in any period or outcome. */
export function feedsIn({ profiles = [] }: Scenario): (demand: Demand) => boolean {
  const hasNegative = (series: number[]) => series.some((value) => value < 0);
  const negative = profiles.filter(({ values, outcomes = {} }) =>
    [values, ...Object.values(outcomes)].some(hasNegative),
  );
  const ids = new Set<string | undefined>(negative.map(({ id }) => id));
  return ({ quantity = 0, quantityProfile }) => quantity < 0 || (quantity > 0 && ids.has(quantityProfile));
}

/** Turns each positive fixed load into the straight demand curve through (load, reference price), in each period. */
export function makeDemandCurves(scenario: Scenario, curves: DemandCurves): Scenario {
  const priceIntercept = chokePriceOf(curves);
  const staysFixed = feedsIn(scenario);
  const demands = scenario.demands.map((demand) => {
    const { quantity = 0, ...place } = demand;
    if (quantity === 0 || staysFixed(demand)) return demand;
    return { ...place, priceIntercept, priceSlope: tidy((priceIntercept - curves.referencePrice) / quantity) };
  });
  return { ...scenario, demands };
}
