import type { Scenario } from '@stackelgrid/model';
import { figure } from '../lib/format.ts';
import { NEGLIGIBLE } from './outcome.ts';

/**
 * A bid to two decimals, or to more where rounding would put it on a rival's offer or a buyer's limit: the search
 * moved it off that tie on purpose, and the rounded bid might pay far less.
 */
export function bidFormat(scenario: Scenario): (bid: number) => string {
  const ties = [
    ...scenario.generators.map(({ bid, costIntercept }) => bid ?? costIntercept),
    ...scenario.demands.flatMap(({ priceIntercept, priceSlope }) => (priceSlope === 0 ? (priceIntercept ?? []) : [])),
    ...(scenario.priceCap === undefined ? [] : [scenario.priceCap]),
  ];
  return (bid) => {
    const near = ties.filter((tie) => Math.abs(tie - bid) < 2 * NEGLIGIBLE && Math.abs(tie - bid) > 1e-9);
    const keepsSide = (rounded: number) => near.every((tie) => Math.sign(rounded - tie) === Math.sign(bid - tie));
    let decimals = 2;
    while (decimals < 9 && !keepsSide(Number(bid.toFixed(decimals)))) decimals++;
    return figure(bid, decimals);
  };
}
