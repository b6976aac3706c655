import { Button, Menu } from '@mantine/core';
import { Download, GitCompareArrows } from 'lucide-react';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { download, DownloadFragment } from '../api/files.ts';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment, report } from '../api/mutations.ts';
import { ask } from '../api/queries.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { MenuButton } from '../ui/controls.tsx';
import { isUnderWay } from './run-brief.tsx';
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

const FORMATS = [
  ['XLSX', 'Workbook (.xlsx)'],
  ['ZIP', 'CSV tables (.zip)'],
  ['JSON', 'For scripts (.json)'],
] as const;

export function RunActions({ run, hasResult }: { run: Run; hasResult: boolean }) {
  const { id, canEdit, branchParams } = useScenario();
  const router = useRouter();
  const runId = run.id;
  if (isUnderWay(run))
    return (
      canEdit && (
        <Button variant="default" onClick={() => mutate(CancelRun, { runId }).catch(report)}>
          Cancel run
        </Button>
      )
    );
  const repeat = () =>
    mutate(RepeatRun, { runId }).then((next) => router.push(routes.run(id, next.id, branchParams)), report);
  return (
    <>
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
            {FORMATS.map(([format, title]) => (
              <Menu.Item
                key={format}
                onClick={() =>
                  ask(ResultFile, { id: runId, format })
                    .then((data) => download(data.run?.download))
                    .catch(report)
                }
              >
                {title}
              </Menu.Item>
            ))}
          </MenuButton>
        </>
      )}
    </>
  );
}
