import type { Grid } from '@stackelgrid/market';
import { seededRandom } from '@stackelgrid/market/algebra';
import type { Market } from '../network/market.ts';
import { ActiveSetSolver } from '../numerics/active-set.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Dispatch, Dispatcher } from './dispatcher.ts';
import { KktProgram } from './kkt-program.ts';

/** The weight of an island's price against a branch's in the choice of prices. */
const ISLAND_WEIGHT = 1e-3;
/** Each round leaves about `ISLAND_WEIGHT` of the error before it. */
const MOST_ROUNDS = 6;

function isAt(value: number, limit: number): boolean {
  return Math.abs(value - limit) <= 2 * TOLERANCE.feasibility;
}

/** The limits that the flows are at, as `2·branch` for the highest and one more for the lowest. */
function reachedLimits({ branchCount, minFlow, maxFlow }: Grid, flows: Float64Array): number[] {
  const reached: number[] = [];
  for (let branch = 0; branch < branchCount; branch++) {
    if (isAt(flows[branch], maxFlow[branch])) reached.push(2 * branch);
    if (isAt(flows[branch], minFlow[branch])) reached.push(2 * branch + 1);
  }
  return reached;
}

/** Prices can be open only where something sits on a limit that the active set does not hold it to. */
function isDegenerate({ program, solver: { basis } }: Dispatcher, reached: readonly number[]): boolean {
  for (let variable = 0; variable < program.firstFlow; variable++) {
    const value = basis.value(variable);
    if (basis.free[variable] && (isAt(value, program.lower[variable]) || isAt(value, program.upper[variable])))
      return true;
  }
  const held = new Set(program.branches.filter((_, k) => !basis.free[program.firstFlow + k]));
  return reached.some((limit) => !held.has(limit >> 1));
}

/** The KKT conditions with the dispatch given. What remains is the set of prices; its objective is their weighted squares. */
function priceProgram(market: Market, { offers, levels }: Dispatch, reached: readonly number[]): KktProgram {
  const units = market.units.map((unit, index) =>
    unit.offer === offers[index] ? unit : { ...unit, offer: offers[index] },
  );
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
  for (const limit of reached) {
    const flow = program.watch(limit >> 1);
    const multiplier = flow + 1 + (limit & 1);
    [lower[flow], upper[flow], upper[multiplier]] = [-Infinity, Infinity, Infinity];
    weigh(multiplier, 1);
  }
  program.cost.fill(0);
  return program;
}

/**
 * The prices with the least congestion, and of those, the nearest to 0. The islands' weights pull their prices towards 0
 * at the cost of a little congestion, so each further round pulls them only towards where they are.
 */
function leastCongestion(program: KktProgram, solver: ActiveSetSolver) {
  for (let round = 0, moved = Infinity; round < MOST_ROUNDS && moved > TOLERANCE.feasibility; round++) {
    if (solver.solve() !== 'optimal') return undefined;
    moved = 0;
    for (let price = program.firstIsland; price < program.firstBranch; price += 2) {
      const centre = solver.basis.value(price);
      moved = Math.max(moved, Math.abs(centre + program.cost[price] / ISLAND_WEIGHT));
      program.cost[price] = -ISLAND_WEIGHT * centre;
    }
  }
  return program.pricesIn(solver.basis);
}

/**
 * Where several sets of prices support a dispatch, picks one by a fixed rule, and finds the buses whose price
 * could be another: pulling the prices one way and then the opposite way, in a random pattern, moves exactly those.
 * `undefined` if it is stopped, or the network is too ill-conditioned to tell.
 */
export function settlePrices(
  dispatcher: Dispatcher,
  dispatch: Dispatch,
  flows: Float64Array,
): { dispatch: Dispatch; openBuses: number[] } | undefined {
  const { grid } = dispatcher.market;
  const reached = reachedLimits(grid, flows);
  if (!isDegenerate(dispatcher, reached)) return { dispatch, openBuses: [] };
  const program = priceProgram(dispatcher.market, dispatch, reached);
  const solver = new ActiveSetSolver(program);
  solver.shouldStop = dispatcher.solver.shouldStop;
  const held = Array.from(program.solvesValue.subarray(0, program.size), (solved): number | undefined =>
    solved ? undefined : 0,
  );
  dispatch.levels.forEach((level, unit) => {
    held[unit] = level;
    const down = program.downOf[unit];
    if (down >= 0 && program.upper[down] > 0) [held[program.firstRentOf(unit)], held[down]] = [0, undefined];
  });
  solver.basis.reset((variable) => held[variable]);
  const settled = leastCongestion(program, solver);
  if (!settled) return undefined;

  const random = seededRandom(1);
  const priced = program.curved.filter((variable) => variable >= program.firstIsland);
  const pulls = priced.map((variable) => ({ variable, centre: solver.basis.value(variable), pull: 1 + random() }));
  const [raised, lowered] = [1, -1].map((sign) => {
    for (const { variable, centre, pull } of pulls)
      program.cost[variable] = -program.hessian[variable] * (centre + sign * pull);
    return solver.solve() === 'optimal' ? program.pricesIn(solver.basis).prices : undefined;
  });
  if (!raised || !lowered) return undefined;
  const openBuses: number[] = [];
  grid.nodeOfBus.forEach((node, bus) => {
    const price = settled.prices[node];
    if (Math.max(Math.abs(raised[node] - price), Math.abs(lowered[node] - price)) > TOLERANCE.kkt) openBuses.push(bus);
  });
  return { dispatch: { ...dispatch, ...settled }, openBuses };
}
