import {
  flowLimits,
  hasHorizon,
  horizonOf,
  moneyUnit,
  type ClearedMarket,
  type Interface,
  type Line,
  type LineResult,
  type ListName,
  type Scenario,
} from '@stackelgrid/model';
import type { Element, ElementRef } from '../lib/elements.ts';
import { figure, signed, withUnit } from '../lib/format.ts';
import type { SheetColumn } from '../sheet/cells.ts';
import { bidFormat } from './bid-format.ts';
import { number, text } from './columns.ts';
import type { Strategic } from './outcome.ts';
import { plantTableRows } from './plant-rows.ts';

export interface ResultTable {
  title: string;
  columns: SheetColumn[];
  rows: Element[];
}

export type ResultTables = Partial<Record<ListName, ResultTable>>;

const finite = (value: number) => (Number.isFinite(value) ? value : null);

/** `loading` is the share of its limit that it uses in the direction of its flow, in percent. */
function flowRow(limited: Line | Interface, result: LineResult) {
  const { minFlow, maxFlow } = flowLimits(limited);
  const limit = result.flow < -1e-6 ? minFlow : maxFlow;
  const loading = Number.isFinite(limit) && limit !== 0 ? (100 * result.flow) / limit : null;
  return { ...result, minFlow: finite(minFlow), maxFlow: finite(maxFlow), loading };
}

/**
 * Each list's results beside the inputs that explain them. A result's lists follow the scenario's, row for row. Over a
 * horizon those inputs may change from period to period, so they are left out.
 */
