import { seededRandom } from '../numerics/random.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Dispatch, Dispatcher } from './dispatcher.ts';

/** A change of demand this small crosses no kink but the one that the dispatch sits on. */
const NUDGE = 2e-7;
/** A price that such a change moves by more than this has jumped. */
const JUMP = 1e-4;

/** Prices can be open only where a variable that sets them sits on a limit. */
function isDegenerate({ program, solver }: Dispatcher): boolean {
  const { basis } = solver;
  const near = (value: number, limit: number) => Math.abs(value - limit) <= 10 * TOLERANCE.feasibility;
  for (let variable = 0; variable < program.size; variable++) {
    const value = basis.value(variable);
    if (basis.free[variable] && (near(value, program.lower[variable]) || near(value, program.upper[variable])))
      return true;
  }
  return false;
}

/**
 * The buses (by index) whose price could be another, or `undefined` where some are open without limit and it is not
 * known which. A little more and a little less demand, in a random pattern, lead to two ends of the set of prices.
 */
export function busesWithOpenPrices(
  dispatcher: Dispatcher,
  dispatch: Dispatch,
  flows: Float64Array,
): number[] | undefined {
  const { grid, load, units } = dispatcher.market;
  const { branches } = dispatcher.program;
  const isAtLimit = (flow: number, branch: number) =>
    Math.min(flow - grid.minFlow[branch], grid.maxFlow[branch] - flow) <= TOLERANCE.feasibility &&
    !branches.includes(branch);
  if (!isDegenerate(dispatcher) && !flows.some(isAtLimit)) return [];

  const traded = new Uint8Array(grid.islandCount);
  for (const { node, source, lowest, highest } of units) {
    if (lowest === highest) continue;
    traded[grid.islandOf[node]] = 1;
    if (source < grid.nodeCount) traded[grid.islandOf[source]] = 1;
  }
  const open = grid.islandOf.map((island) => 1 - traded[island]);
  const random = seededRandom(1);
  const pattern = new Float64Array(load.length);
  for (const node of grid.nodeOfBus) pattern[node] = open[node] ? 0 : NUDGE * (1 + random());
  // Sloped units move prices in proportion to the whole change of demand.
  const steepest = units.reduce((most, { slope }) => Math.max(most, slope), 0);
  const jump = JUMP + 4 * NUDGE * steepest * Math.sqrt(load.length);
  let endless = false;
  for (const sign of [1, -1]) {
    const nudged = dispatcher.solveWithLoad(load.map((power, node) => power + sign * pattern[node]));
    if (!nudged) endless = true;
    else
      for (const node of grid.nodeOfBus)
        if (Math.abs(nudged.prices[node] - dispatch.prices[node]) > jump) open[node] = 1;
  }
  const buses = Array.from(grid.nodeOfBus.keys()).filter((bus) => open[grid.nodeOfBus[bus]]);
  return endless && buses.length === 0 ? undefined : buses;
}
