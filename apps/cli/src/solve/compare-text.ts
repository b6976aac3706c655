import {
  isInService,
  plantLabels,
  plantsOf,
  type LeaderResult,
  type Scenario,
  type SolvedLeader,
} from '@stackelgrid/model';
import { rangeText } from './analysis-text.ts';
import { figure, longTable, paragraphs, printable, table, type Column } from './text.ts';

/** One line of a table that has a column for each method. */
interface Line {
  label: string;
  cell: (result: LeaderResult) => string;
  /** How far the methods are apart in it. */
  spread?: number;
}

const isSolved = (result: LeaderResult): result is SolvedLeader => !('reason' in result);

function figureLine(label: string, results: LeaderResult[], read: (result: SolvedLeader) => number | null): Line {
  const values = results.filter(isSolved).map((result) => read(result) ?? 0);
  const spread = Math.max(...values) - Math.min(...values);
  return { label, spread, cell: (result) => figure(isSolved(result) ? read(result) : null) };
}

const yesOrNo = (value: boolean | undefined) => (value === undefined ? '–' : value ? 'yes' : 'no');

const WORK: Line[] = [
  { label: 'Status', cell: ({ status }) => status },
  { label: 'Nodes', cell: (result) => figure(isSolved(result) ? result.nodes : null, 0) },
  { label: 'Iterations', cell: ({ convergence }) => figure(convergence?.iterations, 0) },
  {
    label: 'Complementarity residual',
    cell: ({ convergence }) => convergence?.complementarityResidual.toExponential(1) ?? '–',
  },
  { label: 'Strongly stationary', cell: ({ convergence }) => yesOrNo(convergence?.stronglyStationary) },
  { label: 'Seconds', cell: ({ seconds }) => figure(seconds) },
];

/** The tables of Rodrigues, Monteiro and Vaz (2010): profit and bids, demand, output. The global result comes first. */
export function compareText(scenario: Scenario, results: LeaderResult[], all?: boolean): string {
  const [global] = results;
  const columns = (heading: string): Column<Line>[] => [
    [heading, ({ label }) => label],
    ...results.map((result): Column<Line> => [result.method, ({ cell }) => cell(result)]),
  ];
  const byElement = (heading: string, lines: Line[], kept: string) =>
    longTable(lines, columns(heading), { all, rank: ({ spread = 0 }) => spread, kept: `${kept} that differ most` });
  const place = ({ id, bus }: { id: string; bus: string }) => `${id} at bus ${bus}`;

  const own = scenario.generators.filter((generator) => generator.firm === global.firm && isInService(generator));
  const bids: (Line & { range?: string })[] = [
    figureLine('Profit $/h', results, ({ profit }) => profit),
    figureLine('Bound $/h', results, ({ bound }) => bound),
    ...own.map((generator, index) => ({
      ...figureLine(`Bid of ${place(generator)}`, results, (result) => result.bids[index].bid),
      range: isSolved(global) ? rangeText(global.bidRanges[index]) : undefined,
    })),
  ];
  const demands = scenario.demands.map((demand, index) =>
    figureLine(place(demand), results, ({ clearing }) => clearing.demands[index].quantity),
  );
  const labels = plantLabels(scenario.generators);
  const outputs = plantsOf(scenario.generators).flatMap(({ first: { id, bus }, steps }, index) =>
    steps.some((step) => isInService(scenario.generators[step]))
      ? [figureLine(place({ id: labels.get(id) ?? id, bus }), results, ({ clearing }) => clearing.plants[index].output)]
      : [],
  );
  return paragraphs(
    table(bids, [...columns(`Firm ${global.firm}`), ['Same profit as global at', ({ range = '' }) => range]]),
    byElement('Demand MW', demands, 'demands'),
    byElement('Output MW', outputs, 'generators'),
    table(WORK, columns('Method')),
    results.flatMap((result) => (isSolved(result) ? [] : [printable(`${result.method}: ${result.reason}`)])).join('\n'),
  );
}
