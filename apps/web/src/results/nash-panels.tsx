import { REGRET_TOLERANCE, type Scenario, type SolvedNash } from '@stackelgrid/model';
import { useMemo } from 'react';
import { LineChart, type LineChartSpec } from '../charts/line-chart.tsx';
import { firmColours } from '../lib/colours.ts';
import { firmTitle } from '../lib/elements.ts';
import { money, percent } from '../lib/format.ts';
import { Muted, Panel, Swatch } from '../ui/layout.tsx';
import { Pill } from '../ui/notice.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';

function roundsChart(scenario: Scenario, { rounds, firms, cycle }: SolvedNash): LineChartSpec {
  const colourOf = firmColours(scenario.firms);
  return {
    x: 'Round',
    y: 'Profit ($/h)',
    wholeX: true,
    dots: true,
    band: cycle ? [cycle.firstRound, cycle.lastRound] : undefined,
    series: firms.map(({ id }) => ({
      label: firmTitle(scenario, id),
      colour: colourOf(id),
      points: rounds.flatMap(({ round, attempt, firms: seen }, index) => [
        ...(index > 0 && rounds[index - 1].attempt !== attempt ? [{ x: round, y: null }] : []),
        { x: round, y: seen.find((firm) => firm.id === id)?.profit ?? null },
      ]),
    })),
  };
}

export function RoundsPanel({ scenario, result }: { scenario: Scenario; result: SolvedNash }) {
  const spec = useMemo(() => roundsChart(scenario, result), [scenario, result]);
  const about = [
    'Each firm answers the others’ bids in turn.',
    result.cycle && 'The shaded rounds repeat for ever.',
    result.rounds.some(({ attempt }) => attempt > 1) && 'A break in the lines is a fresh start.',
  ];
  return (
    <Panel padded title="Rounds" about={about.filter(Boolean).join(' ')}>
      {result.rounds.length > 1 ? (
        <LineChart label="Each firm’s profit, round by round" spec={spec} height={240} />
      ) : (
        <Muted>The search ended in its first round, with the profits above.</Muted>
      )}
    </Panel>
  );
}

export function RegretsPanel({ scenario, result }: { scenario: Scenario; result: SolvedNash }) {
  const colourOf = firmColours(scenario.firms);
  return (
    <Panel
      title="How sure is this?"
      about={`An equilibrium needs proof that no firm can gain more than ${percent(REGRET_TOLERANCE)} by changing its bids alone.`}
    >
      <SimpleTable
        label="Regrets"
        rows={result.firms}
        columns={[
          { title: 'Firm', cell: ({ id }) => <Swatch colour={colourOf(id)}>{firmTitle(scenario, id)}</Swatch> },
          { title: 'Profit', numeric: true, cell: ({ profit }) => money(profit) },
          {
            title: 'Could gain at most',
            numeric: true,
            cell: ({ regret }) => (regret === null ? 'unknown' : money(regret)),
          },
          {
            title: 'Best response',
            cell: ({ profit, regret }) =>
              regret !== null && regret <= REGRET_TOLERANCE * Math.max(1, Math.abs(profit)) ? (
                <Pill tone="good">Proven</Pill>
              ) : (
                <Pill tone="caution">Not proven</Pill>
              ),
          },
        ]}
      />
    </Panel>
  );
}
