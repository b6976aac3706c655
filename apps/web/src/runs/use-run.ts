import { studyPointScenario, type RunResult, type Scenario, type StudyRequest } from '@stackelgrid/model';
import { useMemo } from 'react';
import { client } from '../api/client.ts';
import type { ResultOf } from '../api/graphql.ts';
import { ResultQuery, RunQuery } from '../api/page-queries.ts';
import { useFixedQuery, useLiveQuery } from '../api/queries.ts';
import { useVersion } from '../scenario/versions.ts';
import { isUnderWay } from './run-brief.tsx';

export type Run = NonNullable<ResultOf<typeof RunQuery>['run']>;

export const preloadResult = (id: string) => void client.query(ResultQuery, { id }).toPromise();

/** Asks only once the run has ended, as the answer is kept for good. */
export function useResult(run: Pick<Run, 'id' | 'state'> | null | undefined) {
  const { data, error } = useFixedQuery(ResultQuery, run && !isUnderWay(run) ? { id: run.id } : null);
  return { result: data?.run?.resultDocument as RunResult | null | undefined, error };
}

export interface SolvedRun {
  run: Run;
  /** What was solved: its version's network, with a study's parameter set. */
  scenario: Scenario;
  result: RunResult;
}

/** A run (`null` if there is none), and its result once that is there. */
export function useRun(id: string): {
  run: Run | null | undefined;
  solved?: SolvedRun;
  hasNoResult: boolean;
  error?: string;
} {
  const { data, error } = useLiveQuery(RunQuery, { id });
  const run = data?.run;
  const { version, error: versionError } = useVersion(run?.version.number, run?.scenario.id);
  const { result, error: resultError } = useResult(run);
  const pointJson = run?.study && run.point && JSON.stringify([run.study.request, run.point]);
  const scenario = useMemo(() => {
    if (!version || !result) return undefined;
    if (!pointJson) return version.scenario;
    const [study, point] = JSON.parse(pointJson) as [StudyRequest, NonNullable<Run['point']>];
    return studyPointScenario(version.scenario, study, point);
  }, [version, result, pointJson]);
  const solved = run && scenario && result ? { run, scenario, result } : undefined;
  return { run, solved, hasNoResult: result === null, error: error ?? versionError ?? resultError };
}
