import { Group } from '@mantine/core';
import { graphql } from '../api/graphql.ts';
import { useLiveQuery } from '../api/queries.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { TextLink } from '../ui/controls.tsx';
import { Notice } from '../ui/notice.tsx';
import { OnceButton } from './once-button.tsx';
import { requestOf } from './run-brief.tsx';
import { startRun } from './start.ts';
import { useOpenRun } from './use-open-run.ts';
import type { Run } from './use-run.ts';

const LatestQuery = graphql(`
  query Latest($id: ID!, $branch: String!) {
    scenario(id: $id) {
      branch(name: $branch) {
        ...Latest
      }
      main: branch {
        ...Latest
      }
    }
  }
  fragment Latest on Branch {
    name
    head {
      id
      number
    }
  }
`);

/** Says that the run's branch has newer versions, and offers the same run on the latest. */
export function MovedOn({ run }: { run: Run }) {
  const { id, branchParams, canEdit } = useScenario();
  const openRun = useOpenRun();
  const stored = useLiveQuery(LatestQuery, { id, branch: run.version.branchName }).data?.scenario;
  // The run's own branch may have been deleted.
  const branch = stored?.branch ?? stored?.main;
  if (!branch) return null;
  const { name, head } = branch;
  const again = () => startRun(head.id, requestOf(run.study ?? run)).then(openRun);
  return (
    <Notice
      tone="info"
      action={
        <Group gap="sm">
          <TextLink href={routes.scenario(id, 'diff', { ...branchParams, from: run.version.number, to: head.number })}>
            See what changed
          </TextLink>
          {canEdit && (
            <OnceButton size="compact-sm" action={again}>
              Run on version {head.number}
            </OnceButton>
          )}
        </Group>
      }
    >
      The scenario has moved on: this run is of version {run.version.number}, and {name} is now at version {head.number}
      .
    </Notice>
  );
}
