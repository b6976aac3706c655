import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Coupling } from './coupling.ts';
import type { Market } from './market.ts';

/**
 * An upper bound on `sign` times a branch's flow over all balanced dispatches, whatever the other lines allow.
 * For any number `pivot`, flow = baseFlow + pivot·need + Σ (factor − pivot·share)·level, where `share` is the unit's part
 * in the island's balance. Each term has its own maximum, and the best `pivot` is a weighted median of the factors.
 */
function flowReach({ grid, units }: Market, coupling: Coupling, branch: number, sign: number): number {
  const island = grid.islandOf[grid.from[branch]];
  const factors = coupling.shiftFactorsOf(branch);
  const terms = units
    .map(({ lowest, highest }, unit) => ({
      lowest,
      highest,
      factor: sign * factors[unit],
      share: coupling.islandFactor(island, unit),
    }))
    .filter(({ factor, share }) => factor !== 0 || share !== 0);
  const evaluate = (pivot: number) => {
    let reach = sign * coupling.baseFlow[branch] + pivot * coupling.need[island];
    let slope = coupling.need[island];
    for (const { lowest, highest, factor, share } of terms) {
      const weight = factor - pivot * share;
      if (weight === 0) continue;
      const level = weight > 0 ? highest : lowest;
      reach += weight * level;
      if (share !== 0) slope -= share * level;
    }
    return { reach, slope };
  };
  const kinks = Float64Array.from(terms, ({ factor, share }) => (share === 0 ? 0 : factor / share)).sort();
  let best = evaluate(0).reach;
  for (let low = 0, high = kinks.length - 1; low <= high;) {
    const middle = (low + high) >> 1;
    const { reach, slope } = evaluate(kinks[middle]);
    if (reach < best) best = reach;
    if (slope < 0) low = middle + 1;
    else high = middle - 1;
  }
  return best;
}

/** Tells the limits that some dispatch might reach from those that none can, whose multipliers are always 0. */
export class LineScreen {
  private readonly market: Market;
  private readonly coupling: Coupling;
  private readonly known = new Map<number, boolean>();

  constructor(market: Market, coupling: Coupling) {
    this.market = market;
    this.coupling = coupling;
  }

  /** `side` is 0 for the highest flow and 1 for the lowest. */
  canBind(branch: number, side: number): boolean {
    let can = this.known.get(2 * branch + side);
    if (can === undefined) {
      const { grid } = this.market;
      const limit = side ? -grid.minFlow[branch] : grid.maxFlow[branch];
      can = limit < Infinity && !(flowReach(this.market, this.coupling, branch, side ? -1 : 1) < limit - TOLERANCE.kkt);
      this.known.set(2 * branch + side, can);
    }
    return can;
  }
}
