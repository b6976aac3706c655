// The tables that one hour and a horizon share.
import {
  consumption,
  distinctTraces,
  hasHorizon,
  horizonOf,
  isInService,
  moneyUnit,
  offerOf,
  plantRows,
  UNVALUED_DEMAND,
  valuesAllDemand,
  type ClearedMarket,
  type ConstraintResult,
  type Contract,
  type PlantRow,
  type Scenario,
} from '@stackelgrid/model';
import { figure, lines, longTable, paragraphs, printable, rangeOf, table, type Column, type Columns } from './text.ts';

/** A list of the scenario beside the same list of a result, which has the same order. */
export function beside<Element, Result>(
  elements: readonly Element[],
  results: readonly Result[],
): (Element & Result)[] {
  return elements.map((element, index) => ({ ...element, ...results[index] }));
}

export function pricesText(lowest: number, highest: number): string {
  return `${figure(lowest) === figure(highest) ? '' : 'prices from '}${rangeOf(lowest, highest)} $/MWh`;
}

export function accounts(scenario: Scenario, clearing: ClearedMarket): string {
  const isValued = valuesAllDemand(scenario);
  const rows: [string, number | null][] = [
    ['Consumers pay', consumption(clearing).consumerPayment],
    ['Production cost', clearing.cost],
    ['Consumer surplus', isValued ? clearing.consumerSurplus : null],
    ['Producer surplus', clearing.producerSurplus],
    ['Congestion rent', clearing.congestionRent],
    ['Welfare', isValued ? clearing.welfare : null],
  ];
  const sums = table(rows, [
    ['Account', ([name]) => name],
    [moneyUnit(scenario), ([, value]) => figure(value)],
  ]);
  return lines(sums, !isValued && UNVALUED_DEMAND);
}

/** Makes columns of results' MW. A horizon's are means, and are shown as the energy that they come to. */
function powerColumns(scenario: Scenario) {
  const [unit, hours] = hasHorizon(scenario) ? ['MWh', horizonOf(scenario).hours] : ['MW', 1];
  return <Row>(title: string, read: (row: Row) => number | undefined): Column<Row> => [
    `${title} ${unit}`,
    (row) => {
      const megawatts = read(row);
      return figure(megawatts === undefined ? null : megawatts * hours);
    },
  ];
}

const PLACE_COLUMNS: Columns<{ bus: string; firm?: string }> = [
  ['Bus', ({ bus }) => bus, 'left'],
  ['Firm', ({ firm }) => firm ?? '', 'left'],
];

const profitColumn = (scenario: Scenario): Column<{ profit: number }> => [
  `Profit ${moneyUnit(scenario)}`,
  ({ profit }) => figure(profit),
];

/** From the plant's cheapest step to its dearest. */
export function offersText(scenario: Scenario, { steps }: PlantRow): string {
  const offers = steps.map((step) => offerOf(scenario, scenario.generators[step]));
  return rangeOf(Math.min(...offers), Math.max(...offers));
}

function plantTable(scenario: Scenario, clearing: ClearedMarket, all?: boolean): string {
  const plants = plantRows(scenario.generators, clearing).filter(({ steps }) => steps.length > 0);
  const hasSteps = plants.some(({ steps }) => steps.length > 1);
  return longTable(
    plants,
    [
      [hasSteps ? 'Plant' : 'Generator', ({ label }) => label],
      ...PLACE_COLUMNS,
      hasSteps && ['Steps', ({ steps }) => String(steps.length)],
      !hasHorizon(scenario) && ['Bid $/MWh', (plant) => offersText(scenario, plant)],
      powerColumns(scenario)('Output', ({ output }) => output),
      profitColumn(scenario),
    ],
    { all, rank: ({ output }) => output, kept: `${hasSteps ? 'plants' : 'generators'} that produce most` },
  );
}

const settledAt = ({ kind, bus, from, to }: Contract) => (kind === 'forward' ? `${bus}` : `${from} to ${to}`);

/** Zones, firms, plants, stores and contracts. */
export function assetTables(scenario: Scenario, clearing: ClearedMarket, all?: boolean): string {
  const power = powerColumns(scenario);
  return paragraphs(
    longTable(
      clearing.zones,
      [
        ['Zone', ({ id }) => id],
        [hasHorizon(scenario) ? 'Mean price $/MWh' : 'Price $/MWh', ({ price }) => figure(price)],
        power('Demand', ({ demand }) => demand),
        power('Output', ({ output }) => output),
      ],
      { all, rank: ({ price }) => price, kept: 'dearest zones' },
    ),
    longTable(
      clearing.firms,
      [['Firm', ({ id }) => id], power('Output', ({ output }) => output), profitColumn(scenario)],
      {
        all,
        rank: ({ output }) => output,
        kept: 'firms that produce most',
      },
    ),
    plantTable(scenario, clearing, all),
    longTable(
      beside(scenario.storage ?? [], clearing.storage).filter(isInService),
      [
        ['Store', ({ id }) => id],
        ...PLACE_COLUMNS,
        power('Charge', ({ charge }) => charge),
        power('Discharge', ({ discharge }) => discharge),
        profitColumn(scenario),
      ],
      { all, rank: ({ discharge }) => discharge, kept: 'stores that discharge most' },
    ),
    longTable(
      beside(scenario.contracts ?? [], clearing.contracts),
      [
        ['Contract', ({ id }) => id],
        ['Firm', ({ firm }) => firm, 'left'],
        ['Kind', ({ kind }) => kind, 'left'],
        ['Bus', settledAt, 'left'],
        [`Payoff ${moneyUnit(scenario)}`, ({ payoff }) => figure(payoff)],
      ],
      { all, rank: ({ payoff }) => Math.abs(payoff), kept: 'contracts that move most money' },
    ),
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

export function busTable(scenario: Scenario, clearing: ClearedMarket, all?: boolean): string {
  const demand = demandByBus(scenario, clearing);
  const power = powerColumns(scenario);
  return longTable(
    clearing.buses,
    [
      ['Bus', ({ id }) => id],
      [hasHorizon(scenario) ? 'Mean price $/MWh' : 'Price $/MWh', ({ price }) => figure(price)],
      [hasHorizon(scenario) ? 'Energy part' : 'Energy', ({ energyPrice }) => figure(energyPrice)],
      ['Congestion', ({ congestionPrice }) => figure(congestionPrice)],
      power('Demand', ({ id }) => demand.get(id)?.served),
      clearing.demands.some(({ shed }) => shed > 0) && power('Shed', ({ id }) => demand.get(id)?.shed),
    ],
    { all, rank: ({ price }) => price, kept: 'dearest buses' },
  );
}

const TRACES_SHOWN = 3;

export function traceText({ priceTraces }: ClearedMarket, all?: boolean): string {
  const shown = all ? priceTraces : distinctTraces(priceTraces).slice(0, TRACES_SHOWN);
  if (shown.length === 0) return '';
  return lines(
    'Prices outside all bids, the furthest first:',
    ...shown.map(({ explanation }) => `- ${printable(explanation)}`),
    shown.length < priceTraces.length && 'Add --all for more.',
  );
}

type Limit = Pick<ConstraintResult, 'kind' | 'id' | 'outage'>;

export function limitColumns(limits: readonly Limit[]): Columns<Limit> {
  return [
    ['Binding limit', ({ kind, id }) => `${kind === 'interface' ? 'interface' : 'line'} ${id}`],
    limits.some(({ outage }) => outage !== null) && ['After losing', ({ outage }) => outage ?? '', 'left'],
  ];
}
