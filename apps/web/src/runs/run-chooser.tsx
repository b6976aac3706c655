import { NativeSelect, Stack } from '@mantine/core';
import { useState } from 'react';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { MoreFragment, useWholeList } from '../api/pages.ts';
import { useFixedQuery } from '../api/queries.ts';
import { useScenario } from '../scenario/scenario.ts';
import { runTitle } from './run-brief.tsx';
import { useAllRuns } from './use-runs.ts';

const ScenarioNames = graphql(
  `
    query ScenarioNames($teamId: ID!, $after: String) {
      team(id: $teamId) {
        scenarios(first: 500, after: $after) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            id
            name
          }
        }
      }
    }
  `,
  [MoreFragment],
);
const pickScenarios = ({ team }: ResultOf<typeof ScenarioNames>) => team?.scenarios;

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

const moment = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'medium' });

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
  const listed = useWholeList(ScenarioNames, { teamId: open.team.id }, pickScenarios).data ?? [];
  const scenarios = new Map([open, ofRun ?? open, ...listed].map(({ id, name }) => [id, name]));
  const scenarioId = chosenId ?? ofRun?.id ?? open.id;
  const runs = (useAllRuns(scenarioId).data ?? [])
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
    <Stack gap="xs">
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
    </Stack>
  );
}
