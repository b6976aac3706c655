import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Coupling } from './coupling.ts';
import type { Market } from './market.ts';
import { TwinLimits } from './twin-limits.ts';

const BISECTIONS = 12;

/** Finds the limits whose multipliers can be left at 0: those that no dispatch reaches, and those that a twin implies. */
export class LineScreen {
  private readonly market: Market;
  private readonly coupling: Coupling;
  private readonly known = new Map<number, boolean>();
  private twins: TwinLimits | undefined;

  constructor(market: Market, coupling: Coupling) {
    this.market = market;
    this.coupling = coupling;
  }

  /** `side` is 0 for the highest flow and 1 for the lowest. */
  needsPrice(branch: number, side: number): boolean {
    let can = this.known.get(2 * branch + side);
    if (can === undefined) {
      const { grid } = this.market;
      const limit = side ? -grid.minFlow[branch] : grid.maxFlow[branch];
      this.twins ??= new TwinLimits(this.coupling);
      can =
        limit < Infinity &&
        !this.twins.isImplied(branch, side) &&
        !this.staysBelow(branch, side ? -1 : 1, limit - TOLERANCE.kkt);
      this.known.set(2 * branch + side, can);
    }
    return can;
  }

  /**
   * Whether `sign` times the flow is below `limit` in every balanced dispatch, whatever the other lines allow. For any
   * `pivot`, flow = baseFlow + pivot·need + Σ (factor − pivot·share)·level, where `share` is the unit's part in the
   * island's balance. Each term has its own maximum, and their sum is convex in `pivot`.
   */
  private staysBelow(branch: number, sign: number, limit: number): boolean {
    const { coupling } = this;
    const { grid, units } = this.market;
    const island = grid.islandOf[grid.from[branch]];
    const factors = coupling.shiftFactorsOf(branch);
    const shares = new Int8Array(units.length);
    let widest = 0;
    for (let unit = 0; unit < units.length; unit++) {
      shares[unit] = coupling.islandFactor(island, unit);
      widest = Math.max(widest, Math.abs(factors[unit]));
    }
    for (let round = 0, pivot = 0, step = widest / 2; round < BISECTIONS; round++, step /= 2) {
      let reach = sign * coupling.baseFlow[branch] + pivot * coupling.need[island];
      let slope = coupling.need[island];
      for (let unit = 0; unit < units.length; unit++) {
        const weight = sign * factors[unit] - pivot * shares[unit];
        if (weight === 0) continue;
        const level = weight > 0 ? units[unit].highest : units[unit].lowest;
        reach += weight * level;
        if (shares[unit] !== 0) slope -= shares[unit] * level;
      }
      if (reach < limit) return true;
      pivot += slope < 0 ? step : -step;
    }
    return false;
  }
}
