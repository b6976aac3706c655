import { clamp } from '@stackelgrid/market/algebra';
import { neverFalling } from '../bids.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { LeaderProblem } from './problem.ts';

type Plants = Pick<LeaderProblem, 'market' | 'own' | 'steps'>;

/** For each of the leader's units, the place of its plant's first step. */
function firstSteps({ own, steps }: Plants): number[] {
  const firstOf = own.map((_, place) => place);
  for (const [earlier, later] of steps) firstOf[later] = firstOf[earlier];
  return firstOf;
}

/**
 * Sets `after` on the steps whose order needs rows. Any clearing stays one if each offer is moved, within its range, to
 * `price − slope·level`. Steps share a price, so those offers can fall only where `slope·level` can rise from one to the next.
 */
export function markOrderedSteps(problem: Plants): void {
  const { market, own, steps } = problem;
  const rise = (place: number, limit: 'lowest' | 'highest') => {
    const unit = market.units[own[place].unit];
    return unit.slope === 0 ? 0 : unit.slope * unit[limit];
  };
  const firstOf = firstSteps(problem);
  const falling = steps.filter(([earlier, later]) => rise(later, 'highest') > rise(earlier, 'lowest'));
  const plants = new Set(falling.map(([earlier]) => firstOf[earlier]));
  for (const first of plants) own[first].after = -1;
  for (const [earlier, later] of steps) if (plants.has(firstOf[later])) own[later].after = own[earlier].unit;
}

/** A unit at a point of the relaxation. `netRent` is `price − slope·level`. */
interface UnitPoint {
  level: number;
  offer: number;
  netRent: number;
}

/**
 * By unit, offers for the steps that rows hold in order: ones at which the operator would choose the point's levels at
 * its prices, if the plant has any that never fall, and else the point's own.
 */
export function orderedOffers(problem: Plants, pointOf: (unit: number) => UnitPoint): Map<number, number> {
  const { market, own, steps } = problem;
  if (own.every(({ after }) => after === undefined)) return new Map();
  const points = own.map(({ unit }) => pointOf(unit));
  const isOff = (place: number, limit: 'lowest' | 'highest') =>
    Math.abs(points[place].level - market.units[own[place].unit][limit]) > TOLERANCE.complementary;
  const least = Float64Array.from(own, ({ minBid }, k) =>
    Math.max(minBid, isOff(k, 'highest') ? points[k].netRent : minBid),
  );
  const most = own.map(({ maxBid }, k) => Math.min(maxBid, isOff(k, 'lowest') ? points[k].netRent : maxBid));
  neverFalling(least, steps);
  for (const [earlier, later] of steps.toReversed()) most[earlier] = Math.min(most[earlier], most[later]);
  const firstOf = firstSteps(problem);
  const unfit = new Set(firstOf.filter((_, k) => least[k] > most[k] + TOLERANCE.feasibility));
  const fitting = neverFalling(
    least.map((low, k) => clamp(points[k].netRent, low, most[k])),
    steps,
  );
  const offers = new Map<number, number>();
  own.forEach(({ unit, after }, k) => {
    if (after !== undefined) offers.set(unit, unfit.has(firstOf[k]) ? points[k].offer : fitting[k]);
  });
  return offers;
}
