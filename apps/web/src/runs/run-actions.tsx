import { Button, Group } from '@mantine/core';
import { DEFAULT_TIME_LIMIT } from '@stackelgrid/model';
import { Download, GitCompareArrows } from 'lucide-react';
import Link from 'next/link';
import { DownloadFragment } from '../api/files.ts';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import { ask } from '../api/queries.ts';
import { duration } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { MenuButton } from '../ui/controls.tsx';
import { DownloadItems } from '../ui/download-items.tsx';
import { OnceButton } from './once-button.tsx';
import { isUnderWay, requestOf } from './run-brief.tsx';
import { startRun } from './start.ts';
import { useOpenRun } from './use-open-run.ts';
import type { Run } from './use-run.ts';

const ResultFile = graphql(
  `
    query ResultFile($id: ID!, $format: ResultFormat!) {
      run(id: $id) {
        download(format: $format) {
          ...File
        }
      }
    }
  `,
  [DownloadFragment],
);
const CancelRun = graphql(
  `
    mutation CancelRun($input: CancelRunInput!) {
      result: cancelRun(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const RepeatRun = graphql(
  `
    mutation RepeatRun($input: RepeatRunInput!) {
      result: repeatRun(input: $input) {
        __typename
        ... on Run {
          id
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

const FORMATS = { XLSX: 'Workbook (.xlsx)', ZIP: 'CSV tables (.zip)', JSON: 'For scripts (.json)' };

/** The same request with at least five times as long, for a run that its time limit stopped. */
function withMoreTime(run: Run) {
  const request = requestOf(run);
  if (run.state !== 'DONE' || run.status !== 'time_limit' || run.study || !('timeLimit' in request)) return null;
  return { ...request, timeLimit: Math.max(DEFAULT_TIME_LIMIT, 5 * (request.timeLimit ?? 0)) };
}

const COMPARE = { variant: 'default', px: 10, leftSection: <GitCompareArrows size={14} />, children: 'Compare' };

function ResultActions({ runId }: { runId: string }) {
  const { id, branchParams } = useScenario();
  const href = routes.scenario(id, 'compare', { ...branchParams, first: runId });
  return (
    <>
      <Button {...COMPARE} component={Link} prefetch={false} href={href} />
      <MenuButton label="Download" icon={Download}>
        <DownloadItems
          formats={FORMATS}
          linkTo={async (format) => (await ask(ResultFile, { id: runId, format })).run?.download}
        />
      </MenuButton>
    </>
  );
}

/** These hold the place where Cancel run was, so that a second click there starts nothing. */
function NoResultActions() {
  return (
    <>
      <Button {...COMPARE} disabled />
      <Button variant="default" px={10} leftSection={<Download size={14} />} disabled>
        Download
      </Button>
    </>
  );
}

export function RunActions({ run, hasResult }: { run: Run; hasResult: boolean }) {
  const { canEdit } = useScenario();
  const openRun = useOpenRun();
  const runId = run.id;
  if (isUnderWay(run))
    return canEdit && <OnceButton action={() => mutate(CancelRun, { runId })}>Cancel run</OnceButton>;
  const longer = withMoreTime(run);
  return (
    <>
      {canEdit && longer && (
        <OnceButton action={() => startRun(run.version.id, longer).then(openRun)}>
          Run again for {duration(longer.timeLimit)}
        </OnceButton>
      )}
      {canEdit && !run.study && (
        <OnceButton action={() => mutate(RepeatRun, { runId }).then(openRun)}>Repeat</OnceButton>
      )}
      <Group gap="xs" wrap="nowrap">
        {hasResult ? <ResultActions runId={runId} /> : <NoResultActions />}
      </Group>
    </>
  );
}

/** Ends a search early, with a result. It stands apart from the header, where Repeat would take its place. */
export function StopButton({ runId }: { runId: string }) {
  if (!useScenario().canEdit) return null;
  return (
    <OnceButton mr="auto" action={() => mutate(CancelRun, { runId, keepBest: true })}>
      Stop and keep the best
    </OnceButton>
  );
}
