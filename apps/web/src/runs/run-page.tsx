'use client';

import { Group, Stack, Text, Title } from '@mantine/core';
import type { StudyResult } from '@stackelgrid/model';
import { useParams } from 'next/navigation';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { MoreFragment, useWholeList } from '../api/pages.ts';
import { Threads } from '../discussion/threads.tsx';
import { routes } from '../lib/routes.ts';
import { clearingOf } from '../results/outcome.ts';
import { convergenceFacts } from '../results/proof-panel.tsx';
import { StudyView } from '../results/study-view.tsx';
import { requestTitle } from '../results/titles.ts';
import { verdictOf } from '../results/verdict.ts';
import { useScenario } from '../scenario/scenario.ts';
import { nameAndAddress } from '../team/names.ts';
import { TextLink } from '../ui/controls.tsx';
import { NotFound, Pending } from '../ui/fetched.tsx';
import { Facts } from '../ui/figures.tsx';
import { Page, Panel, usePageTitle } from '../ui/layout.tsx';
import { Notice, Warnings } from '../ui/notice.tsx';
import { Time } from '../ui/time.tsx';
import { DraftNotice } from './draft-notice.tsx';
import { MarketView } from './market-view.tsx';
import { MovedOn } from './moved-on.tsx';
import { RunProgressView } from './progress.tsx';
import { RunActions } from './run-actions.tsx';
import { isUnderWay, requestOf, RunStatus, runTitle } from './run-brief.tsx';
import { useRun, type Run, type SolvedRun } from './use-run.ts';

const PointsQuery = graphql(
  `
    query Points($id: ID!, $after: String) {
      run(id: $id) {
        points(first: 500, after: $after) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            id
          }
        }
      }
    }
  `,
  [MoreFragment],
);
const pickPoints = ({ run }: ResultOf<typeof PointsQuery>) => run?.points;

function Study({ solved: { run, scenario }, study }: { solved: SolvedRun; study: StudyResult }) {
  const { id, branchParams } = useScenario();
  const points = useWholeList(PointsQuery, { id: run.id }, pickPoints).data ?? [];
  return (
    <StudyView
      {...{ scenario, study }}
      pointLink={(index) => points[index] && routes.run(id, points[index].id, branchParams)}
    />
  );
}

function ResultBody({ solved }: { solved: SolvedRun }) {
  const { run, result } = solved;
  const clearing = clearingOf(result);
  if (clearing) return <MarketView solved={solved} clearing={clearing} />;
  return (
    <>
      {result.kind === 'study' && <Study solved={solved} study={result} />}
      {result.kind === 'leader' && result.convergence && (
        <Panel padded title="How the method ended">
          <Facts facts={convergenceFacts(result.convergence)} />
        </Panel>
      )}
      <Panel title="Notes">
        <Threads on={{ runId: run.id }} />
      </Panel>
    </>
  );
}

function Header({ run, solved }: { run: Run; solved: SolvedRun | undefined }) {
  const { id, branchParams } = useScenario();
  const verdict = solved && verdictOf(solved.scenario, solved.result);
  usePageTitle(runTitle(run));
  return (
    <Stack gap={8}>
      <Group justify="space-between" gap="xs">
        <Group gap="4px 10px" flex="1 1 320px">
          <RunStatus run={run} />
          <Text
            component="div"
            size="sm"
            c="dimmed"
            title={run.solverRelease ? `Solver release ${run.solverRelease}` : undefined}
          >
            {runTitle(run)} ·{' '}
            <TextLink
              href={routes.network(id, { ...branchParams, version: run.version.number })}
              c="dimmed"
              underline="always"
            >
              version {run.version.number}
            </TextLink>{' '}
            · {nameAndAddress(run.author)}, <Time at={run.createdAt} />
          </Text>
        </Group>
        <Group gap="xs" justify="flex-end" ml="auto">
          <RunActions run={run} hasResult={!!solved} />
        </Group>
      </Group>
      <Title order={1} fz="clamp(1.125rem, 2.4vw, 1.375rem)" textWrap="balance">
        {verdict?.headline ?? runTitle(run)}
      </Title>
      {verdict?.detail && (
        <Text c="dimmed" style={{ whiteSpace: 'pre-line' }}>
          {verdict.detail}
        </Text>
      )}
    </Stack>
  );
}

function RunView({ runId }: { runId: string }) {
  const { id, branchParams } = useScenario();
  const { run, solved, hasNoResult, error } = useRun(runId);
  if (run === undefined) return <Pending error={error} />;
  if (run?.scenario.id !== id) return <NotFound what="run" />;
  const warnings = solved
    ? [...new Set([...solved.result.warnings, ...(clearingOf(solved.result)?.warnings ?? [])])]
    : [];
  return (
    <Page width={1360}>
      <Header run={run} solved={solved} />
      {run.study && (
        <Notice
          tone="info"
          action={<TextLink href={routes.run(id, run.study.id, branchParams)}>Back to the study</TextLink>}
        >
          {requestTitle(requestOf(run.study))}: this is the point “{run.point?.label}”.
        </Notice>
      )}
      {run.isOutdated && <MovedOn run={run} />}
      {!run.study && <DraftNotice of="this run, or of one that is repeated from it" />}
      <Warnings warnings={warnings} />
      {run.failure && <Notice tone="bad">{run.failure}</Notice>}
      {run.state === 'CANCELLED' && (
        <Notice tone="neutral">
          This run was cancelled{solved ? '. What was done by then is kept.' : ', and has no result.'}
        </Notice>
      )}
      {isUnderWay(run) ? (
        <RunProgressView run={run} />
      ) : solved ? (
        <ResultBody solved={solved} />
      ) : (
        !hasNoResult && <Pending error={error}>Loading the result…</Pending>
      )}
    </Page>
  );
}

export function RunPage() {
  const { runId } = useParams<{ runId: string }>();
  return <RunView key={runId} runId={runId} />;
}
