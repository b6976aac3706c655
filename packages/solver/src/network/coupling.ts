import type { Grid } from '@stackelgrid/market';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Market } from './market.ts';

/** Cached shift factors are dropped past this many numbers. */
const MOST_CACHED = 8e6;

/**
 * How the network ties the units together, for two sets of levels or prices at once (the two sides of a pair).
 * Both directions cost one sparse solve, however many lines take part.
 */
export class Coupling {
  readonly grid: Grid;
  /** Twice the node of each unit, as an index into a pair. */
  readonly at: Int32Array;
  readonly sourceAt: Int32Array;
  /** Before `spreadPrices`: what `grid.weigh` put there. After: the prices at the nodes. */
  readonly prices: Float64Array;
  /** Before `spreadInjections`: injections at the nodes. After: angles. */
  readonly angles: Float64Array;
  /** For each island, a pair: the reference node's prices for `spreadPrices`; the sums from `spreadInjections`. */
  readonly islands: Float64Array;
  /** What fixed demand and phase shifters cause: each branch's flow, and each island's need. */
  baseFlow: Float64Array = new Float64Array(0);
  readonly need: Float64Array;
  private readonly shiftFactors = new Map<number, Float64Array>();

  constructor({ grid, units, load }: Market) {
    this.grid = grid;
    this.at = Int32Array.from(units, ({ node }) => 2 * node);
    this.sourceAt = Int32Array.from(units, ({ source }) => 2 * source);
    this.prices = grid.createPair();
    this.angles = grid.createPair();
    this.islands = new Float64Array(2 * grid.islandCount);
    this.need = new Float64Array(grid.islandCount);
    this.setLoad(load);
  }

  setLoad(load: Float64Array): void {
    const { grid, need } = this;
    const injection = new Float64Array(load.length);
    need.fill(0);
    for (let node = 0; node < load.length; node++) {
      injection[node] = -load[node];
      need[grid.islandOf[node]] += load[node];
    }
    this.baseFlow = grid.flows(injection);
  }

  /** The prices of side 0, by node, and a last 0 for what is connected nowhere. */
  nodePrices(): Float64Array {
    const { prices } = this;
    const byNode = new Float64Array(this.grid.nodeCount + 1);
    for (let node = 0; node < byNode.length; node++) byNode[node] = prices[2 * node];
    return byNode;
  }

  spreadPrices(): void {
    const { prices, islands } = this;
    const { islandOf, nodeCount } = this.grid;
    this.grid.solve(prices);
    for (let node = 0; node < nodeCount; node++) {
      const island = 2 * islandOf[node];
      prices[2 * node] += islands[island];
      prices[2 * node + 1] += islands[island + 1];
    }
  }

  spreadInjections(): void {
    const { angles, islands } = this;
    const { islandOf, nodeCount, islandCount } = this.grid;
    if (islandCount === 1) {
      let first = 0;
      let second = 0;
      for (let node = 0; node < nodeCount; node++) {
        first += angles[2 * node];
        second += angles[2 * node + 1];
      }
      islands[0] = first;
      islands[1] = second;
    } else {
      islands.fill(0);
      for (let node = 0; node < nodeCount; node++) {
        islands[2 * islandOf[node]] += angles[2 * node];
        islands[2 * islandOf[node] + 1] += angles[2 * node + 1];
      }
    }
    this.grid.solve(angles);
  }

  /** What one unit of each unit's level adds to a branch's flow: its row of the PTDF matrix. */
  shiftFactorsOf(branch: number): Float64Array {
    let factors = this.shiftFactors.get(branch);
    if (factors) return factors;
    const pair = this.grid.createPair();
    this.grid.weigh(pair, branch, 0, 1);
    this.grid.solve(pair);
    const { at, sourceAt } = this;
    factors = new Float64Array(at.length);
    for (let unit = 0; unit < at.length; unit++) factors[unit] = pair[at[unit]] - pair[sourceAt[unit]];
    if (this.shiftFactors.size * factors.length > MOST_CACHED) this.shiftFactors.clear();
    this.shiftFactors.set(branch, factors);
    return factors;
  }

  /** What one unit of a unit's level adds to an island's balance. */
  islandFactor(island: number, unit: number): number {
    const { islandOf, nodeCount } = this.grid;
    const source = this.sourceAt[unit] >> 1;
    return (
      (islandOf[this.at[unit] >> 1] === island ? 1 : 0) - (source < nodeCount && islandOf[source] === island ? 1 : 0)
    );
  }

  /**
   * Of the branches not `skipped`, those where one side of `angles` takes more than `share` times the room that fixed
   * demand leaves, worst first. With `raySign`, both are rates along a direction, and the soonest come first.
   */
  overloaded(side: 0 | 1, skipped: Uint8Array, share: number, raySign?: number): number[] {
    const { grid, angles, baseFlow } = this;
    const { minFlow, maxFlow } = grid;
    const sign = raySign ?? 1;
    const found: { branch: number; severity: number }[] = [];
    for (let branch = 0; branch < grid.branchCount; branch++) {
      if (skipped[branch]) continue;
      const flow = grid.flow(angles, branch, side) + share * baseFlow[branch];
      const above = maxFlow[branch] < Infinity ? sign * (flow - share * maxFlow[branch]) : 0;
      const below = minFlow[branch] > -Infinity ? sign * (share * minFlow[branch] - flow) : 0;
      const excess = Math.max(above, below);
      if (excess <= TOLERANCE.feasibility) continue;
      const limit = above > below ? maxFlow[branch] : minFlow[branch];
      found.push({ branch, severity: raySign ? excess / (Math.abs(limit) + 1e-3) : excess });
    }
    return found.sort((first, second) => second.severity - first.severity).map(({ branch }) => branch);
  }
}
