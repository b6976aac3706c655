import {
  REGRET_TOLERANCE,
  type Convergence,
  type Scenario,
  type SolvedLeader,
  type SolvedNash,
} from '@stackelgrid/model';
import { useMemo } from 'react';
import { LineChart, type LineChartSpec } from '../charts/line-chart.tsx';
import { firmColours } from '../lib/colours.ts';
import { firmTitle } from '../lib/elements.ts';
import { duration, figure, money, percent, precise } from '../lib/format.ts';
import { Panel, Swatch } from '../ui/layout.tsx';
import { Pill } from '../ui/notice.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';
import { Facts } from './key-figures.tsx';
import { METHOD_TITLES } from './wording.ts';

export function convergenceFacts({
  iterations,
  complementarityResidual,
  stronglyStationary,
  starts,
}: Convergence): [string, string][] {
  return [
    ['Starts that converged', `${starts.filter(({ converged }) => converged).length} of ${starts.length}`],
    ['Iterations', figure(iterations, 0)],
    [
      'Complementarity residual',
      Number.isFinite(complementarityResidual) ? complementarityResidual.toExponential(1) : 'unknown',
    ],
    ['Strongly stationary', stronglyStationary ? 'yes' : 'not shown'],
  ];
}

export function ProofPanel({ result }: { result: SolvedLeader }) {
  const { method, profit, bound, gap, nodes, seconds, convergence } = result;
  const search: [string, string][] = [
    ['Proven upper bound', bound === null ? 'none yet' : `${precise(bound, 4, 4)} $/h`],
    ['Gap', percent(gap, 4)],
    ['Nodes searched', figure(nodes, 0)],
  ];
  return (
    <Panel
      padded
      title="How sure is this?"
      about={`The profit is what an ordinary clearing pays at exactly these bids. ${convergence ? 'A local method says nothing of other bids.' : 'No bids can earn more than the bound.'}`}
    >
      <Facts
        facts={[
          ['Method', METHOD_TITLES[method]],
          ['Profit', `${precise(profit, 4, 4)} $/h`],
          ...(convergence ? convergenceFacts(convergence) : search),
          ['Time', duration(seconds)],
        ]}
      />
    </Panel>
  );
}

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
      <LineChart label="Each firm’s profit, round by round" spec={spec} height={240} />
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
