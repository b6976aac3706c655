import { flowLimits, type ClearedMarket, type ListName, type Scenario } from '@stackelgrid/model';
import type { Element, ElementRef } from '../lib/elements.ts';
import { cellText, figure, NO_VALUE, signed, withUnit } from '../lib/format.ts';
import type { SheetColumn } from '../sheet/cells.ts';
import { bidFormat } from './bid-format.ts';
import { offersOf, type Strategic } from './outcome.ts';

export const RESULT_LISTS = ['generators', 'demands', 'lines', 'buses', 'firms'] as const;
export type ResultList = (typeof RESULT_LISTS)[number];

export interface ResultTable {
  columns: SheetColumn[];
  rows: Element[];
}

export type ResultTables = Partial<Record<ListName, ResultTable>>;

const text = (name: string, title: string): SheetColumn => ({ name, title, text: (row) => cellText(row[name]) });

function number(name: string, title: string, unit?: string, format: (value: number) => string = figure): SheetColumn {
  return {
    name,
    title,
    unit,
    numeric: true,
    text: ({ [name]: value }) => (typeof value === 'number' ? format(value) : NO_VALUE),
  };
}

/** The share of its limit that a line uses in the direction of its flow, in percent. */
function loading(flow: number, { minFlow, maxFlow }: ReturnType<typeof flowLimits>): number | null {
  const limit = flow < -1e-6 ? minFlow : maxFlow;
  return Number.isFinite(limit) && limit !== 0 ? (100 * flow) / limit : null;
}

const finite = (value: number) => (Number.isFinite(value) ? value : null);

/** Each list's results beside the inputs that explain them. A result's lists follow the scenario's, row for row. */
export function resultTables(
  scenario: Scenario,
  clearing: ClearedMarket,
  strategic: Strategic | null,
): Record<ResultList, ResultTable> {
  const power = strategic?.marketPower;
  const ifStrategic = (...columns: SheetColumn[]) => (strategic ? columns : []);
  const ifNamed = (elements: { name?: string }[]) => (elements.some(({ name }) => name) ? [text('name', 'Name')] : []);
  const prices = new Map(clearing.buses.map((bus) => [bus.id, bus.price]));
  const offers = scenario.generators.map(offersOf(strategic));
  return {
    generators: {
      columns: [
        text('id', 'Id'),
        ...ifNamed(scenario.generators),
        text('bus', 'Bus'),
        text('firm', 'Firm'),
        number('bid', 'Bid', '$/MWh', bidFormat(scenario)),
        number('price', 'Price', '$/MWh'),
        number('output', 'Output', 'MW'),
        number('maxOutput', 'Capacity', 'MW'),
        number('profit', 'Profit', '$/h'),
        ...ifStrategic(
          number('withheld', 'Withheld', 'MW'),
          number('lernerIndex', 'Lerner index', undefined, (value) => figure(value, 3)),
        ),
      ],
      rows: scenario.generators.map(({ name, bus, firm, maxOutput }, index) => ({
        ...{ name, bus, firm, maxOutput, bid: offers[index], price: prices.get(bus) },
        ...clearing.generators[index],
        ...power?.generators[index],
      })),
    },
    demands: {
      columns: [
        text('id', 'Id'),
        text('bus', 'Bus'),
        number('price', 'Price', '$/MWh'),
        number('quantity', 'Served', 'MW'),
        number('shed', 'Shed', 'MW'),
      ],
      rows: scenario.demands.map(({ bus }, index) => ({ bus, price: prices.get(bus), ...clearing.demands[index] })),
    },
    lines: {
      columns: [
        text('id', 'Id'),
        text('from', 'From'),
        text('to', 'To'),
        number('flow', 'Flow', 'MW'),
        number('minFlow', 'Min flow', 'MW'),
        number('maxFlow', 'Max flow', 'MW'),
        number('loading', 'Loading', '%', (value) => figure(value, 1)),
        number('shadowPrice', 'Shadow price', '$/MWh'),
      ],
      rows: scenario.lines.map((line, index) => {
        const limits = flowLimits(line);
        const result = clearing.lines[index];
        const shown = { minFlow: finite(limits.minFlow), maxFlow: finite(limits.maxFlow) };
        return { from: line.from, to: line.to, ...result, ...shown, loading: loading(result.flow, limits) };
      }),
    },
    buses: {
      columns: [
        text('id', 'Id'),
        ...ifNamed(scenario.buses),
        number('price', 'Price', '$/MWh'),
        number('energyPrice', 'Energy part', '$/MWh'),
        number('congestionPrice', 'Congestion part', '$/MWh', signed),
        ...ifStrategic(number('priceChange', 'Against competition', '$/MWh', signed)),
      ],
      rows: scenario.buses.map(({ name }, index) => ({ name, ...clearing.buses[index], ...power?.buses[index] })),
    },
    firms: {
      columns: [
        text('id', 'Id'),
        ...ifNamed(scenario.firms),
        number('output', 'Output', 'MW'),
        number('profit', 'Profit', '$/h'),
        ...ifStrategic(number('profitChange', 'Against competition', '$/h', signed)),
      ],
      rows: scenario.firms.map(({ name }, index) => ({
        name,
        ...clearing.firms[index],
        profitChange: power?.firms[index].profitChange,
      })),
    },
  };
}

/** One row as titles and values with their units, for a tip or a side panel. */
export function factsOf(tables: ResultTables, { list, id }: ElementRef): [string, string][] {
  const table = tables[list];
  const row = table?.rows.find((each) => each.id === id);
  if (!table || !row) return [];
  return table.columns
    .filter(({ name }) => name !== 'id' && row[name] != null)
    .map((column) => [column.title, withUnit(column.text(row), column.unit)]);
}
