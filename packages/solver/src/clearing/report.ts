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
  const { nodeOfBus, islandOf, islandCount, nodeCount } = grid;
  const referencePrices = prices.subarray(nodeCount - islandCount, nodeCount);
  // Sums are taken against the reference node's price, so that equal prices give exactly no congestion.
  const sums = Array.from(referencePrices, () => ({ consumed: 0, weighted: 0, buses: 0, unweighted: 0 }));
  for (let bus = 0; bus < nodeOfBus.length; bus++) {
    const node = nodeOfBus[bus];
    const sum = sums[islandOf[node]];
    const excess = prices[node] - referencePrices[islandOf[node]];
    sum.consumed += consumed[node];
    sum.weighted += consumed[node] * excess;
    sum.buses++;
    sum.unweighted += excess;
  }
  const energyPrices = sums.map((sum, island) => {
    const excess = sum.consumed > 0 ? sum.weighted / sum.consumed : sum.unweighted / sum.buses;
    return plain(dollars * (referencePrices[island] + excess));
  });
  return scenario.buses.map(({ id }, bus) => {
    const price = plain(dollars * prices[nodeOfBus[bus]]);
    const energyPrice = energyPrices[islandOf[nodeOfBus[bus]]];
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
