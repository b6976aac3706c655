import type { Store } from '@stackelgrid/store';
import { ThreadPool } from './thread-pool.ts';

export { solverFingerprint } from './fingerprint.ts';

interface RunReport {
  runId: string;
  kind: string;
  outcome: 'done' | 'stopped' | 'failed';
  seconds: number;
  error?: unknown;
}

interface WorkerOptions {
  store: Store;
  concurrency: number;
  memoryMb: number;
  onRunEnded: (report: RunReport) => void;
}

/** Takes runs from the queue until `stop`, which hands unfinished ones back to it. */
export async function startWorker({ store, concurrency, memoryMb, onRunEnded }: WorkerOptions) {
  const threads = new ThreadPool({ memoryMb });
  const work = await store.queue.work({ concurrency }, async (job) => {
    const start = performance.now();
    const report = (outcome: RunReport['outcome'], error?: unknown) =>
      onRunEnded({
        runId: job.runId,
        kind: job.request.kind,
        outcome,
        seconds: (performance.now() - start) / 1000,
        error,
      });
    try {
      const result = await threads.solve(job);
      report('done');
      return result;
    } catch (error) {
      if (job.signal.aborted) report('stopped');
      else report('failed', error);
      throw error;
    }
  });
  return {
    async stop(): Promise<void> {
      await work.stop();
      await threads.close();
    },
  };
}
