import type { Market } from '../network/market.ts';
import { ActiveSetSolver } from '../numerics/active-set.ts';
import { seededRandom } from '../numerics/random.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Dispatch, Dispatcher } from './dispatcher.ts';
import { KktProgram } from './kkt-program.ts';

/** The weight of an island's price against a branch's in the choice of prices. */
const ISLAND_WEIGHT = 1e-3;

/** By index. `'unknown'` where the network is too ill-conditioned to tell. */
export type OpenBuses = number[] | 'unknown';

function isAt(value: number, limit: number): boolean {
  return Math.abs(value - limit) <= 2 * TOLERANCE.feasibility;
}

/** Prices can be open only where something sits on a limit that the active set does not hold it to. */
function isDegenerate({ market: { grid }, program, solver }: Dispatcher, flows: Float64Array): boolean {
  const { basis } = solver;
  for (let variable = 0; variable < program.firstFlow; variable++) {
    const value = basis.value(variable);
    if (basis.free[variable] && (isAt(value, program.lower[variable]) || isAt(value, program.upper[variable])))
      return true;
  }
  const held = new Set(program.branches.filter((_, k) => !basis.free[program.firstFlow + k]));
  return flows.some(
    (flow, branch) => (isAt(flow, grid.minFlow[branch]) || isAt(flow, grid.maxFlow[branch])) && !held.has(branch),
  );
}

/** The KKT conditions with the dispatch given. What remains is the set of prices; its objective is their weighted squares. */
function priceProgram(market: Market, { offers, levels }: Dispatch, flows: Float64Array): KktProgram {
  const { grid } = market;
  const units = market.units.map((unit, index) => ({ ...unit, offer: offers[index] }));
  const program = new KktProgram({ ...market, units }, [], false);
  const { lower, upper, hessian } = program;
  const weigh = (variable: number, weight: number) => {
    hessian[variable] = weight;
    program.curved.push(variable);
  };
  units.forEach(({ lowest, highest }, unit) => {
    lower[unit] = upper[unit] = levels[unit];
    if (highest < Infinity && !isAt(levels[unit], highest)) upper[program.upOf[unit]] = 0;
    if (lowest > -Infinity && !isAt(levels[unit], lowest)) upper[program.downOf[unit]] = 0;
  });
  for (let price = program.firstIsland; price < program.firstBranch; price += 2) {
    weigh(price, ISLAND_WEIGHT);
    [lower[price + 1], upper[price + 1]] = [-Infinity, Infinity];
  }
  flows.forEach((flow, branch) => {
    [grid.maxFlow[branch], grid.minFlow[branch]].forEach((limit, side) => {
      if (!isAt(flow, limit)) return;
      const variable = program.watch(branch);
      [lower[variable], upper[variable], upper[variable + 1 + side]] = [-Infinity, Infinity, Infinity];
      weigh(variable + 1 + side, 1);
    });
  });
  program.cost.fill(0);
  return program;
}

/**
 * Where several sets of prices support a dispatch, picks one by a fixed rule, and finds the buses whose price
 * could be another: pulling the prices one way and then the opposite way, in a random pattern, moves exactly those.
 */
export function settlePrices(
  dispatcher: Dispatcher,
  dispatch: Dispatch,
  flows: Float64Array,
): { dispatch: Dispatch; openBuses: OpenBuses } {
  if (!isDegenerate(dispatcher, flows)) return { dispatch, openBuses: [] };
  const { grid } = dispatcher.market;
  const program = priceProgram(dispatcher.market, dispatch, flows);
  const solver = new ActiveSetSolver(program);
  const held = Array.from(program.solvesValue.subarray(0, program.size), (solved): number | undefined =>
    solved ? undefined : 0,
  );
  dispatch.levels.forEach((level, unit) => {
    held[unit] = level;
    const down = program.downOf[unit];
    if (down >= 0 && program.upper[down] > 0) [held[program.firstRentOf(unit)], held[down]] = [0, undefined];
  });
  solver.basis.reset((variable) => held[variable]);
  const solve = () => (solver.solve() === 'optimal' ? program.pricesIn(solver.basis) : undefined);
  const settled = solve();
  if (!settled) return { dispatch, openBuses: 'unknown' };

  const random = seededRandom(1);
  const priced = program.curved.filter((variable) => variable >= program.firstIsland);
  const pulls = priced.map((variable) => ({ variable, centre: solver.basis.value(variable), pull: 1 + random() }));
  const moved = [1, -1].map((sign) => {
    for (const { variable, centre, pull } of pulls)
      program.cost[variable] = -program.hessian[variable] * (centre + sign * pull);
    return solve()?.prices;
  });
  const isOpen = (node: number) =>
    moved.some((prices) => prices && Math.abs(prices[node] - settled.prices[node]) > TOLERANCE.kkt);
  const openBuses = Array.from(grid.nodeOfBus.keys()).filter((bus) => isOpen(grid.nodeOfBus[bus]));
  return { dispatch: { ...dispatch, ...settled }, openBuses: moved.includes(undefined) ? 'unknown' : openBuses };
}
