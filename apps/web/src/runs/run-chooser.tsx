import { Group, NativeSelect } from '@mantine/core';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { useFixedQuery, useLiveQuery } from '../api/queries.ts';
import { useScenario } from '../scenario/scenario.ts';
import { runTitle } from './run-brief.tsx';
import { useRuns } from './use-runs.ts';

const ScenarioNames = graphql(`
  query ScenarioNames($teamId: ID!) {
    team(id: $teamId) {
      scenarios(first: 500) {
        nodes {
          id
          name
        }
      }
    }
  }
`);

const RunScenario = graphql(`
  query RunScenario($id: ID!) {
    run(id: $id) {
      scenario {
        id
        name
      }
    }
  }
`);

const moment = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** Chooses among the runs that have a result, in any of the team's scenarios. */
export function RunChooser({
  side,
  runId,
  onChoose,
}: {
  side: string;
  runId: string | null;
  onChoose(id: string | null): void;
}) {
  const open = useScenario();
  const [chosenId, setChosenId] = useState<string>();
  const ofRun = useFixedQuery(RunScenario, runId ? { id: runId } : null).data?.run?.scenario;
  const listed = useLiveQuery(ScenarioNames, { teamId: open.team.id }).data?.team?.scenarios.nodes ?? [];
  const scenarios = new Map([open, ofRun ?? open, ...listed].map(({ id, name }) => [id, name]));
  const scenarioId = chosenId ?? ofRun?.id ?? open.id;
  const runs = (useRuns(scenarioId).data?.nodes ?? [])
    .filter(({ status }) => status)
    .map((run) => ({
      value: run.id,
      label: `${runTitle(run)} · version ${run.version.number} · ${moment.format(new Date(run.createdAt))}`,
    }));
  const unlisted = {
    value: runId ?? '',
    label: runId ? 'The run shown below' : runs.length > 0 ? 'Choose a run' : 'No runs yet',
  };
  return (
    <Group gap="xs" grow>
      <NativeSelect
        label={`${side} scenario`}
        data={[...scenarios].map(([value, label]) => ({ value, label }))}
        value={scenarioId}
        onChange={({ target }) => {
          setChosenId(target.value);
          onChoose(null);
        }}
      />
      <NativeSelect
        label={`${side} run`}
        data={runs.some(({ value }) => value === runId) ? runs : [unlisted, ...runs]}
        value={runId ?? ''}
        onChange={({ target }) => onChoose(target.value)}
      />
    </Group>
  );
}
