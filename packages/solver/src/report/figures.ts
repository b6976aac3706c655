import { CHARGE, DEMAND, DISCHARGE, ENERGY, FLOW, OUTPUT, SHED, TRANSFER, type Grid } from '@stackelgrid/market';
import { isInService, type Bus, type Generator } from '@stackelgrid/model';
import type { ClearedPeriod } from './cleared-period.ts';

export function productionCost({ costIntercept, costSlope = 0, fixedCost = 0 }: Generator, output: number): number {
  return (costIntercept + 0.5 * costSlope * output) * output + fixedCost;
}

/** The zones in the order of their first buses, and each bus's zone, or −1. */
export interface Zoning {
  ids: string[];
  zoneOf: Int32Array;
}

export function zoningOf(buses: readonly Bus[]): Zoning {
  const places = new Map<string, number>();
  const zoneOf = new Int32Array(buses.length).fill(-1);
  buses.forEach(({ zone }, bus) => {
    if (zone === undefined) return;
    if (!places.has(zone)) places.set(zone, places.size);
    zoneOf[bus] = places.get(zone) ?? -1;
  });
  return { ids: [...places.keys()], zoneOf };
}

/** Each island's energy price is the mean of its prices, weighted by what is consumed; unweighted if nothing is. */
function energyPricesOf({ nodeOfBus, islandOf, islandCount }: Grid, prices: Float64Array, consumed: Float64Array) {
  // Sums are taken against one of the island's prices, so that equal prices give exactly no congestion.
  const sums = Array.from({ length: islandCount }, () => ({
    base: 0,
    consumed: 0,
    weighted: 0,
    buses: 0,
    unweighted: 0,
  }));
  for (let bus = 0; bus < prices.length; bus++) {
    const sum = sums[islandOf[nodeOfBus[bus]]];
    if (sum.buses++ === 0) sum.base = prices[bus];
    sum.consumed += consumed[bus];
    sum.weighted += consumed[bus] * (prices[bus] - sum.base);
    sum.unweighted += prices[bus] - sum.base;
  }
  const means = sums.map(
    (sum) => sum.base + (sum.consumed > 0 ? sum.weighted / sum.consumed : sum.unweighted / sum.buses),
  );
  const energyPrices = new Float64Array(prices.length);
  for (let bus = 0; bus < prices.length; bus++) energyPrices[bus] = means[islandOf[nodeOfBus[bus]]];
  return energyPrices;
}

function supplyFigures(period: ClearedPeriod) {
  const { generators, storage = [] } = period.snapshot;
  const [output, charge, discharge, energy] = [OUTPUT, CHARGE, DISCHARGE, ENERGY].map((kind) => period.of(kind).levels);
  const [generatorProfit, storeProfit] = [new Float64Array(generators.length), new Float64Array(storage.length)];
  const generated = new Float64Array(period.prices.length);
  let [cost, revenue] = [0, 0];
  const settle = (bus: number, power: number, ownCost: number) => {
    cost += ownCost;
    revenue += period.prices[bus] * power;
    return period.prices[bus] * power - ownCost;
  };
  generators.forEach((generator, index) => {
    if (!isInService(generator)) return;
    const bus = period.busOf(generator.bus);
    generated[bus] += output[index];
    generatorProfit[index] = settle(bus, output[index], productionCost(generator, output[index]));
  });
  storage.forEach(({ bus, dischargeCost = 0 }, index) => {
    storeProfit[index] = settle(period.busOf(bus), discharge[index] - charge[index], dischargeCost * discharge[index]);
  });
  return { cost, revenue, generated, lists: { output, generatorProfit, charge, discharge, energy, storeProfit } };
}

function demandFigures(period: ClearedPeriod) {
  const { demands, priceCap = 0 } = period.snapshot;
  const [bought, shed] = [period.of(DEMAND).levels, period.of(SHED).levels];
  const quantity = new Float64Array(demands.length);
  const [served, consumed] = [new Float64Array(period.prices.length), new Float64Array(period.prices.length)];
  let [value, payments] = [0, 0];
  demands.forEach((demand, index) => {
    const { priceIntercept = priceCap, priceSlope = 0 } = demand;
    const power = (quantity[index] = demand.quantity === undefined ? bought[index] : demand.quantity - shed[index]);
    const bus = period.busOf(demand.bus);
    served[bus] += power;
    consumed[bus] += Math.max(0, power);
    value += (priceIntercept - 0.5 * priceSlope * power) * Math.max(0, power);
    payments += period.prices[bus] * power;
  });
  return { value, payments, served, consumed, lists: { quantity, shed } };
}

function payoffsOf({ program, solution, index, hours, snapshot }: ClearedPeriod): Float64Array {
  const payoffs = new Float64Array(snapshot.contracts?.length ?? 0);
  for (const { contract, constant, terms } of program.positions[index]) {
    payoffs[contract] = terms.reduce((sum, [row, weight]) => sum + weight * solution.duals[row], constant) / hours;
  }
  return payoffs;
}

export const ACCOUNTS = ['cost', 'consumerSurplus', 'producerSurplus', 'congestionRent', 'welfare'] as const;

/** All that a result says of one period, each as a list by element. Money is in $ for each hour. */
export function figuresOf(period: ClearedPeriod, { ids, zoneOf }: Zoning) {
  const { prices } = period;
  const [supply, demand] = [supplyFigures(period), demandFigures(period)];
  const [lines, interfaces] = [period.of(FLOW), period.of(TRANSFER)];
  const carriage = period.snapshot.lines.reduce(
    (sum, { flowCost = 0 }, line) => sum + flowCost * lines.levels[line],
    0,
  );
  const accounts = {
    cost: supply.cost + carriage,
    consumerSurplus: demand.value - demand.payments,
    producerSurplus: supply.revenue - supply.cost,
    congestionRent: demand.payments - supply.revenue - carriage,
    welfare: demand.value - supply.cost - carriage,
  };
  const byZone = (figureAt: (bus: number) => number) => {
    const sums = new Float64Array(ids.length);
    if (ids.length > 0) zoneOf.forEach((zone, bus) => zone >= 0 && (sums[zone] += figureAt(bus)));
    return sums;
  };
  return {
    accounts: Float64Array.from(ACCOUNTS, (name) => accounts[name]),
    price: prices,
    energyPrice: energyPricesOf(period.program.layout.grid, prices, demand.consumed),
    ...supply.lists,
    ...demand.lists,
    flow: lines.levels,
    lineShadowPrice: lines.shadowPrices,
    transfer: interfaces.levels,
    interfaceShadowPrice: interfaces.shadowPrices,
    payoff: payoffsOf(period),
    zoneDemand: byZone((bus) => demand.served[bus]),
    zoneOutput: byZone((bus) => supply.generated[bus]),
    zoneConsumed: byZone((bus) => demand.consumed[bus]),
    zonePaid: byZone((bus) => demand.consumed[bus] * prices[bus]),
    zoneBuses: byZone(() => 1),
    zonePriceSum: byZone((bus) => prices[bus]),
  };
}

export type Figures = ReturnType<typeof figuresOf>;

/** From one period's figures, or from their sums. */
export function zonePrice({ zoneConsumed, zonePaid, zoneBuses, zonePriceSum }: Figures, zone: number): number {
  return zoneConsumed[zone] > 0 ? zonePaid[zone] / zoneConsumed[zone] : zonePriceSum[zone] / zoneBuses[zone];
}