export function resultTables(scenario: Scenario, clearing: ClearedMarket, strategic: Strategic | null): ResultTables {
  const power = strategic?.marketPower;
  const [isMean, money] = [hasHorizon(scenario), moneyUnit(scenario)];
  const only = (condition: boolean, ...columns: SheetColumn[]) => (condition ? columns : []);
  const names = (elements: { name?: string }[]) => [
    text('id', 'Id'),
    ...only(
      elements.some(({ name }) => name),
      text('name', 'Name'),
    ),
  ];
  const mean = (name: string, title: string, unit: string, format?: (value: number) => string) =>
    number(name, isMean ? `Mean ${title.toLowerCase()}` : title, unit, format);
  // A mean of MW tells little of what runs for a few hours, so a horizon shows the energy.
  const { hours } = horizonOf(scenario);
  const amount = (name: string, title: string) => number(name, title, isMean ? 'MWh' : 'MW');
  const asAmounts = <Row extends Element>(row: Row, ...fields: (keyof Row)[]) => ({
    ...row,
    ...Object.fromEntries(fields.map((field) => [field, hours * Number(row[field])])),
  });
  const flowColumns = [
    mean('flow', 'Flow', 'MW'),
    ...only(
      !isMean,
      number('minFlow', 'Min flow', 'MW'),
      number('maxFlow', 'Max flow', 'MW'),
      number('loading', 'Loading', '%', (value) => figure(value, 1)),
    ),
    mean('shadowPrice', 'Shadow price', '$/MWh'),
  ];
  const prices = new Map(clearing.buses.map((bus) => [bus.id, bus.price]));
  const plants = plantTableRows(scenario, clearing, strategic);
  const hasSteps = plants.length < scenario.generators.length;
  const { storage = [], interfaces = [], contracts = [] } = scenario;
  const showBid = bidFormat(scenario);
  return {
    generators: {
      title: hasSteps ? 'Plants' : 'Generators',
      columns: [
        ...names(scenario.generators),
        text('bus', 'Bus'),
        text('firm', 'Firm'),
        ...only(hasSteps, number('steps', 'Steps', undefined, String)),
        ...only(
          !isMean,
          number('bid', 'Bid', '$/MWh', showBid),
          ...only(hasSteps, number('lastBid', 'Dearest step', '$/MWh', showBid)),
          number('price', 'Price', '$/MWh'),
        ),
        amount('output', 'Output'),
        ...only(!isMean, number('capacity', 'Capacity', 'MW')),
        number('profit', 'Profit', money),
        ...only(
          !!power,
          mean('withheld', 'Withheld', 'MW'),
          ...only(
            !isMean,
            number('lernerIndex', 'Lerner index', undefined, (value) => figure(value, 3)),
          ),
        ),
      ],
      rows: plants.map((plant) => asAmounts({ ...plant, price: prices.get(plant.bus) }, 'output')),
    },
    ...(storage.length > 0 && {
      storage: {
        title: 'Stores',
        columns: [
          ...names(storage),
          text('bus', 'Bus'),
          text('firm', 'Firm'),
          amount('charge', 'Charge'),
          amount('discharge', 'Discharge'),
          number('profit', 'Profit', money),
        ],
        rows: storage.map(({ name, bus, firm }, index) =>
          asAmounts({ name, bus, firm, ...clearing.storage[index] }, 'charge', 'discharge'),
        ),
      },
    }),
    demands: {
      title: 'Demands',
      columns: [
        text('id', 'Id'),
        text('bus', 'Bus'),
        ...only(!isMean, number('price', 'Price', '$/MWh')),
        amount('quantity', 'Served'),
        amount('shed', 'Shed'),
      ],
      rows: scenario.demands.map(({ bus }, index) =>
        asAmounts({ bus, price: prices.get(bus), ...clearing.demands[index] }, 'quantity', 'shed'),
      ),
    },
    lines: {
      title: 'Lines',
      columns: [text('id', 'Id'), text('from', 'From'), text('to', 'To'), ...flowColumns],
      rows: scenario.lines.map((line, index) => ({
        from: line.from,
        to: line.to,
        ...flowRow(line, clearing.lines[index]),
      })),
    },
    ...(interfaces.length > 0 && {
      interfaces: {
        title: 'Interfaces',
        columns: [...names(interfaces), ...flowColumns],
        rows: interfaces.map((each, index) => ({ name: each.name, ...flowRow(each, clearing.interfaces[index]) })),
      },
    }),
    buses: {
      title: 'Buses',
      columns: [
        ...names(scenario.buses),
        ...only(
          scenario.buses.some(({ zone }) => zone),
          text('zone', 'Zone'),
        ),
        mean('price', 'Price', '$/MWh'),
        number('energyPrice', 'Energy part', '$/MWh'),
        number('congestionPrice', 'Congestion part', '$/MWh', signed),
        ...only(!!power, number('priceChange', 'Against competition', '$/MWh', signed)),
      ],
      rows: scenario.buses.map(({ name, zone }, index) => ({
        ...{ name, zone },
        ...clearing.buses[index],
        ...power?.buses[index],
      })),
    },
    firms: {
      title: 'Firms',
      columns: [
        ...names(scenario.firms),
        amount('output', 'Output'),
        number('profit', 'Profit', money),
        ...only(!!power, number('profitChange', 'Against competition', money, signed)),
      ],
      rows: scenario.firms.map(({ name }, index) =>
        asAmounts({ name, ...clearing.firms[index], profitChange: power?.firms[index].profitChange }, 'output'),
      ),
    },
    ...(contracts.length > 0 && {
      contracts: {
        title: 'Contracts',
        columns: [
          text('id', 'Id'),
          text('firm', 'Firm'),
          text('kind', 'Kind'),
          text('place', 'Bus'),
          number('payoff', 'Payoff', money),
        ],
        rows: contracts.map(({ firm, kind, bus, from, to }, index) => ({
          ...{ firm, kind, place: kind === 'forward' ? bus : `${from} to ${to}` },
          ...clearing.contracts[index],
        })),
      },
    }),
  };
}

/** One row as titles and values with their units, for a tip or a side panel. */
export function factsOf(tables: ResultTables, { list, id }: ElementRef): [string, string][] {
  const { columns = [], rows = [] } = tables[list] ?? {};
  const row = rows.find((each) => each.id === id);
  if (!row) return [];
  return columns
    .filter(({ name }) => name !== 'id' && row[name] != null)
    .map((column) => [column.title, withUnit(column.text(row), column.unit)]);
}
