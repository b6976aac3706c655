import { Grid } from '@stackelgrid/market';
import { typicalSize } from '@stackelgrid/market/algebra';
import { flowLimits, isInService, type Scenario } from '@stackelgrid/model';

/**
 * Anything whose level the operator chooses: it injects `level` at `node` and takes it from `source`, within
 * [lowest, highest], at the offered cost `offer·level + slope·level²/2`. A demand's level is minus its quantity.
 */
export interface Unit {
  kind: 'generator' | 'demand' | 'shedding' | 'link';
  /** Its index among the scenario's generators, demands or lines. */
  element: number;
  node: number;
  /** `grid.nodeCount`, which is connected nowhere and has the price 0, for all but links. */
  source: number;
  lowest: number;
  highest: number;
  offer: number;
  slope: number;
}

/** A scenario as the solvers see it. Powers are in units of `megawatts`, and prices in units of `dollars` per MWh. */
export interface Market {
  scenario: Scenario;
  grid: Grid;
  units: readonly Unit[];
  /** Fixed demand at each node. */
  load: Float64Array;
  megawatts: number;
  dollars: number;
}

/** Powers of two, so that scaling rounds nothing. */
function scalesOf({ generators, demands, priceCap }: Scenario) {
  const nearestPowerOfTwo = (value: number) => 2 ** Math.round(Math.log2(value));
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

export function buildMarket(scenario: Scenario): Market {
  const { megawatts, dollars } = scalesOf(scenario);
  const grid = new Grid(scenario, megawatts);
  const units: Unit[] = [];
  const load = new Float64Array(grid.nodeCount);
  const add = (kind: Unit['kind'], element: number, bus: string, range: number[], offer: number, slope = 0) => {
    const source = kind === 'link' ? grid.nodeOf(scenario.lines[element].from) : grid.nodeCount;
    units.push({
      kind,
      element,
      node: grid.nodeOf(bus),
      source,
      lowest: range[0] / megawatts,
      highest: range[1] / megawatts,
      offer: offer / dollars,
      slope: (slope * megawatts) / dollars,
    });
  };

  scenario.generators.forEach((generator, index) => {
    if (!isInService(generator)) return;
    const range = [generator.minOutput ?? 0, generator.maxOutput ?? Infinity];
    add('generator', index, generator.bus, range, generator.bid ?? generator.costIntercept, generator.costSlope);
  });
  scenario.demands.forEach(({ bus, quantity, priceIntercept = 0, priceSlope, maxQuantity = Infinity }, index) => {
    if (quantity === undefined) return add('demand', index, bus, [-maxQuantity, 0], priceIntercept, priceSlope);
    load[grid.nodeOf(bus)] += quantity / megawatts;
    if (scenario.priceCap !== undefined && quantity > 0) add('shedding', index, bus, [0, quantity], scenario.priceCap);
  });
  for (const index of grid.links) {
    const { minFlow, maxFlow } = flowLimits(scenario.lines[index]);
    add('link', index, scenario.lines[index].to, [minFlow, maxFlow], 0);
  }
  return { scenario, grid, units, load, megawatts, dollars };
}
