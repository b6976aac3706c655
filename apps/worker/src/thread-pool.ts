import type { RunResult } from '@stackelgrid/model';
import { SolverThread, type Job, type ThreadOptions } from './solver-thread.ts';

/** An idle thread collects no garbage, so one that holds this much, or half the cap, is replaced. */
const MOST_IDLE_MB = 256;

/** Keeps threads between runs, with their code loaded and compiled. The queue decides how many work at once. */
export class ThreadPool {
  readonly #options: ThreadOptions;
  #idle: SolverThread[];
  #closed = false;

  constructor(options: ThreadOptions) {
    this.#options = options;
    this.#idle = [new SolverThread(options, { isSpare: true })];
  }

  async solve(job: Job): Promise<RunResult> {
    this.#idle = this.#idle.filter((thread) => thread.alive);
    const thread = this.#idle.pop() ?? new SolverThread(this.#options);
    try {
      return await thread.solve(job);
    } finally {
      const isLean = thread.alive && (await thread.usedMb()) < Math.min(MOST_IDLE_MB, this.#options.memoryMb / 2);
      if (isLean && !this.#closed) this.#idle.push(thread);
      else void thread.end();
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#idle.splice(0).map((thread) => thread.end()));
  }
}
