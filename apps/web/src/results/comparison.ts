import { consumption, liveBuses, type ClearedMarket, type RunResult, type Scenario } from '@stackelgrid/model';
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
}

type Figures = [name: string, value: number | null][];

interface Solved {
  scenario: Scenario;
  result: RunResult;
}

function marketTotals(clearing: ClearedMarket): Figures {
  const { meanPrice, demand, consumerPayment } = consumption(clearing);
  return [
    ['Mean price paid ($/MWh)', meanPrice],
    ['Demand served (MW)', demand],
    ['Consumers pay ($/h)', consumerPayment],
    ['Production cost ($/h)', clearing.cost],
    ['Consumer surplus ($/h)', clearing.consumerSurplus],
    ['Producer surplus ($/h)', clearing.producerSurplus],
    ['Congestion rent ($/h)', clearing.congestionRent],
    ['Welfare ($/h)', clearing.welfare],
  ];
}

/** A result's figures, by the title of their table. */
function figuresOf({
  scenario,
  result,
}: Solved): Map<string, { subject: string; figures: Figures; keepSame?: boolean }> {
  if (result.kind === 'study') {
    return new Map(
      measuresOf(result).map(({ name, title, unit }) => [
        `${title} (${unit})`,
        { subject: 'Point', keepSame: true, figures: result.rows.map((row) => [row.label, row[name]]) },
      ]),
    );
  }
  const clearing = clearingOf(result);
  if (!clearing) return new Map();
  const offerOf = offersOf(strategicOf(result));
  const live = liveBuses(scenario, clearing);
  return new Map([
    ['Totals', { subject: 'Figure', keepSame: true, figures: marketTotals(clearing) }],
    [
      'Profits ($/h)',
      { subject: 'Firm', keepSame: true, figures: clearing.firms.map(({ id, profit }) => [id, profit]) },
    ],
    [
      'Bids ($/MWh)',
      {
        subject: 'Generator',
        figures: scenario.generators.map((generator) => [generator.id, offerOf(generator)]),
      },
    ],
    ['Outputs (MW)', { subject: 'Generator', figures: clearing.generators.map(({ id, output }) => [id, output]) }],
    [
      'Prices at buses with power ($/MWh)',
      { subject: 'Bus', figures: clearing.buses.filter(({ id }) => live.has(id)).map(({ id, price }) => [id, price]) },
    ],
    ['Flows (MW)', { subject: 'Line', figures: clearing.lines.map(({ id, flow }) => [id, flow]) }],
  ]);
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
  return [...figuresOf(first)].flatMap(([title, { subject, figures, keepSame }]) => {
    const other = others.get(title);
    if (!other) return [];
    const all = pair(figures, other.figures);
    const size = ({ change }: Compared) => Math.abs(change ?? NEGLIGIBLE);
    const rows = keepSame ? all : all.filter((row) => size(row) >= NEGLIGIBLE).sort((a, b) => size(b) - size(a));
    return { title, subject, rows, same: all.length - rows.length, ranked: !keepSame };
  });
}
