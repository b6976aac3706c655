import { Coupling } from '../network/coupling.ts';
import type { Market } from '../network/market.ts';
import { Program } from '../numerics/program.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';

/**
 * The operator's problem. Its variables are each unit's level, each island's imbalance (held to 0; its reduced cost is
 * the price at the reference node), and the flow on each branch that has come to matter.
 */
export class DispatchProgram extends Program {
  readonly coupling: Coupling;
  readonly unitCount: number;
  /** The flow on `branches[k]` is variable `firstFlow + k`. */
  readonly firstFlow: number;
  readonly branches: number[] = [];
  private readonly watched: Uint8Array;

  constructor(market: Market) {
    const { grid, units } = market;
    super(units.length + grid.islandCount + grid.branchCount);
    this.coupling = new Coupling(market);
    this.unitCount = units.length;
    this.watched = new Uint8Array(grid.branchCount);
    for (const { lowest, highest, offer, slope } of units) this.addVariable(lowest, highest, false, offer, slope);
    for (let island = 0; island < grid.islandCount; island++) this.addVariable(0, 0, true);
    this.firstFlow = this.size;
  }

  /** No levels within their limits cost more, and it is not negative. */
  highestCost(): number {
    const { lower, upper, cost, hessian } = this;
    let sum = 0;
    for (let unit = 0; unit < this.unitCount; unit++) {
      const reach = Math.max(-lower[unit], upper[unit]);
      if (cost[unit] !== 0 || hessian[unit] !== 0) sum += Math.abs(cost[unit]) * reach + hessian[unit] * reach * reach;
    }
    return Number.isNaN(sum) ? Infinity : sum;
  }

  sweep(input: Float64Array, output: Float64Array, withConstants: boolean): void {
    const { coupling, unitCount, firstFlow, branches, cost, hessian, solvesValue } = this;
    const { grid, prices, angles, islands, at, sourceAt } = coupling;
    const constant = withConstants ? 1 : 0;

    prices.fill(0);
    for (let island = 0; island < grid.islandCount; island++) islands[2 * island] = input[unitCount + island];
    for (let k = 0; k < branches.length; k++) grid.weigh(prices, branches[k], 0, input[firstFlow + k]);
    coupling.spreadPrices();

    angles.fill(0);
    for (let unit = 0; unit < unitCount; unit++) {
      // reduced cost = offer + slope·level − price
      const margin = prices[at[unit]] - prices[sourceAt[unit]] - constant * cost[unit];
      let level = input[unit];
      if (solvesValue[unit]) output[unit] = level = (input[unit] + margin) / hessian[unit];
      else output[unit] = hessian[unit] * level - margin;
      angles[at[unit]] += level;
      angles[sourceAt[unit]] -= level;
    }
    coupling.spreadInjections();

    for (let island = 0; island < grid.islandCount; island++) {
      output[unitCount + island] = islands[2 * island] - constant * coupling.need[island];
    }
    for (let k = 0; k < branches.length; k++) {
      output[firstFlow + k] = grid.flow(angles, branches[k], 0) + constant * coupling.baseFlow[branches[k]];
    }
  }

  override respond(variable: number, others: readonly number[], response: Float64Array): boolean {
    const { coupling, unitCount, firstFlow, hessian } = this;
    if (variable >= unitCount) return false;
    const level = this.solvesValue[variable] ? 1 / hessian[variable] : 1;
    for (let k = 0; k < others.length; k++) {
      const other = others[k];
      if (other >= firstFlow) response[k] = level * coupling.shiftFactorsOf(this.branches[other - firstFlow])[variable];
      else if (other >= unitCount) response[k] = level * coupling.islandFactor(other - unitCount, variable);
      else response[k] = other === variable ? hessian[variable] : 0;
    }
    return true;
  }

  follow(variable: number, free: Uint8Array): void {
    if (this.hessian[variable] >= TOLERANCE.slope) this.solvesValue[variable] = free[variable];
  }

  addLimits(raySign?: number): boolean {
    const overloaded = this.coupling.overloaded(0, this.watched, raySign ? 0 : 1, raySign);
    const { minFlow, maxFlow } = this.coupling.grid;
    for (const branch of overloaded) {
      this.watched[branch] = 1;
      this.branches.push(branch);
      this.addVariable(minFlow[branch], maxFlow[branch], true);
    }
    return overloaded.length > 0;
  }
}
