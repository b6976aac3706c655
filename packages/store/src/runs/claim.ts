import type { SingleRunRequest, StudyRequest } from '@stackelgrid/model';
import { randomUUID } from 'node:crypto';
import type { PgBoss } from 'pg-boss';
import { transact } from '../access/write.ts';
import type { Core } from '../core.ts';
import { notify } from '../live/hub.ts';
import { enqueue } from './queue.ts';
import type { Run } from './read.ts';

/** All that a worker needs to solve a run. */
export interface Claim extends Pick<Run, 'id' | 'teamId' | 'scenarioId' | 'studyId' | 'point'> {
  request: SingleRunRequest;
  contentHash: string;
  studyRequest: StudyRequest | null;
}

/** Marks the run, and its study, as running. In one statement, as a study may have a thousand quick points. */
export async function claim({ db }: Core, id: string): Promise<Claim | undefined> {
  const now = new Date();
  const [run] = await db.$queryRaw<(Claim | undefined)[]>`
    WITH run AS (
      UPDATE "Run" SET state = 'RUNNING', "startedAt" = ${now} WHERE id = ${id} AND state IN ('QUEUED', 'RUNNING')
      RETURNING id, "teamId", "scenarioId", "versionId", "studyId", point, request
    ), study AS (
      UPDATE "Run" SET state = 'RUNNING', "startedAt" = ${now} WHERE id = (SELECT "studyId" FROM run) AND state = 'QUEUED'
    )
    SELECT run.*, (SELECT "contentHash" FROM "Version" WHERE id = run."versionId") AS "contentHash",
      (SELECT request FROM "Run" WHERE id = run."studyId") AS "studyRequest"
    FROM run`;
  if (run) await notify(db, { topic: 'run', scenarioId: run.scenarioId, runId: run.studyId ?? id });
  return run;
}

/** With a new job, so that an orderly stop does not use up the attempts that are meant for crashes. */
export async function handBack(core: Core, boss: PgBoss, id: string): Promise<void> {
  await transact(core, async (tx) => {
    const data = { state: 'QUEUED' as const, startedAt: null, progress: [], jobId: randomUUID() };
    const [row] = await tx.run.updateManyAndReturn({ where: { id, state: 'RUNNING' }, data });
    if (!row) return;
    await enqueue(boss, tx, [row]);
    await notify(tx, { topic: 'run', scenarioId: row.scenarioId, runId: row.studyId ?? id });
  });
}
