import { Button } from '@mantine/core';
import { DEFAULT_TIME_LIMIT } from '@stackelgrid/model';
import { Download, GitCompareArrows } from 'lucide-react';
import Link from 'next/link';
import { DownloadFragment } from '../api/files.ts';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment, report } from '../api/mutations.ts';
import { ask } from '../api/queries.ts';
import { duration } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { MenuButton } from '../ui/controls.tsx';
import { DownloadItems } from '../ui/download-items.tsx';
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

/** The same request with at least five times as long, for a search that its time limit stopped. */
function withMoreTime(run: Run) {
  const request = requestOf(run);
  if (run.state !== 'DONE' || run.status !== 'time_limit' || run.study || !('timeLimit' in request)) return null;
  return { ...request, timeLimit: Math.max(DEFAULT_TIME_LIMIT, 5 * (request.timeLimit ?? 0)) };
}

export function RunActions({ run, hasResult }: { run: Run; hasResult: boolean }) {
  const { id, canEdit, branchParams } = useScenario();
  const openRun = useOpenRun();
  const runId = run.id;
  if (isUnderWay(run))
    return (
      canEdit && (
        <Button variant="default" onClick={() => mutate(CancelRun, { runId }).catch(report)}>
          Cancel run
        </Button>
      )
    );
  const repeat = () => mutate(RepeatRun, { runId }).then(openRun, report);
  const longer = withMoreTime(run);
  return (
    <>
      {canEdit && longer && (
        <Button variant="default" onClick={() => startRun(run.version.id, longer).then(openRun, report)}>
          Run again for {duration(longer.timeLimit)}
        </Button>
      )}
      {canEdit && !run.study && (
        <Button variant="default" onClick={repeat}>
          Repeat
        </Button>
      )}
      {hasResult && (
        <>
          <Button
            component={Link}
            prefetch={false}
            href={routes.scenario(id, 'compare', { ...branchParams, first: runId })}
            variant="default"
            px={10}
            leftSection={<GitCompareArrows size={14} />}
          >
            Compare
          </Button>
          <MenuButton label="Download" icon={Download}>
            <DownloadItems
              formats={FORMATS}
              linkTo={async (format) => (await ask(ResultFile, { id: runId, format })).run?.download}
            />
          </MenuButton>
        </>
      )}
    </>
  );
}
