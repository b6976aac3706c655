import type { Kind } from '../program.ts';
import type { Part } from '../stage.ts';
import { balanceAt } from './balances.ts';

export const DEMAND: Kind = { name: 'demand', list: 'demands' };
export const SHED: Kind = { name: 'shed', list: 'demands' };

/**
 * A curve buys `0 ≤ demand ≤ maxQuantity`, worth `priceIntercept − priceSlope·demand`. Fixed demand is the right side
 * of its bus's balance; under a price cap, `0 ≤ shed ≤ quantity` stands in for supply at that price.
 */
export const demand: Part = {
  add(stage) {
    const { demands, priceCap } = stage.snapshot;
    demands.forEach(({ bus, quantity, priceIntercept = 0, priceSlope = 0, maxQuantity = Infinity }, index) => {
      const balance = balanceAt(stage, bus);
      if (quantity === undefined) {
        const curve = { lower: 0, upper: maxQuantity, offer: -priceIntercept, slope: priceSlope };
        return stage.term(balance, -1, stage.column(DEMAND, index, curve));
      }
      stage.addToRightSide(balance, quantity);
      if (priceCap === undefined || quantity <= 0) return;
      stage.term(balance, 1, stage.column(SHED, index, { lower: 0, upper: quantity, offer: priceCap, slope: 0 }));
    });
  },
};
