import type { Market } from '../network/market.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import { NumericalError, type Dispatch } from './dispatcher.ts';

/** Net injection at each node, and a last entry for what is connected nowhere. */
export function injectionsOf({ units, load }: Market, levels: Float64Array): Float64Array {
  const injections = new Float64Array(load.length + 1);
  load.forEach((power, node) => (injections[node] = -power));
  units.forEach(({ node, source }, unit) => {
    injections[node] += levels[unit];
    injections[source] -= levels[unit];
  });
  return injections;
}

/** How far a level within [lowest, highest] is from being the best, given the gain from raising it. */
function optimalityError(level: number, lowest: number, highest: number, gain: number, priceSize: number): number {
  const size = 1 + Math.abs(level);
  const room = gain > 0 ? highest - level : level - lowest;
  return Math.max((lowest - level) / size, (level - highest) / size, Math.min(Math.abs(gain) / priceSize, room / size));
}

/**
 * Checks a dispatch against the KKT conditions, node by node and line by line, without the solver's own equations.
 * `flows` derive from angles, so the voltage law holds by construction. Throws if any other condition fails.
 */
export function checkKkt(market: Market, { offers, levels, prices, congestion }: Dispatch, flows: Float64Array): void {
  const { grid, units } = market;
  const require = (condition: string, error: number) => {
    if (error <= TOLERANCE.kkt) return;
    throw new NumericalError(
      `The clearing failed its own check of ${condition}, by ${error.toExponential(1)}. Please report this, with the scenario.`,
    );
  };

  units.forEach(({ node, source, lowest, highest, slope }, unit) => {
    const price = prices[node] - prices[source];
    const gain = price - offers[unit] - slope * levels[unit];
    require('the units', optimalityError(levels[unit], lowest, highest, gain, 1 + Math.abs(price)));
  });

  const imbalance = injectionsOf(market, levels);
  const throughput = new Float64Array(grid.nodeCount).fill(1);
  // Stationarity in the angles: Σ susceptance·(price at from − price at to + congestion) is 0 at every node.
  const pull = new Float64Array(grid.nodeCount);
  const pullSize = new Float64Array(grid.nodeCount).fill(Number.MIN_VALUE);
  for (let branch = 0; branch < grid.branchCount; branch++) {
    const from = grid.from[branch];
    const to = grid.to[branch];
    const flow = flows[branch];
    const priceSize = 1 + Math.abs(prices[from]) + Math.abs(prices[to]);
    require('the lines', optimalityError(
      flow,
      grid.minFlow[branch],
      grid.maxFlow[branch],
      congestion[branch],
      priceSize,
    ));
    imbalance[from] -= flow;
    imbalance[to] += flow;
    throughput[from] += Math.abs(flow);
    throughput[to] += Math.abs(flow);
    const force = grid.susceptance[branch] * (prices[from] - prices[to] + congestion[branch]);
    pull[from] += force;
    pull[to] -= force;
    pullSize[from] += Math.abs(grid.susceptance[branch]) * priceSize;
    pullSize[to] += Math.abs(grid.susceptance[branch]) * priceSize;
  }
  for (let node = 0; node < grid.nodeCount; node++) {
    require('the balances', Math.abs(imbalance[node]) / throughput[node]);
    require('the prices', Math.abs(pull[node]) / pullSize[node]);
  }
}
