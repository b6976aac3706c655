import { consumption } from '@stackelgrid/model';
import { findRun, readResultOutline, type ResultOutline } from '@stackelgrid/store';
import { builder } from '../schema/builder.ts';
import { float, maybe, one, recordType, rows, tableType, text } from '../schema/records.ts';
import { Diff, Run } from '../schema/types.ts';
import { diffVersions } from '../versions/diff.ts';

const GROUPS = ['totals', 'prices', 'outputs', 'flows', 'profits', 'bids', 'offered'] as const;
type Group = (typeof GROUPS)[number];
type Figures = [id: string, value: number | null][];

interface FigureComparison {
  id: string;
  first: number | null;
  second: number | null;
  change: number | null;
}

const during = (id: string, period?: string) => (period === undefined ? id : `${id} at ${period}`);

function figuresOf(result: ResultOutline | null): Partial<Record<Group, Figures>> {
  if (!result || 'reason' in result) return {};
  if (result.kind === 'study') {
    const names = ['profit', 'cost', 'welfare', 'meanPrice'] as const;
    const ofRows = result.rows.flatMap((row): Figures => names.map((name) => [`${name} at ${row.label}`, row[name]]));
    return { totals: [...Object.entries(result.totals ?? {}), ...ofRows] };
  }
  const clearing = result.kind === 'clearing' ? result : result.clearing;
  const { cost, consumerSurplus, producerSurplus, congestionRent, welfare } = clearing;
  const bids = 'bids' in result ? result.bids : [];
  const storageBids = ('storageBids' in result && result.storageBids) || [];
  return {
    totals: Object.entries({
      cost,
      consumerSurplus,
      producerSurplus,
      congestionRent,
      welfare,
      ...consumption(clearing),
    }),
    prices: clearing.buses.map(({ id, price }) => [id, price]),
    outputs: clearing.generators.map(({ id, output }) => [id, output]),
    flows: clearing.lines.map(({ id, flow }) => [id, flow]),
    profits: clearing.firms.map(({ id, profit }) => [id, profit]),
    bids: [
      ...bids.map(({ generatorId, period, bid }): Figures[number] => [during(generatorId, period), bid]),
      ...storageBids.flatMap(({ storageId, period, dischargeBid, chargeBid }): Figures => [
        [during(`${storageId} discharge`, period), dischargeBid],
        [during(`${storageId} charge`, period), chargeBid],
      ]),
    ],
    offered: bids.flatMap(({ generatorId, period, offered }): Figures =>
      offered === undefined ? [] : [[during(generatorId, period), offered]],
    ),
  };
}

function compare(firstFigures?: Figures, secondFigures?: Figures): FigureComparison[] {
  const [firsts, seconds] = [new Map(firstFigures), new Map(secondFigures)];
  return [...new Set([...firsts.keys(), ...seconds.keys()])].map((id) => {
    const [first, second] = [firsts.get(id) ?? null, seconds.get(id) ?? null];
    return { id, first, second, change: first === null || second === null ? null : second - first };
  });
}

const Figure = tableType<FigureComparison>(
  'FigureComparison',
  'One figure in two runs, in the unit of the list that holds it.',
  {
    id: text("The element's id, or the name of a total."),
    first: maybe(float('`null` if the first run has no such figure.')),
    second: maybe(float('`null` if the second run has no such figure.')),
    change: maybe(float('`second − first`.')),
  },
);

const RunComparison = recordType<Record<Group | 'first' | 'second' | 'inputs', unknown>>(
  'RunComparison',
  "Two runs side by side. Money is the total over each run's own horizon; MW and prices are means.",
  {
    first: one(Run, 'The first run.'),
    second: one(Run, 'The second run.'),
    inputs: one(Diff, "From the first run's network to the second's."),
    totals: rows(
      Figure,
      'Totals by their names in a result: `demand` and `shed` in MW, `meanPrice` in $/MWh, the rest in $. For a study, those of each point.',
    ),
    prices: rows(Figure, 'The price at each bus, in $/MWh.'),
    outputs: rows(Figure, 'The output of each generator, in MW.'),
    flows: rows(Figure, 'The flow on each line, in MW.'),
    profits: rows(Figure, 'The profit of each firm, in $.'),
    bids: rows(
      Figure,
      'The strategic bids, in $/MWh. Their ids are as in `G8`, `G8 at 18:00` or `Battery charge at 18:00`.',
    ),
    offered: rows(Figure, 'What each generator of a leader that may withhold offers, in MW.'),
  },
);

builder.queryField('compareRuns', (t) =>
  t.field({
    type: RunComparison,
    nullable: true,
    description: 'Any two runs that the caller may see, side by side.',
    extensions: { cost: 5000 },
    args: {
      firstRunId: t.arg.id({ required: true, description: 'The run to compare with.' }),
      secondRunId: t.arg.id({ required: true, description: 'The other run.' }),
    },
    async resolve(_, { firstRunId, secondRunId }, { caller }) {
      const [first, second] = await Promise.all([findRun(caller, firstRunId), findRun(caller, secondRunId)]);
      if (!first || !second) return null;
      const [before, after] = (
        await Promise.all([readResultOutline(caller, first), readResultOutline(caller, second)])
      ).map(figuresOf);
      const groups = Object.fromEntries(GROUPS.map((group) => [group, compare(before[group], after[group])]));
      const inputs = await diffVersions(caller, first.versionId, second.versionId);
      return { ...(groups as Record<Group, FigureComparison[]>), first, second, inputs };
    },
  }),
);
