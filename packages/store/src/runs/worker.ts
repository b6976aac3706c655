import type { Job, PgBoss } from 'pg-boss';
import type { Core } from '../core.ts';
import { finishRun } from './finish.ts';
import { runJob, type Solve } from './job.ts';
import { ABANDONED_QUEUE, MOST_ATTEMPTS, QUEUES, requeueUnfinishedRuns, type RunJob } from './queue.ts';
import { typed } from './read.ts';

interface Worker {
  /** Aborts what is running, and puts it back in the queue. */
  stop(): Promise<void>;
}

async function abandon(core: Core, runId: string): Promise<void> {
  const run = await core.db.run.findUnique({ where: { id: runId } });
  const failure = `${MOST_ATTEMPTS} workers stopped in the middle of this run. Try a smaller one, or ask the operator.`;
  if (run) await finishRun(core, typed(run), { failure });
}

/** Solves up to `concurrency` single runs and as many study points at once. It takes `boss` over, and stops it. */
export async function startWorker(core: Core, boss: PgBoss, concurrency: number, solve: Solve): Promise<Worker> {
  const stopping = new AbortController();
  const solving = { core, boss, solve, stopping: stopping.signal };
  const slots: string[] = [];

  await requeueUnfinishedRuns(core, boss);
  for (const queue of Object.values(QUEUES)) {
    for (let count = 0; count < concurrency; count++) {
      const index = slots.length;
      const handle = async ([job]: Job<RunJob>[]) => {
        await runJob(solving, job.data.runId, job.signal).catch((error: unknown) => {
          core.onError(error);
          throw error;
        });
        // Without this, a backlog would be taken one job for each poll.
        boss.notifyWorker(slots[index]);
      };
      slots.push(await boss.work<RunJob>(queue, { pollingIntervalSeconds: 2, heartbeatRefreshSeconds: 2 }, handle));
    }
  }
  await boss.work<RunJob>(ABANDONED_QUEUE, { pollingIntervalSeconds: 5 }, ([job]) => abandon(core, job.data.runId));
  const stopListening = core.hub.listen(({ topic }) => {
    if (topic === 'queue' || topic === 'missed') slots.forEach((slot) => boss.notifyWorker(slot));
  });

  return {
    async stop() {
      stopListening();
      const stopped = boss.stop({ graceful: true, timeout: 5000 });
      stopping.abort();
      await stopped;
    },
  };
}
