import { isInService, type Generator, type Snapshot } from '@stackelgrid/model';
import type { Kind } from '../program.ts';
import type { Part } from '../stage.ts';
import { balanceAt } from './balances.ts';

export const OUTPUT: Kind = { name: 'output', list: 'generators' };

/** The operator cuts any higher bid to this. */
export function highestAllowedBid({ costIntercept, maxMarkup }: Generator, market: Snapshot): number {
  const markup = maxMarkup ?? market.maxMarkup;
  return markup === undefined ? Infinity : costIntercept + markup * Math.abs(costIntercept);
}

/** The intercept of the offer that the operator clears. */
export function offerOf(generator: Generator, market: Snapshot): number {
  return Math.min(generator.bid ?? generator.costIntercept, highestAllowedBid(generator, market));
}

/** `minOutput ≤ output ≤ maxOutput`, offered at `bid + costSlope·output`. */
export const generators: Part = {
  add(stage) {
    stage.snapshot.generators.forEach((generator, index) => {
      if (!isInService(generator)) return;
      const upper = generator.maxOutput ?? Infinity;
      const output = stage.column(OUTPUT, index, {
        // Limits that are meant to meet may cross by the rounding of their profiles.
        lower: Math.min(generator.minOutput ?? 0, upper),
        upper,
        offer: offerOf(generator, stage.snapshot),
        slope: generator.costSlope ?? 0,
      });
      stage.term(balanceAt(stage, generator.bus), 1, output);
    });
  },
};
