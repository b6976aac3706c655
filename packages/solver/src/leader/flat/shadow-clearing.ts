import { TOLERANCE } from '../../numerics/tolerances.ts';
import { decisionOf, isBinding, pairOf, type Decision } from '../decisions.ts';
import { Clearing, ROUNDING } from './clearing.ts';
import type { SimplexEnd } from './simplex.ts';
import type { TableauState } from './tableau.ts';

/** How far beyond its bids an own unit trades while nothing limits its price. No cost is proved that counts on that. */
const FAR = 1e3;

/**
 * The market without the leader, whose duals are the node's prices. A multiplier that is decided to be 0 lifts its limit.
 * Where decisions cap the price at an own unit, that unit sells any amount at the cap (`more`, the unit's column); where
 * they put a floor under it, it buys any amount there (`less`, a column after the units').
 */
export class ShadowClearing extends Clearing {
  /** Whether a decision has ever changed a cost. From then on, a saved state's prices may be stale. */
  private isRepriced = false;

  override solveRoot(levels: ArrayLike<number>): TableauState | undefined {
    const split = Array.from(levels);
    for (const { unit } of this.problem.own) {
      split.push(Math.min(0, levels[unit]));
      split[unit] = Math.max(0, levels[unit]);
    }
    return super.solveRoot(split);
  }

  release(element: number): void {
    const { rows, problem, costs, lower, upper } = this;
    const place = rows.ownPlace[element] ?? -1;
    if (place < 0) {
      this.releaseVariable(rows.variableOf(element));
      if (element < rows.unitCount) costs[element] = problem.market.units[element].offer;
      return;
    }
    const { minBid, maxBid } = problem.own[place];
    const less = rows.unitCount + place;
    lower[element] = upper[less] = 0;
    upper[element] = Infinity;
    lower[less] = -Infinity;
    costs[element] = rows.highest[element] < Infinity ? Math.max(0, maxBid) + FAR : maxBid;
    costs[less] = rows.lowest[element] > -Infinity ? Math.min(0, minBid) - FAR : minBid;
  }

  decide(decision: Decision): void {
    const { rows, costs } = this;
    const pair = pairOf(decision);
    const variable = rows.variableOf(pair >> 1);
    // Where one limit binds, the other's multiplier is 0.
    const liftsUpper = (pair & 1) === (isBinding(decision) ? 1 : 0);
    const place = rows.ownPlace[pair >> 1] ?? -1;
    if (place < 0) {
      if (liftsUpper) this.upper[variable] = Infinity;
      else this.lower[variable] = -Infinity;
      return;
    }
    const { minBid, maxBid } = this.problem.own[place];
    const [price, less] = [pair & 1 ? minBid : maxBid, rows.unitCount + place];
    if (liftsUpper) costs[variable] = Math.min(costs[variable], price);
    else costs[less] = Math.max(costs[less], price);
    this.isRepriced = true;
  }

  resume(start: TableauState): void {
    this.restore(start);
    this.cost = this.mostViolated() < 0 ? this.costOfLevels() : Infinity;
  }

  solve(enough: number): SimplexEnd {
    if (this.isRepriced) this.reprice();
    if (this.mostProfitable() < 0) return 'optimal';
    const end = this.descend(enough);
    this.cost = end === 'failed' ? Infinity : this.costOfLevels();
    return end;
  }

  priceAt(unit: number): number {
    return this.costs[unit] - this.tableau.reducedCosts[unit];
  }

  /** Any levels within the limits cost at least the least cost. */
  private costOfLevels(): number {
    const { costs, rows } = this;
    const { values, columns } = this.tableau;
    const { own } = this.problem;
    for (let place = 0; place < own.length; place++) {
      const { unit, minBid, maxBid } = own[place];
      const less = rows.unitCount + place;
      if (costs[unit] > maxBid && values[unit] > TOLERANCE.feasibility) return Infinity;
      if (costs[less] < minBid && values[less] < -TOLERANCE.feasibility) return Infinity;
    }
    let cost = 0;
    let turnover = 0;
    for (let column = 0; column < columns; column++) {
      cost += costs[column] * values[column];
      turnover += Math.abs(costs[column] * values[column]);
    }
    return cost + ROUNDING * turnover;
  }

  addDecisionsUsed(element: number, used: Set<Decision>): void {
    const { rows, costs } = this;
    const { values } = this.tableau;
    const [high, low, variable] = [2 * element, 2 * element + 1, rows.variableOf(element)];
    const place = rows.ownPlace[element] ?? -1;
    if (place < 0) {
      if (values[variable] > rows.highest[variable] + TOLERANCE.feasibility) used.add(decisionOf(high, false));
      if (values[variable] < rows.lowest[variable] - TOLERANCE.feasibility) used.add(decisionOf(low, false));
      return;
    }
    const { minBid, maxBid } = this.problem.own[place];
    const less = rows.unitCount + place;
    if (values[variable] > TOLERANCE.feasibility) {
      if (costs[variable] < maxBid) used.add(decisionOf(low, true));
      else if (rows.highest[variable] < Infinity) used.add(decisionOf(high, false));
    }
    if (values[less] < -TOLERANCE.feasibility) {
      if (costs[less] > minBid) used.add(decisionOf(high, true));
      else if (rows.lowest[variable] > -Infinity) used.add(decisionOf(low, false));
    }
  }
}
