import { isInService, type BusResult, type ClearedMarket, type Generator } from '@stackelgrid/model';
import type { Market } from '../network/market.ts';
import type { Dispatch } from './dispatcher.ts';

export function productionCost({ costIntercept, costSlope = 0, fixedCost = 0 }: Generator, output: number): number {
  return (costIntercept + 0.5 * costSlope * output) * output + fixedCost;
}

/** Adding 0 turns −0 into 0, which JSON and people expect. */
const plain = (value: number) => value + 0;

/** Each island's energy price is the mean of its prices, weighted by what is consumed; unweighted if nothing is. */
function busResults({ scenario, grid, dollars }: Market, prices: Float64Array, consumed: Float64Array): BusResult[] {
  const islandTotal = new Float64Array(grid.islandCount);
  for (const node of grid.nodeOfBus) islandTotal[grid.islandOf[node]] += consumed[node];
  const weights = new Float64Array(grid.islandCount);
  // Sums are taken against the reference node's price, so that equal prices give exactly no congestion.
  const excess = new Float64Array(grid.islandCount);
  const referencePrice = (island: number) => prices[grid.nodeCount - grid.islandCount + island];
  for (const node of grid.nodeOfBus) {
    const island = grid.islandOf[node];
    const weight = islandTotal[island] > 0 ? consumed[node] : 1;
    weights[island] += weight;
    excess[island] += weight * (prices[node] - referencePrice(island));
  }
  return scenario.buses.map(({ id }, bus) => {
    const island = grid.islandOf[grid.nodeOfBus[bus]];
    const price = plain(dollars * prices[grid.nodeOfBus[bus]]);
    const energyPrice = plain(dollars * (referencePrice(island) + excess[island] / weights[island]));
    return { id, price, energyPrice, congestionPrice: price - energyPrice };
  });
}

/** A dispatch in the scenario's terms, with its accounts. */
export function reportDispatch(
  market: Market,
  dispatch: Dispatch,
  flows: Float64Array,
): Omit<ClearedMarket, 'warnings' | 'seconds'> {
  const { scenario, grid, units, megawatts, dollars } = market;
  const { levels, prices, congestion } = dispatch;
  const generators = scenario.generators.map(({ id }) => ({ id, output: 0, profit: 0 }));
  const demands = scenario.demands.map(({ id, quantity = 0 }) => ({ id, quantity, shed: 0 }));
  const lines = scenario.lines.map(({ id }) => ({ id, flow: 0, shadowPrice: 0 }));

  grid.lineOf.forEach((line, branch) => {
    if (line < 0) return;
    lines[line].flow = plain(megawatts * flows[branch]);
    lines[line].shadowPrice = dollars * Math.abs(congestion[branch]);
  });
  units.forEach(({ kind, element, node, source, lowest, highest }, unit) => {
    const power = plain(megawatts * levels[unit]);
    if (kind === 'generator') generators[element].output = power;
    else if (kind === 'demand') demands[element].quantity = plain(-power);
    else if (kind === 'shedding')
      Object.assign(demands[element], { shed: power, quantity: demands[element].quantity - power });
    else {
      const binds = levels[unit] === lowest || levels[unit] === highest;
      Object.assign(lines[element], {
        flow: power,
        shadowPrice: binds ? dollars * Math.abs(prices[node] - prices[source]) : 0,
      });
    }
  });

  const firms = new Map(scenario.firms.map(({ id }) => [id, { id, output: 0, profit: 0 }]));
  let cost = 0;
  let revenue = 0;
  scenario.generators.forEach((generator, index) => {
    if (!isInService(generator)) return;
    const result = generators[index];
    const ownCost = productionCost(generator, result.output);
    const ownRevenue = dollars * prices[grid.nodeOf(generator.bus)] * result.output;
    result.profit = plain(ownRevenue - ownCost);
    cost += ownCost;
    revenue += ownRevenue;
    const firm = generator.firm === undefined ? undefined : firms.get(generator.firm);
    if (!firm) return;
    firm.output += result.output;
    firm.profit += result.profit;
  });

  const consumed = new Float64Array(grid.nodeCount);
  let value = 0;
  let payments = 0;
  scenario.demands.forEach(({ bus, priceIntercept, priceSlope = 0 }, index) => {
    const { quantity } = demands[index];
    const node = grid.nodeOf(bus);
    consumed[node] += Math.max(0, quantity);
    value += ((priceIntercept ?? scenario.priceCap ?? 0) - 0.5 * priceSlope * quantity) * Math.max(0, quantity);
    payments += dollars * prices[node] * quantity;
  });

  return {
    status: 'optimal',
    cost,
    consumerSurplus: value - payments,
    producerSurplus: revenue - cost,
    congestionRent: payments - revenue,
    welfare: value - cost,
    buses: busResults(market, prices, consumed),
    generators,
    demands,
    lines,
    firms: [...firms.values()],
  };
}
