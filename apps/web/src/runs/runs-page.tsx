'use client';

import { Button, Checkbox } from '@mantine/core';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { refreshRuns } from '../api/changes.ts';
import { useEvents } from '../api/events.ts';
import { graphql } from '../api/graphql.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { nameAndAddress } from '../team/names.ts';
import { TextLink } from '../ui/controls.tsx';
import { Paged } from '../ui/fetched.tsx';
import { Empty, ListRow, Muted, Page, PageHeader, Panel } from '../ui/layout.tsx';
import { Time } from '../ui/time.tsx';
import { RunFigure, RunStatus, runTitle } from './run-brief.tsx';
import { useRuns } from './use-runs.ts';

const RunStates = graphql(`
  subscription RunStates($scenarioId: ID!) {
    runUpdated(scenarioId: $scenarioId) {
      id
      state
    }
  }
`);

export function RunsPage() {
  const { id, canEdit, branchParams } = useScenario();
  const router = useRouter();
  const runs = useRuns(id);
  const [ticked, setTicked] = useState<string[]>([]);
  // A worker taking a run writes no audit event.
  useEvents(
    RunStates,
    { scenarioId: id },
    ({ runUpdated }) =>
      runs.data?.nodes.some((run) => run.id === runUpdated.id && run.state !== runUpdated.state) && refreshRuns(),
  );
  function compare(): void {
    const [second, first] = runs.data?.nodes.filter((run) => ticked.includes(run.id)) ?? [];
    router.push(routes.scenario(id, 'compare', { ...branchParams, first: first.id, second: second.id }));
  }
  const several = (runs.data?.totalCount ?? 0) > 1;
  const empty = (
    <Empty title="No runs yet">
      {canEdit
        ? 'Choose New run to clear the market, or to find a firm’s best bids.'
        : 'An editor of this team can start one.'}
    </Empty>
  );
  return (
    <Page width={1000}>
      <PageHeader
        title="Runs"
        about={several && 'Tick two to compare them.'}
        actions={
          several && (
            <Button variant="default" disabled={ticked.length !== 2} onClick={compare}>
              Compare
            </Button>
          )
        }
      />
      <Panel>
        <Paged pages={runs} empty={empty}>
          {(nodes) =>
            nodes.map((run) => (
              <ListRow
                key={run.id}
                before={
                  several && (
                    <Checkbox
                      size="xs"
                      aria-label={`Compare: ${runTitle(run)}, version ${run.version.number}`}
                      disabled={!run.status}
                      checked={ticked.includes(run.id)}
                      onChange={({ target }) =>
                        setTicked(
                          target.checked ? [...ticked.slice(-1), run.id] : ticked.filter((each) => each !== run.id),
                        )
                      }
                    />
                  )
                }
                after={
                  <>
                    <RunFigure run={run} />
                    <RunStatus run={run} />
                  </>
                }
              >
                <TextLink href={routes.run(id, run.id, branchParams)} fz="sm" fw={600}>
                  {runTitle(run)}
                </TextLink>
                <Muted>
                  Version {run.version.number} on {run.version.branchName}
                  {run.isOutdated && ' (changed since)'} · {nameAndAddress(run.author)}, <Time at={run.createdAt} />
                </Muted>
              </ListRow>
            ))
          }
        </Paged>
      </Panel>
    </Page>
  );
}
