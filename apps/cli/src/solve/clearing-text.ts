import {
  consumption,
  flowLimits,
  isInService,
  priceRange,
  snapshotsOf,
  type ClearedMarket,
  type Scenario,
} from '@stackelgrid/model';
import { accounts, assetTables, beside, busTable, limitColumns, pricesText, traceText } from './clearing-tables.ts';
import { horizonText } from './horizon-text.ts';
import { figure, longTable, paragraphs } from './text.ts';

function headline(scenario: Scenario, clearing: ClearedMarket): string {
  const { lowestPrice, highestPrice } = priceRange(scenario, clearing);
  if (lowestPrice === null || highestPrice === null) return 'The market clears, but no power is traded.';
  return `The market clears ${figure(consumption(clearing).demand)} MW at ${pricesText(lowestPrice, highestPrice)}.`;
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

/** The interfaces and post-outage limits that bind. */
function furtherLimits({ constraints }: ClearedMarket, all: boolean | undefined): string {
  const limits = constraints.filter(({ kind }) => kind !== 'line');
  return longTable(
    limits,
    [
      ...limitColumns(limits),
      ['Flow MW', ({ flow }) => figure(flow)],
      ['Shadow price $/MWh', ({ shadowPrice }) => figure(shadowPrice)],
    ],
    { all, rank: ({ shadowPrice }) => shadowPrice, kept: 'limits with the highest shadow prices' },
  );
}

/** The limits that bind in one certain hour. */
export function networkText(scenario: Scenario, clearing: ClearedMarket, all: boolean | undefined): string {
  const hour = snapshotsOf(scenario, null)(0);
  return paragraphs(lineTable(hour, clearing, all), furtherLimits(clearing, all)) || 'No line is congested.';
}

export function clearingText(scenario: Scenario, clearing: ClearedMarket, all: boolean | undefined): string {
  if (clearing.timelines) return horizonText(scenario, clearing, all);
  const hour = snapshotsOf(scenario, null)(0);
  return paragraphs(
    headline(hour, clearing),
    accounts(hour, clearing),
    assetTables(hour, clearing, all),
    busTable(hour, clearing, all),
    networkText(scenario, clearing, all),
    traceText(clearing, all),
  );
}
