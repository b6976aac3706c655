import type { LeaderMethod, RunKind, RunProgress, RunRequest, StudyPoint, StudyRow } from '@stackelgrid/model';
import { finder, visibleTo, type Caller } from '../access/caller.ts';
import { listing, type Listing } from '../access/pages.ts';
import { Prisma, type Run as RunRow, type RunState } from '../generated/client.ts';

/** What lists need of a result: a single run's main figures, as a study would show them, or a study's status. */
type RunSummary = StudyRow | { status: 'complete' | 'partial' };

export interface Run extends Omit<RunRow, 'kind' | 'request' | 'point' | 'progress' | 'summary'> {
  kind: RunKind;
  request: RunRequest;
  point: StudyPoint | null;
  progress: RunProgress[];
  summary: RunSummary | null;
}

interface RunFilter {
  kind?: RunKind;
  state?: RunState;
  firm?: string;
  method?: LeaderMethod;
}

const { sql, raw } = Prisma;

export const UNFINISHED = { in: ['QUEUED', 'RUNNING'] as RunState[] };

/** The JSON columns hold only what the store put there. */
export function typed(row: RunRow): Run {
  return row as unknown as Run;
}

export function asJson(value: object): Prisma.InputJsonValue {
  return value as Prisma.InputJsonValue;
}

export function isFinished({ state }: { state: RunState }): boolean {
  return !UNFINISHED.in.includes(state);
}

export const findRun = finder('run', async (caller, id) =>
  (await caller.core.db.run.findMany({ where: { id, ...visibleTo(caller) } })).map(typed),
);

/** Newest first, without the points of studies. */
export function listRuns(
  caller: Caller,
  parent: 'scenarioId' | 'versionId',
  parentId: string,
  filter: RunFilter,
): Listing<Run> {
  const { kind, state, firm, method } = filter;
  return listing(caller, parentId, {
    table: 'Run',
    where: [
      sql`t."${raw(parent)}" = parent.id AND t."studyId" IS NULL`,
      kind && sql`t.kind = ${kind}`,
      state && sql`t.state::text = ${state}`,
      firm !== undefined && sql`t.request->>'firm' = ${firm}`,
      method && sql`t.request->>'method' = ${method}`,
    ],
    orderBy: ['serial'],
    find: findRun,
  });
}

/** A study's points, in their order. */
export function listPoints(caller: Caller, studyId: string): Listing<Run> {
  const where = [sql`t."studyId" = parent.id`];
  return listing(caller, studyId, { table: 'Run', where, orderBy: ['serial'], ascending: true, find: findRun });
}
