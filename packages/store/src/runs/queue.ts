import { fromPrisma, PgBoss, type Queue } from 'pg-boss';
import type { Core, Database } from '../core.ts';
import { notify } from '../live/hub.ts';
import { UNFINISHED, type Run } from './read.ts';

/** Study points have a queue of their own, so that no study, however long, stands in front of a single run. */
export const QUEUES = { single: 'runs', points: 'study-points' } as const;
/** Where a job lands when too many workers have died over it. */
export const ABANDONED_QUEUE = 'abandoned-runs';
export const MOST_ATTEMPTS = 4;

/** pg-boss's longest, which is more than a run's longest time limit. A dead worker is found by its heartbeat. */
const FOURTEEN_DAYS = 14 * 86_400;

export interface RunJob {
  runId: string;
}

type Queued = Pick<Run, 'id' | 'jobId' | 'studyId'>;

/** Creating leaves a queue that exists as it is, so this release's settings would never reach an older database. */
async function settleQueue(boss: PgBoss, name: string, settings: Omit<Queue, 'name'>): Promise<void> {
  await boss.createQueue(name, settings);
  await boss.updateQueue(name, settings);
}

/** Only workers `supervise`: they hand on the jobs of those that died. */
export async function startBoss(
  databaseUrl: string,
  onError: (error: unknown) => void,
  supervise: boolean,
): Promise<PgBoss> {
  const boss = new PgBoss({
    connectionString: databaseUrl,
    max: supervise ? 4 : 1,
    schedule: false,
    supervise,
    superviseIntervalSeconds: 2,
    monitorIntervalSeconds: 2,
  });
  boss.on('error', onError);
  try {
    await boss.start();
    await settleQueue(boss, ABANDONED_QUEUE, { retryLimit: 100, retryDelay: 5 });
    for (const name of Object.values(QUEUES)) {
      await settleQueue(boss, name, {
        heartbeatSeconds: 10,
        expireInSeconds: FOURTEEN_DAYS,
        retentionSeconds: 26 * FOURTEEN_DAYS,
        deleteAfterSeconds: 3600,
        retryLimit: MOST_ATTEMPTS - 1,
        deadLetter: ABANDONED_QUEUE,
      });
    }
    return boss;
  } catch (error) {
    await boss.stop({ graceful: false });
    throw error;
  }
}

/**
 * Sends the runs' jobs in the caller's transaction; one that the queue already has is left alone. `backlog` is how
 * many the same person has waiting: each goes that far back, so people take turns.
 */
export async function enqueue(boss: PgBoss, tx: Database, runs: Queued[], backlog = 0): Promise<void> {
  for (const [name, isPoint] of [
    [QUEUES.single, false],
    [QUEUES.points, true],
  ] as const) {
    const jobs = runs
      .filter(({ studyId }) => (studyId !== null) === isPoint)
      .map(({ id, jobId }, index) => ({ id: jobId ?? undefined, data: { runId: id }, priority: -backlog - index }));
    if (jobs.length > 0) await boss.insert(name, jobs, { db: fromPrisma(tx) });
  }
  await notify(tx, { topic: 'queue' });
}

/** The runs are the record, and the queue can be rebuilt from them: so a backup leaves it out, and an upgrade may drop it. */
export async function requeueUnfinishedRuns({ db }: Core, boss: PgBoss): Promise<void> {
  const runs = await db.run.findMany({
    where: { state: UNFINISHED, jobId: { not: null } },
    select: { id: true, jobId: true, studyId: true },
    orderBy: { serial: 'asc' },
  });
  if (runs.length > 0) await enqueue(boss, db, runs);
}

export async function countJobs({ db }: Core): Promise<{ queued: number; running: number }> {
  const count = (state: 'QUEUED' | 'RUNNING') => db.run.count({ where: { state, jobId: { not: null } } });
  const [queued, running] = await Promise.all([count('QUEUED'), count('RUNNING')]);
  return { queued, running };
}
