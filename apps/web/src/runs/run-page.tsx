'use client';

import { Button, Group, Stack, Text, Title } from '@mantine/core';
import type { StudyResult } from '@stackelgrid/model';
import { useParams, useRouter } from 'next/navigation';
import { graphql } from '../api/graphql.ts';
import { report } from '../api/mutations.ts';
import { useFixedQuery } from '../api/queries.ts';
import { Threads } from '../discussion/threads.tsx';
import { routes } from '../lib/routes.ts';
import { Facts } from '../results/key-figures.tsx';
import { clearingOf } from '../results/outcome.ts';
import { convergenceFacts } from '../results/proof-panel.tsx';
import { StudyView } from '../results/study-view.tsx';
import { requestTitle, verdictOf } from '../results/wording.ts';
import { useScenario } from '../scenario/scenario.ts';
import { TextLink } from '../ui/controls.tsx';
import { NotFound, Pending } from '../ui/fetched.tsx';
import { Page, Panel, usePageTitle } from '../ui/layout.tsx';
import { Notice, Warnings } from '../ui/notice.tsx';
import { Time } from '../ui/time.tsx';
import { MarketView } from './market-view.tsx';
import { RunProgressView } from './progress.tsx';
import { RunActions } from './run-actions.tsx';
import { isUnderWay, requestOf, RunStatus, runTitle } from './run-brief.tsx';
import { startRun } from './start.ts';
import { useRun, type Run, type SolvedRun } from './use-run.ts';

const PointsQuery = graphql(`
  query Points($id: ID!, $after: String) {
    run(id: $id) {
      points(first: 500, after: $after) {
        pageInfo {
          hasNextPage
          endCursor
        }
        nodes {
          id
        }
      }
    }
  }
`);

function Study({ solved: { run, scenario }, study }: { solved: SolvedRun; study: StudyResult }) {
  const { id, branchParams } = useScenario();
  // Two pages hold the most points that a study can have.
  const first = useFixedQuery(PointsQuery, { id: run.id }).data?.run?.points;
  const second = useFixedQuery(
    PointsQuery,
    first?.pageInfo.hasNextPage ? { id: run.id, after: first.pageInfo.endCursor } : null,
  ).data?.run?.points;
  const points = [...(first?.nodes ?? []), ...(second?.nodes ?? [])];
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

function MovedOn({ run }: { run: Run }) {
  const { id, branches, branch, branchParams, canEdit } = useScenario();
  const router = useRouter();
  const { name, head } = branches.find((each) => each.name === run.version.branchName) ?? branch;
  const again = () =>
    startRun(head.id, requestOf(run.study ?? run)).then(
      (next) => router.push(routes.run(id, next.id, branchParams)),
      report,
    );
  return (
    <Notice
      tone="info"
      action={
        <Group gap="sm">
          <TextLink href={routes.scenario(id, 'diff', { ...branchParams, from: run.version.number, to: head.number })}>
            See what changed
          </TextLink>
          {canEdit && (
            <Button variant="default" size="compact-sm" onClick={again}>
              Run on version {head.number}
            </Button>
          )}
        </Group>
      }
    >
      The scenario has moved on: this run is of version {run.version.number}, and {name} is now at version {head.number}
      .
    </Notice>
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
            · {run.author.name}, <Time at={run.createdAt} />
          </Text>
        </Group>
        <Group gap="xs">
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
