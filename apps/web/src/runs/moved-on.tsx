import { Group } from '@mantine/core';
import { graphql } from '../api/graphql.ts';
import { useLiveQuery } from '../api/queries.ts';
import { MAIN_BRANCH, onBranch, routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { TextLink } from '../ui/controls.tsx';
import { Notice } from '../ui/notice.tsx';
import { OnceButton } from './once-button.tsx';
import { requestOf } from './run-brief.tsx';
import { startRun } from './start.ts';
import { useOpenRun } from './use-open-run.ts';
import type { Run } from './use-run.ts';

const LatestQuery = graphql(`
  query Latest($id: ID!) {
    version(id: $id) {
      successor {
        branchName
        version {
          id
          number
        }
      }
    }
  }
`);

/** Says that the run's version has a successor, and offers the same run on the latest. */
export function MovedOn({ run }: { run: Run }) {
  const { id, canEdit } = useScenario();
  const openRun = useOpenRun();
  const successor = useLiveQuery(LatestQuery, { id: run.version.id }).data?.version?.successor;
  if (!successor) return null;
  const { branchName, version: head } = successor;
  const changes = { ...onBranch(branchName ?? MAIN_BRANCH), from: run.version.number, to: head.number };
  const again = () => startRun(head.id, requestOf(run.study ?? run)).then(openRun);
  return (
    <Notice
      tone="info"
      action={
        <Group gap="sm">
          <TextLink href={routes.scenario(id, 'diff', changes)}>See what changed</TextLink>
          {canEdit && (
            <OnceButton size="compact-sm" action={again}>
              Run on version {head.number}
            </OnceButton>
          )}
        </Group>
      }
    >
      The scenario has moved on: this run is of version {run.version.number}, and {branchName ?? 'its branch'}{' '}
      {branchName ? 'is now at' : 'ended at'} version {head.number}.
    </Notice>
  );
}
