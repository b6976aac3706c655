import { listOf, plantsOf, type ClearedMarket, type Scenario } from '@stackelgrid/model';
import { ACCOUNTS, zonePrice, type Figures, type Zoning } from './figures.ts';

type Summary = Omit<ClearedMarket, 'status' | 'warnings' | 'seconds' | 'constraints' | 'priceTraces' | 'timelines'>;

/** A result's figures from their sums, weighted by hours and probability: totals of money, and means of the rest. */
export function summaryOf(scenario: Scenario, zoning: Zoning, sums: Figures, hours: number): Summary {
  const [cost, consumerSurplus, producerSurplus, congestionRent, welfare] = ACCOUNTS.map((_, k) => sums.accounts[k]);
  const generators = scenario.generators.map(({ id }, k) => ({
    id,
    output: sums.output[k] / hours,
    profit: sums.generatorProfit[k],
  }));
  const storage = listOf(scenario, 'storage').map(({ id }, k) => ({
    id,
    charge: sums.charge[k] / hours,
    discharge: sums.discharge[k] / hours,
    profit: sums.storeProfit[k],
  }));

  const firms = new Map(scenario.firms.map(({ id }) => [id, { id, output: 0, profit: 0 }]));
  const credit = (owner: string | undefined, profit: number, output = 0) => {
    const firm = owner === undefined ? undefined : firms.get(owner);
    if (!firm) return;
    firm.output += output;
    firm.profit += profit;
  };
  scenario.generators.forEach(({ firm }, k) => credit(firm, generators[k].profit, generators[k].output));
  scenario.storage?.forEach(({ firm }, k) => credit(firm, storage[k].profit));
  scenario.contracts?.forEach(({ firm }, k) => credit(firm, sums.payoff[k]));

  return {
    hours,
    cost,
    consumerSurplus,
    producerSurplus,
    congestionRent,
    welfare,
    buses: scenario.buses.map(({ id }, k) => {
      const price = sums.price[k] / hours;
      const energyPrice = sums.energyPrice[k] / hours;
      return { id, price, energyPrice, congestionPrice: price - energyPrice };
    }),
    generators,
    demands: scenario.demands.map(({ id }, k) => ({
      id,
      quantity: sums.quantity[k] / hours,
      shed: sums.shed[k] / hours,
    })),
    lines: scenario.lines.map(({ id }, k) => ({
      id,
      flow: sums.flow[k] / hours,
      shadowPrice: sums.lineShadowPrice[k] / hours,
    })),
    firms: [...firms.values()],
    storage,
    plants: plantsOf(scenario.generators).map(({ first: { id }, steps }) => ({
      id,
      output: steps.reduce((sum, step) => sum + generators[step].output, 0),
      profit: steps.reduce((sum, step) => sum + generators[step].profit, 0),
    })),
    zones: zoning.ids.map((id, k) => ({
      id,
      price: zonePrice(sums, k),
      demand: sums.zoneDemand[k] / hours,
      output: sums.zoneOutput[k] / hours,
    })),
    interfaces: listOf(scenario, 'interfaces').map(({ id }, k) => ({
      id,
      flow: sums.transfer[k] / hours,
      shadowPrice: sums.interfaceShadowPrice[k] / hours,
    })),
    contracts: listOf(scenario, 'contracts').map(({ id }, k) => ({ id, payoff: sums.payoff[k] })),
  };
}
