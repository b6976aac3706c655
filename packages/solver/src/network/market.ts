import { BALANCE, buildProgram, Grid, Layout, OUTPUT, VOLTAGE_LAW, type MarketProgram } from '@stackelgrid/market';
import { typicalSize } from '@stackelgrid/market/algebra';
import type { Scenario, Snapshot } from '@stackelgrid/model';
import { nearestPowerOfTwo } from '../interior/reduction.ts';
import type { Poll } from '../sparse/graph.ts';

/**
 * Anything whose level the operator chooses: it injects `level` at `node` and takes it from `source`, within
 * [lowest, highest], at the offered cost `offer·level + slope·level²/2`. A demand's level is minus its quantity.
 */
export interface Unit {
  /** The column of the market's program that is `sign` times its level. */
  column: number;
  sign: number;
  node: number;
  /** `grid.nodeCount`, which is connected nowhere and has the price 0, for all but links. */
  source: number;
  lowest: number;
  highest: number;
  offer: number;
  slope: number;
}

/**
 * A one-hour program with its AC network folded into `grid`, which is the fast form for the clearing and the global
 * search. Powers are in units of `megawatts`, and prices in units of `dollars` per MWh.
 */
export interface Market {
  scenario: Scenario;
  program: MarketProgram;
  grid: Grid;
  units: readonly Unit[];
  /** Fixed demand at each node. */
  load: Float64Array;
  megawatts: number;
  dollars: number;
}

/** Powers of two, so that scaling rounds nothing. */
export function scalesOf({ generators, demands, priceCap }: Snapshot) {
  const capacity = typicalSize(
    generators.map(({ maxOutput }) => maxOutput ?? 0),
    Infinity,
  );
  const sizes = demands.map(({ quantity, maxQuantity, priceIntercept = 0, priceSlope = 0 }) =>
    Math.abs(quantity ?? Math.min(maxQuantity ?? Infinity, priceIntercept / priceSlope)),
  );
  // A capacity far above all demand stands for "no limit", and says nothing of the market's size.
  const demand = sizes.reduce((sum, size) => (Number.isFinite(size) ? sum + size : sum), 0);
  const megawatts = typicalSize([Math.min(capacity, demand || Infinity)]);
  const costs = generators.map(({ costIntercept, costSlope = 0 }) => Math.abs(costIntercept) + costSlope * megawatts);
  const values = demands.map(({ priceIntercept = priceCap ?? 0 }) => priceIntercept);
  // The dearer units set the prices, however many others cost next to nothing.
  const dollars =
    Math.max(typicalSize(costs, 0, 0.75), 1e-2 * typicalSize(costs, 0, 0.99), 1e-4 * typicalSize(values, 0)) || 1;
  return { megawatts: nearestPowerOfTwo(megawatts), dollars: nearestPowerOfTwo(dollars) };
}

/** Whether `Market` can stand for a program: one period of balances and the voltage law, with no losses. */
export function isFoldable({ scenario, hours, rowLabels }: MarketProgram): boolean {
  const isLossless = scenario.lines.every(({ efficiency = 1 }) => efficiency === 1);
  return hours.length === 1 && isLossless && rowLabels.kinds.every((kind) => kind === BALANCE || kind === VOLTAGE_LAW);
}

/** The units mean nothing unless the market's program `isFoldable`. */
export function buildMarket(scenario: Scenario, poll?: Poll): Market {
  const { megawatts, dollars } = scalesOf(scenario);
  const grid = new Grid(scenario, megawatts, poll);
  const program = buildProgram(new Layout(scenario, grid));
  const { lower, upper, cost, slope, starts, rows, coefficients, columnLabels } = program;
  const busCount = scenario.buses.length;
  const load = new Float64Array(grid.nodeCount);
  // The first rows are the buses' balances, and a column's first entries are in them.
  for (let bus = 0; bus < busCount; bus++) load[grid.nodeOfBus[bus]] = program.rightSide[bus] / megawatts;
  const links = new Set(grid.links);
  const units: Unit[] = [];
  for (let column = 0; column < lower.length; column++) {
    const at = starts[column];
    if (at === starts[column + 1] || rows[at] >= busCount) continue;
    const isLine = columnLabels.kindOf(column).list === 'lines';
    if (isLine && !links.has(columnLabels.elements[column])) continue;
    const sign = Math.sign(coefficients[at]);
    units.push({
      column,
      sign,
      node: grid.nodeOfBus[rows[at]],
      source: isLine ? grid.nodeOfBus[rows[at + 1]] : grid.nodeCount,
      lowest: (sign > 0 ? lower[column] : -upper[column]) / megawatts,
      highest: (sign > 0 ? upper[column] : 0 - lower[column]) / megawatts,
      offer: (sign * cost[column]) / dollars,
      slope: (slope[column] * megawatts) / dollars,
    });
  }
  return { scenario, program, grid, units, load, megawatts, dollars };
}

/** The unit of each generator in service, by the generator's id. */
export function generatorUnits({ scenario, program: { columnLabels }, units }: Market): Map<string, number> {
  const unitOf = new Map<string, number>();
  units.forEach(({ column }, unit) => {
    if (columnLabels.kindOf(column) === OUTPUT) unitOf.set(scenario.generators[columnLabels.elements[column]].id, unit);
  });
  return unitOf;
}

/** Net injection at each node, and a last entry for what is connected nowhere. */
export function injectionsOf({ units, load }: Market, levels: Float64Array): Float64Array {
  const injections = new Float64Array(load.length + 1);
  for (let node = 0; node < load.length; node++) injections[node] = -load[node];
  units.forEach(({ node, source }, unit) => {
    injections[node] += levels[unit];
    injections[source] -= levels[unit];
  });
  return injections;
}
