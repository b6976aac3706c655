import { Loader, Text } from '@mantine/core';
import type { RunRequest } from '@stackelgrid/model';
import type { ResultOf } from '../api/graphql.ts';
import type { RunBriefFragment } from '../api/page-queries.ts';
import { money, price } from '../lib/format.ts';
import { StatusPill } from '../results/status-pill.tsx';
import { requestTitle, type Status } from '../results/titles.ts';
import { Pill } from '../ui/notice.tsx';

type RunBrief = ResultOf<typeof RunBriefFragment>;

export const requestOf = (run: { request: unknown }) => run.request as RunRequest;
export const runTitle = (run: RunBrief) => requestTitle(requestOf(run));
export const isUnderWay = ({ state }: Pick<RunBrief, 'state'>) => state === 'QUEUED' || state === 'RUNNING';

export function RunStatus({ run }: { run: RunBrief }) {
  if (isUnderWay(run)) {
    return (
      <Pill tone="info" icon={<Loader size={10} color="currentColor" />}>
        {run.state === 'QUEUED' ? 'Queued' : 'Running'}
      </Pill>
    );
  }
  if (run.state === 'CANCELLED') return <Pill tone="neutral">Cancelled</Pill>;
  return <StatusPill status={(run.status ?? 'failed') as Status} kind={requestOf(run).kind} />;
}

/** The one figure that a list has room for. */
export function RunFigure({ run }: { run: RunBrief }) {
  const { profit, meanPrice } = run;
  if (profit === null && meanPrice === null) return null;
  return (
    <Text size="sm" fw={600}>
      <Text span size="xs" c="dimmed" fw={400}>
        {profit === null ? 'Mean price' : requestOf(run).kind === 'nash' ? 'Joint profit' : 'Profit'}
      </Text>{' '}
      {profit === null ? price(meanPrice) : money(profit, run.moneyUnit)}
    </Text>
  );
}
