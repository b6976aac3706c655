import { Progress } from '@mantine/core';
import { REGRET_TOLERANCE, RUN_KIND_TABLE, type RunRequest } from '@stackelgrid/model';
import { useMemo, useState } from 'react';
import { refreshRuns } from '../api/changes.ts';
import { useEvents } from '../api/events.ts';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { LineChart, type LineChartSpec } from '../charts/line-chart.tsx';
import { SERIES } from '../lib/colours.ts';
import { duration, figure, percent } from '../lib/format.ts';
import { KeyFigures, type KeyFigure } from '../ui/figures.tsx';
import { Loading, Panel } from '../ui/layout.tsx';
import { StopButton } from './run-actions.tsx';
import { requestOf } from './run-brief.tsx';
import { useClock } from './use-clock.ts';
import { preloadResult, type Run } from './use-run.ts';

const RunProgress = graphql(`
  subscription RunProgress($runId: ID!) {
    runUpdated(runId: $runId) {
      state
      startedAt
      progressHistory {
        kind
        seconds
        share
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

function figuresOf(sample: Sample, seconds: number, request: RunRequest, unit: string): KeyFigure[] {
  const { kind, share, profit, bound, nodes, rounds, relativeRegret, done, total } = sample;
  const limit = 'timeLimit' in request ? request.timeLimit : undefined;
  const aside = limit === undefined ? undefined : `of at most ${duration(limit)}`;
  const time = { title: 'Time', value: duration(seconds), aside };
  if (kind === 'CLEARING') return [{ title: 'Done', value: percent(share, 0), aside: 'an estimate' }, time];
  if (kind === 'STUDY') return [{ title: 'Points done', value: `${figure(done, 0)} of ${figure(total, 0)}` }, time];
  if (kind === 'NASH') {
    const needed = `an equilibrium needs ${percent(REGRET_TOLERANCE)} or less`;
    return [
      { title: 'Rounds', value: figure(rounds, 0) },
      { title: 'Largest regret, of profit', value: percent(relativeRegret, 2), aside: needed },
      time,
    ];
  }
  const best = { title: 'Best profit so far', value: figure(profit), unit };
  if (bound === null) return [best, time];
  const gap = profit === null ? null : (bound - profit) / Math.max(1, Math.abs(profit));
  return [
    best,
    { title: 'No bids earn more than', value: figure(bound), unit },
    { title: 'Gap', value: percent(gap, 2) },
    { title: 'Nodes searched', value: figure(nodes, 0) },
    time,
  ];
}

function searchChart(samples: Sample[], unit: string): LineChartSpec {
  const over = (name: 'profit' | 'bound') => samples.map((sample) => ({ x: sample.seconds, y: sample[name] }));
  const bound = { label: 'Upper bound', colour: SERIES[5], dashed: true, points: over('bound') };
  return {
    x: 'Time (s)',
    y: `Profit (${unit})`,
    steps: true,
    between: samples.map(({ seconds: x, profit: y1, bound: y2 }) => ({ x, y1, y2 })),
    series: [
      { label: 'Best profit', colour: SERIES[0], points: over('profit') },
      ...(samples.some((sample) => sample.bound !== null) ? [bound] : []),
    ],
  };
}

function SearchChart({ samples, unit }: { samples: Sample[]; unit: string }) {
  const spec = useMemo(() => searchChart(samples, unit), [samples, unit]);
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

interface Heard {
  samples: Sample[];
  /** When the run began, by this browser's clock. */
  since: number;
}

function Figures({ heard: { samples, since }, run }: { heard: Heard; run: Run }) {
  const latest = samples[samples.length - 1];
  const seconds = Math.max(latest.seconds, (useClock() - since) / 1000);
  const share = latest.kind === 'STUDY' ? (latest.done ?? 0) / (latest.total || 1) : latest.share;
  return (
    <>
      <KeyFigures figures={figuresOf(latest, seconds, requestOf(run), run.moneyUnit)} />
      {share !== null && <Progress aria-label="Work done" value={100 * share} />}
    </>
  );
}

/** A run that is queued or running, live. */
export function RunProgressView({ run }: { run: Run }) {
  const [heard, setHeard] = useState<Heard>();
  useEvents(RunProgress, { runId: run.id }, ({ runUpdated: { state, startedAt, progressHistory: samples } }) => {
    const latest = samples.at(-1);
    // A study reports only when a point ends, so its last report may be old. Other runs' are fresh.
    const began = latest?.kind === 'STUDY' && startedAt ? Date.parse(startedAt) : undefined;
    if (state === 'QUEUED') setHeard(undefined);
    if (state === 'RUNNING') setHeard(latest && { samples, since: began ?? Date.now() - 1000 * latest.seconds });
    if (state === 'DONE') preloadResult(run.id);
    if (state !== run.state) refreshRuns();
  });
  if (!heard)
    return (
      <Loading>
        {run.state === 'QUEUED' ? 'Waiting for a worker. You can leave this page: the run goes on.' : 'Solving…'}
      </Loading>
    );
  const request = requestOf(run);
  return (
    <>
      <Figures heard={heard} run={run} />
      {RUN_KIND_TABLE[request.kind].strategic && !run.study && <StopButton runId={run.id} />}
      {request.kind === 'leader' && heard.samples.length > 1 && (
        <SearchChart samples={heard.samples} unit={run.moneyUnit} />
      )}
    </>
  );
}
