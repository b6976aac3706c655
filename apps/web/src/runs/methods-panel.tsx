import { Box } from '@mantine/core';
import type { LeaderRequest, RunRequest } from '@stackelgrid/model';
import { graphql } from '../api/graphql.ts';
import { useLiveQuery } from '../api/queries.ts';
import { routes } from '../lib/routes.ts';
import { MethodsTable } from '../results/methods-table.tsx';
import { useScenario } from '../scenario/scenario.ts';
import { TextLink } from '../ui/controls.tsx';
import { Loading, Muted, Panel } from '../ui/layout.tsx';
import { OnceButton } from './once-button.tsx';
import { requestOf } from './run-brief.tsx';
import { startRun } from './start.ts';
import { useResult, type SolvedRun } from './use-run.ts';

const StudiesQuery = graphql(`
  query Studies($id: ID!) {
    version(id: $id) {
      runs(first: 100, filter: { kind: STUDY }) {
        nodes {
          id
          state
          request
        }
      }
    }
  }
`);

function comparesMethods(request: RunRequest, firm: string): boolean {
  return (
    request.kind === 'study' &&
    request.parameter === 'method' &&
    request.run.kind === 'leader' &&
    request.run.firm === firm
  );
}

/** The paper's three methods beside the global search, from a study of the same version and firm. */
export function MethodsPanel({ solved: { run, scenario }, request }: { solved: SolvedRun; request: LeaderRequest }) {
  const { id, canEdit, branchParams } = useScenario();
  const studies = useLiveQuery(StudiesQuery, { id: run.version.id }).data?.version?.runs.nodes;
  const study = studies?.find(
    (each) => each.state !== 'FAILED' && each.state !== 'CANCELLED' && comparesMethods(requestOf(each), request.firm),
  );
  const { result } = useResult(study);
  if (!studies || (!study && !canEdit)) return null;
  const start = () =>
    startRun(run.version.id, { kind: 'study', parameter: 'method', run: { ...request, method: 'global' } });
  return (
    <Panel
      title="The paper’s methods"
      about="Rodrigues, Monteiro and Vaz (2010) gave this problem to three kinds of local solver."
      actions={
        study ? (
          <TextLink fz="sm" href={routes.run(id, study.id, branchParams)}>
            Open the study
          </TextLink>
        ) : (
          <OnceButton action={start}>Run all four methods</OnceButton>
        )
      }
    >
      {!study && (
        <Box p={14}>
          <Muted>Run them to see their profits and bids beside those of the global search.</Muted>
        </Box>
      )}
      {study &&
        (result?.kind === 'study' ? (
          <MethodsTable scenario={scenario} rows={result.rows} />
        ) : (
          <Loading>Solving…</Loading>
        ))}
    </Panel>
  );
}
