import {
  consumption,
  hasHorizon,
  horizonOf,
  liveBuses,
  moneyUnit,
  plantRows,
  snapshotsOf,
  UNVALUED_DEMAND,
  valuesAllDemand,
  type ClearedMarket,
  type RunResult,
  type Scenario,
} from '@stackelgrid/model';
import { clearingOf, NEGLIGIBLE, offersOf, strategicOf } from './outcome.ts';
import { measuresOf } from './study-measures.ts';

interface Compared {
  name: string;
  first: number | null;
  second: number | null;
  change: number | null;
}

export interface ComparedTable {
  title: string;
  subject: string;
  rows: Compared[];
  /** How many rows were left out for being the same in both. */
  same: number;
  /** The rows are in order of size, not in their own. */
  ranked: boolean;
  note: string | undefined;
}

type Figures = [name: string, value: number | null][];

interface Solved {
  scenario: Scenario;
  result: RunResult;
}

function marketTotals(scenario: Scenario, clearing: ClearedMarket): Figures {
  const { meanPrice, demand, consumerPayment } = consumption(clearing);
  const [money, { hours }] = [moneyUnit(scenario), horizonOf(scenario)];
  const valued = (sum: number) => (valuesAllDemand(scenario) ? sum : null);
  return [
    ['Mean price paid ($/MWh)', meanPrice],
    hasHorizon(scenario) ? ['Energy served (MWh)', hours * demand] : ['Demand served (MW)', demand],
    [`Consumers pay (${money})`, consumerPayment],
    [`Production cost (${money})`, clearing.cost],
    [`Consumer surplus (${money})`, valued(clearing.consumerSurplus)],
    [`Producer surplus (${money})`, clearing.producerSurplus],
    [`Congestion rent (${money})`, clearing.congestionRent],
    [`Welfare (${money})`, valued(clearing.welfare)],
  ];
}

interface Listing {
  subject: string;
  figures: Figures;
  keepSame?: boolean;
  note?: string;
}

/** A result's figures, by the title of their table. */
function figuresOf({ scenario, result }: Solved): Map<string, Listing> {
  if (result.kind === 'study') {
    return new Map(
      measuresOf(scenario, result).map(({ name, title, unit }) => [
        `${title} (${unit})`,
        { subject: 'Point', keepSame: true, figures: result.rows.map((row) => [row.label, row[name]]) },
      ]),
    );
  }
  const clearing = clearingOf(result);
  if (!clearing) return new Map();
  const isMean = hasHorizon(scenario);
  const mean = (title: string) => (isMean ? `Mean ${title.toLowerCase()}` : title);
  const offerOf = offersOf(scenario, strategicOf(result));
  const bids: Figures = isMean ? [] : snapshotsOf(scenario, null)(0).generators.map((each) => [each.id, offerOf(each)]);
  const live = liveBuses(scenario, clearing);
  const note = valuesAllDemand(scenario) ? undefined : UNVALUED_DEMAND;
  const listings: [string, Listing][] = [
    ['Totals', { subject: 'Figure', keepSame: true, figures: marketTotals(scenario, clearing), note }],
    [
      `Profits (${moneyUnit(scenario)})`,
      { subject: 'Firm', keepSame: true, figures: clearing.firms.map(({ id, profit }) => [id, profit]) },
    ],
    ['Bids ($/MWh)', { subject: 'Generator', figures: bids }],
    [
      `${mean('Outputs')} (MW)`,
      {
        subject: 'Plant',
        figures: plantRows(scenario.generators, clearing).map(({ label, output }) => [label, output]),
      },
    ],
    [
      `${mean('Prices')} at buses with power ($/MWh)`,
      { subject: 'Bus', figures: clearing.buses.filter(({ id }) => live.has(id)).map(({ id, price }) => [id, price]) },
    ],
    [`${mean('Flows')} (MW)`, { subject: 'Line', figures: clearing.lines.map(({ id, flow }) => [id, flow]) }],
  ];
  return new Map(listings.filter(([, { figures }]) => figures.length > 0));
}

function pair(first: Figures, second: Figures): Compared[] {
  const [a, b] = [new Map(first), new Map(second)];
  return [...new Set([...a.keys(), ...b.keys()])].map((name) => {
    const [before, after] = [a.get(name) ?? null, b.get(name) ?? null];
    return { name, first: before, second: after, change: before === null || after === null ? null : after - before };
  });
}

/** The tables that both results have. Long ones keep only what differs: the largest change first, what one run lacks last. */
export function compareResults(first: Solved, second: Solved): ComparedTable[] {
  const others = figuresOf(second);
  return [...figuresOf(first)].flatMap(([title, { subject, figures, keepSame, note }]) => {
    const other = others.get(title);
    if (!other) return [];
    const all = pair(figures, other.figures);
    const size = ({ change }: Compared) => Math.abs(change ?? NEGLIGIBLE);
    const rows = keepSame ? all : all.filter((row) => size(row) >= NEGLIGIBLE).sort((a, b) => size(b) - size(a));
    return { title, subject, rows, same: all.length - rows.length, ranked: !keepSame, note: note ?? other.note };
  });
}
