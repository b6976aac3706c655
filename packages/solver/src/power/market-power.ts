import {
  consumption,
  type ClearedMarket,
  type Comparison,
  type FirmPower,
  type GeneratorPower,
  type MarketPower,
  type Scenario,
} from '@stackelgrid/model';
import { capacityOf, concentration, residualSupplyIndices } from './structure.ts';

/** Outputs and prices below this share of the largest are rounding. */
const ROUNDING = 1e-8;

function compare(competitive: number, strategic: number): Comparison {
  return { competitive, strategic, change: strategic - competitive };
}

function noiseIn(values: number[]): number {
  return ROUNDING * values.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-3);
}

const priceNoise = ({ buses }: ClearedMarket) => noiseIn(buses.map(({ price }) => price));

function generatorPower(scenario: Scenario, competitive: ClearedMarket, strategic: ClearedMarket): GeneratorPower[] {
  const prices = new Map(strategic.buses.map(({ id, price }) => [id, price]));
  const [leastPrice, leastOutput] = [priceNoise(strategic), noiseIn(strategic.generators.map(({ output }) => output))];
  return scenario.generators.map(({ id, bus, costIntercept, costSlope = 0 }, index) => {
    const { output } = strategic.generators[index];
    const price = prices.get(bus) ?? 0;
    const markup = price - costIntercept - costSlope * output;
    return {
      id,
      withheld: competitive.generators[index].output - output,
      lernerIndex: output > leastOutput && price > leastPrice ? markup / price : null,
    };
  });
}

/** Shadow prices need not be unique, so the flow, not the price, says whether a line was at this limit before. */
function newlyCongestedLines(competitive: ClearedMarket, strategic: ClearedMarket): string[] {
  const [leastPrice, leastFlow] = [priceNoise(strategic), noiseIn(strategic.lines.map(({ flow }) => flow))];
  return strategic.lines
    .filter(
      ({ shadowPrice, flow }, i) => shadowPrice > leastPrice && Math.abs(flow - competitive.lines[i].flow) > leastFlow,
    )
    .map(({ id }) => id);
}

function structure(scenario: Scenario, competitive: ClearedMarket, strategic: ClearedMarket) {
  const byCapacity = concentration(scenario, scenario.generators.map(capacityOf));
  const byOutput = concentration(
    scenario,
    strategic.generators.map(({ output }) => Math.max(0, output)),
  );
  const indices = residualSupplyIndices(scenario, competitive);
  const firms = strategic.firms.map(({ id, profit }, index): FirmPower => {
    const capacity = byCapacity.amountOf(id);
    return {
      id,
      profitChange: profit - competitive.firms[index].profit,
      capacity: capacity < Infinity ? capacity : null,
      capacityShare: byCapacity.shareOf(id),
      outputShare: byOutput.shareOf(id),
      residualSupplyIndex: indices.get(id) ?? null,
      pivotal: (indices.get(id) ?? Infinity) < 1 - ROUNDING,
    };
  });
  return { hhiByCapacity: byCapacity.hhi, hhiByOutput: byOutput.hhi, firms };
}

/** Both clearings are of `scenario`, at different bids. */
export function marketPower(scenario: Scenario, competitive: ClearedMarket, strategic: ClearedMarket): MarketPower {
  const [before, after] = [consumption(competitive), consumption(strategic)];
  return {
    meanPrice:
      before.meanPrice === null || after.meanPrice === null ? null : compare(before.meanPrice, after.meanPrice),
    demand: compare(before.demand, after.demand),
    consumerPayment: compare(before.consumerPayment, after.consumerPayment),
    consumerSurplus: compare(competitive.consumerSurplus, strategic.consumerSurplus),
    producerSurplus: compare(competitive.producerSurplus, strategic.producerSurplus),
    congestionRent: compare(competitive.congestionRent, strategic.congestionRent),
    welfareLoss: competitive.welfare - strategic.welfare,
    ...structure(scenario, competitive, strategic),
    newlyCongestedLines: newlyCongestedLines(competitive, strategic),
    buses: strategic.buses.map(({ id, price }, index) => ({ id, priceChange: price - competitive.buses[index].price })),
    generators: generatorPower(scenario, competitive, strategic),
  };
}
