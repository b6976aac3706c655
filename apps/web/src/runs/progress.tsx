import { Progress } from '@mantine/core';
import { REGRET_TOLERANCE, type RunRequest } from '@stackelgrid/model';
import { useMemo, useState } from 'react';
import { refreshRuns } from '../api/changes.ts';
import { useEvents } from '../api/events.ts';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { LineChart, type LineChartSpec } from '../charts/line-chart.tsx';
import { SERIES } from '../lib/colours.ts';
import { duration, figure, percent } from '../lib/format.ts';
import { KeyFigures, type KeyFigure } from '../ui/figures.tsx';
import { Loading, Panel } from '../ui/layout.tsx';
import { isUnderWay, requestOf } from './run-brief.tsx';
import { preloadResult, type Run } from './use-run.ts';

const RunProgress = graphql(`
  subscription RunProgress($runId: ID!) {
    runUpdated(runId: $runId) {
      state
      progressHistory {
        kind
        seconds
        profit
        bound
        nodes
        rounds
        relativeRegret
        done
        total
      }
    }
  }
`);
type Sample = ResultOf<typeof RunProgress>['runUpdated']['progressHistory'][number];

function figuresOf(
  { kind, seconds, profit, bound, nodes, rounds, relativeRegret, done, total }: Sample,
  request: RunRequest,
): KeyFigure[] {
  const limit = 'timeLimit' in request && request.timeLimit ? `of at most ${duration(request.timeLimit)}` : undefined;
  const time = { title: 'Time', value: duration(seconds), aside: limit };
  if (kind === 'STUDY') return [{ title: 'Points done', value: `${figure(done, 0)} of ${figure(total, 0)}` }, time];
  if (kind === 'NASH') {
    const aside = `an equilibrium needs ${percent(REGRET_TOLERANCE)} or less`;
    return [
      { title: 'Rounds', value: figure(rounds, 0) },
      { title: 'Largest regret, of profit', value: percent(relativeRegret, 2), aside },
      time,
    ];
  }
  const best = { title: 'Best profit so far', value: figure(profit), unit: '$/h' };
  if (bound === null) return [best, time];
  const gap = profit === null ? null : (bound - profit) / Math.max(1, Math.abs(profit));
  return [
    best,
    { title: 'No bids earn more than', value: figure(bound), unit: '$/h' },
    { title: 'Gap', value: percent(gap, 2) },
    { title: 'Nodes searched', value: figure(nodes, 0) },
    time,
  ];
}

function searchChart(samples: Sample[]): LineChartSpec {
  const over = (name: 'profit' | 'bound') => samples.map((sample) => ({ x: sample.seconds, y: sample[name] }));
  const bound = { label: 'Upper bound', colour: SERIES[5], dashed: true, points: over('bound') };
  return {
    x: 'Time (s)',
    y: 'Profit ($/h)',
    steps: true,
    between: samples.map(({ seconds: x, profit: y1, bound: y2 }) => ({ x, y1, y2 })),
    series: [
      { label: 'Best profit', colour: SERIES[0], points: over('profit') },
      ...(samples.some((sample) => sample.bound !== null) ? [bound] : []),
    ],
  };
}

function SearchChart({ samples }: { samples: Sample[] }) {
  const spec = useMemo(() => searchChart(samples), [samples]);
  const about =
    spec.series.length > 1
      ? 'The best possible profit lies in the shaded gap. When that closes, the bids are proven.'
      : undefined;
  return (
    <Panel padded title="The search" about={about}>
      <LineChart label="Best profit and upper bound over time" spec={spec} height={340} />
    </Panel>
  );
}

/** A run that is queued or running, live. */
export function RunProgressView({ run }: { run: Run }) {
  const [samples, setSamples] = useState<Sample[]>([]);
  useEvents(RunProgress, { runId: run.id }, ({ runUpdated: { state, progressHistory } }) => {
    if (isUnderWay({ state })) setSamples(progressHistory);
    if (state === 'DONE') preloadResult(run.id);
    if (state !== run.state) refreshRuns();
  });
  const latest = samples.at(-1);
  if (!latest)
    return (
      <Loading>
        {run.state === 'QUEUED' ? 'Waiting for a worker. You can leave this page: the run goes on.' : 'Solving…'}
      </Loading>
    );
  return (
    <>
      <KeyFigures figures={figuresOf(latest, requestOf(run))} />
      {latest.kind === 'STUDY' && (
        <Progress aria-label="Points done" value={(100 * (latest.done ?? 0)) / (latest.total || 1)} />
      )}
      {latest.kind === 'LEADER' && samples.length > 1 && <SearchChart samples={samples} />}
    </>
  );
}
