import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError, type RunRequestInput, type RunResult, type Scenario } from '@stackelgrid/model';
import { ProgressLine } from './progress.ts';
import type { Job, Reply } from './solve.thread.ts';

/** Solves off the main thread, which stays free to hear Ctrl-C: the first ends a solve with its best so far. */
export class SolverThread {
  private readonly interrupted = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker = new Worker(new URL('./solve.thread.ts', import.meta.url), { workerData: this.interrupted });
  private readonly replies = on(this.worker, 'message');
  private readonly quiet: boolean;

  constructor({ quiet = false }: { quiet?: boolean }) {
    this.quiet = quiet;
  }

  private readonly interrupt = (): void => {
    Atomics.store(this.interrupted, 0, 1);
    if (!this.quiet) console.error('\nStopping with the best so far. Press Ctrl-C again to quit.');
  };

  async solve(scenario: Scenario, request: RunRequestInput, threads = 1): Promise<RunResult> {
    const line = new ProgressLine(request.kind === 'leader' ? (request.method ?? 'global') : request.kind);
    process.once('SIGINT', this.interrupt);
    this.worker.postMessage({ scenario, request, threads } satisfies Job);
    try {
      for (;;) {
        const [reply] = (await this.replies.next()).value as [Reply];
        if ('result' in reply) return reply.result;
        if ('refusal' in reply) throw new InputError(reply.refusal);
        if (!this.quiet) line.show(reply.progress);
      }
    } finally {
      process.off('SIGINT', this.interrupt);
      line.clear();
    }
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}
