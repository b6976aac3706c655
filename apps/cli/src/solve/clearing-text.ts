import {
  consumption,
  flowLimits,
  isInService,
  priceRange,
  type ClearedMarket,
  type Scenario,
} from '@stackelgrid/model';
import { figure, longTable, paragraphs, table } from './text.ts';

/** A list of the scenario beside the same list of a result, which has the same order. */
export function beside<Element, Result>(
  elements: readonly Element[],
  results: readonly Result[],
): (Element & Result)[] {
  return elements.map((element, index) => ({ ...element, ...results[index] }));
}

function headline(scenario: Scenario, clearing: ClearedMarket): string {
  const { lowestPrice, highestPrice } = priceRange(scenario, clearing);
  if (lowestPrice === null) return 'The market clears, but no power is traded.';
  const [lowest, highest] = [figure(lowestPrice), figure(highestPrice)];
  const prices = lowest === highest ? lowest : `prices from ${lowest} to ${highest}`;
  return `The market clears ${figure(consumption(clearing).demand)} MW at ${prices} $/MWh.`;
}

function accounts(clearing: ClearedMarket): string {
  const rows: [string, number][] = [
    ['Consumers pay', consumption(clearing).consumerPayment],
    ['Production cost', clearing.cost],
    ['Consumer surplus', clearing.consumerSurplus],
    ['Producer surplus', clearing.producerSurplus],
    ['Congestion rent', clearing.congestionRent],
    ['Welfare', clearing.welfare],
  ];
  return table(rows, [
    ['Account', ([name]) => name],
    ['$/h', ([, value]) => figure(value)],
  ]);
}

export function lineTable(scenario: Scenario, clearing: ClearedMarket, all: boolean | undefined): string {
  const lines = beside(scenario.lines, clearing.lines).filter(isInService);
  const limit = (value: number) => (Number.isFinite(value) ? figure(value) : 'none');
  return longTable(
    all ? lines : lines.filter(({ shadowPrice }) => shadowPrice > 1e-6),
    [
      [all ? 'Line' : 'Congested line', ({ id }) => id],
      ['From', ({ from }) => from, 'left'],
      ['To', ({ to }) => to, 'left'],
      ['Flow MW', ({ flow }) => figure(flow)],
      ['Min MW', (line) => limit(flowLimits(line).minFlow)],
      ['Max MW', (line) => limit(flowLimits(line).maxFlow)],
      ['Shadow price $/MWh', ({ shadowPrice }) => figure(shadowPrice)],
    ],
    { all, rank: ({ shadowPrice }) => shadowPrice, kept: 'lines with the highest shadow prices' },
  );
}

/** What is served and shed at each bus. */
export function demandByBus(
  { demands }: Scenario,
  clearing: ClearedMarket,
): Map<string, { served: number; shed: number }> {
  const totals = new Map<string, { served: number; shed: number }>();
  for (const { bus, quantity, shed } of beside(demands, clearing.demands)) {
    const total = totals.get(bus) ?? { served: 0, shed: 0 };
    totals.set(bus, { served: total.served + quantity, shed: total.shed + shed });
  }
  return totals;
}

export function clearingText(scenario: Scenario, clearing: ClearedMarket, all: boolean | undefined): string {
  const demand = demandByBus(scenario, clearing);
  const { shed } = consumption(clearing);
  return paragraphs(
    headline(scenario, clearing),
    accounts(clearing),
    longTable(
      clearing.firms,
      [
        ['Firm', ({ id }) => id],
        ['Output MW', ({ output }) => figure(output)],
        ['Profit $/h', ({ profit }) => figure(profit)],
      ],
      { all, rank: ({ output }) => output, kept: 'firms that produce most' },
    ),
    longTable(
      beside(scenario.generators, clearing.generators).filter(isInService),
      [
        ['Generator', ({ id }) => id],
        ['Bus', ({ bus }) => bus, 'left'],
        ['Firm', ({ firm }) => firm ?? '', 'left'],
        ['Bid $/MWh', ({ bid, costIntercept }) => figure(bid ?? costIntercept)],
        ['Output MW', ({ output }) => figure(output)],
        ['Profit $/h', ({ profit }) => figure(profit)],
      ],
      { all, rank: ({ output }) => output, kept: 'generators that produce most' },
    ),
    longTable(
      clearing.buses,
      [
        ['Bus', ({ id }) => id],
        ['Price $/MWh', ({ price }) => figure(price)],
        ['Energy', ({ energyPrice }) => figure(energyPrice)],
        ['Congestion', ({ congestionPrice }) => figure(congestionPrice)],
        ['Demand MW', ({ id }) => figure(demand.get(id)?.served)],
        ...(shed > 0 ? [['Shed MW', ({ id }: { id: string }) => figure(demand.get(id)?.shed)] as const] : []),
      ],
      { all, rank: ({ price }) => price, kept: 'dearest buses' },
    ),
    lineTable(scenario, clearing, all) || 'No line is congested.',
  );
}
