import { Worker } from 'node:worker_threads';
import { InputError, type RunProgress, type RunResult } from '@stackelgrid/model';
import { RunFailure } from '@stackelgrid/store';
import { wrap, type Parcel } from '@stackelgrid/store/parcel';
import type { Task, ThreadData, ThreadMessage } from './messages.ts';
import { unpack } from './packing.ts';

const MEGABYTE = 2 ** 20;
const MEMORY_CHECK_MS = 50;
/** A solver that has not heeded the stop flag by then loses its thread. */
const STOP_GRACE_MS = 200;
/** V8's own limit can end the whole process, so it lies above our cap, as a last resort. */
const HEAP_HEADROOM_MB = 512;
/** Left to itself, V8 lets each thread's nursery grow to well over 100 MB, and an idle thread never gives that back. */
const YOUNG_HEAP_MB = 24;

export interface Job extends Task {
  onProgress: (progress: RunProgress) => void;
  /** Aborts when no result is wanted any more. */
  signal: AbortSignal;
  /** Aborts when the best so far is wanted. */
  enough?: AbortSignal;
}

export interface ThreadOptions {
  /** The most that one run may hold, in objects and typed arrays together. */
  memoryMb: number;
  /** The thread's program, if not the solver. */
  entry?: URL;
}

/** A thread that solves one run after another, so that the event loop stays free for heartbeats and requests. */
export class SolverThread {
  readonly #stopFlag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  readonly #worker: Worker;
  readonly #memoryMb: number;
  #alive = true;
  #receive?: (message: ThreadMessage) => void;
  #fail?: (error: unknown) => void;

  constructor(
    { memoryMb, entry = new URL('./solve.thread.ts', import.meta.url) }: ThreadOptions,
    { isSpare = false } = {},
  ) {
    this.#memoryMb = memoryMb;
    this.#worker = new Worker(entry, {
      workerData: { stopFlag: this.#stopFlag, isSpare } satisfies ThreadData,
      resourceLimits: { maxOldGenerationSizeMb: memoryMb + HEAP_HEADROOM_MB, maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
    });
    this.#worker.on('message', (message: ThreadMessage) => this.#receive?.(message));
    this.#worker.on('error', (error: NodeJS.ErrnoException) =>
      this.#abandon(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? this.#overCap() : crashed(error)),
    );
    this.#worker.on('exit', (code) => this.#abandon(crashed(new Error(`The thread exited with code ${code}.`))));
  }

  get alive(): boolean {
    return this.#alive;
  }

  async solve({ scenario, request, onProgress, signal, enough }: Job): Promise<RunResult> {
    const task = await wrap<Task>({ scenario, request });
    signal.throwIfAborted();
    Atomics.store(this.#stopFlag, 0, enough?.aborted ? 1 : 0);
    const raiseFlag = () => void Atomics.store(this.#stopFlag, 0, 1);
    let grace: NodeJS.Timeout | undefined;
    const stop = () => {
      raiseFlag();
      grace = setTimeout(() => this.#abandon(signal.reason), STOP_GRACE_MS);
    };
    signal.addEventListener('abort', stop);
    enough?.addEventListener('abort', raiseFlag);
    const memoryWatch = setInterval(async () => {
      if ((await this.usedMb()) > this.#memoryMb) this.#abandon(this.#overCap());
    }, MEMORY_CHECK_MS);
    try {
      const result = await this.#exchange(task, onProgress);
      // What a cancelled solver returns is only its best so far, and must not be stored as the run's result.
      signal.throwIfAborted();
      return result;
    } finally {
      signal.removeEventListener('abort', stop);
      enough?.removeEventListener('abort', raiseFlag);
      clearTimeout(grace);
      clearInterval(memoryWatch);
    }
  }

  /** Answers even while the thread computes. */
  async usedMb(): Promise<number> {
    const heap = await this.#worker.getHeapStatistics().catch(() => undefined);
    return heap ? (heap.used_heap_size + heap.external_memory) / MEGABYTE : 0;
  }

  async end(): Promise<void> {
    this.#alive = false;
    await this.#worker.terminate();
  }

  #exchange(task: Parcel<Task>, onProgress: Job['onProgress']): Promise<RunResult> {
    return new Promise<RunResult>((resolve, reject) => {
      if (!this.#alive) return reject(crashed(new Error('The thread ended before its run began.')));
      this.#fail = reject;
      this.#receive = (message) => {
        if (message.type === 'progress') onProgress(message.progress);
        else if (message.type === 'result') resolve(unpack(message.result));
        else reject(new InputError(message.message));
      };
      this.#worker.postMessage(task);
    }).finally(() => (this.#fail = this.#receive = undefined));
  }

  #abandon(reason: unknown): void {
    this.#fail?.(reason);
    void this.end();
  }

  #overCap(): RunFailure {
    return new RunFailure(
      `The run needed more than its ${this.#memoryMb} MB of memory. Try a smaller case or a shorter time limit, or ask ` +
        'the operator to raise STACKELGRID_RUN_MEMORY_MB.',
    );
  }
}

function crashed(cause: unknown): RunFailure {
  return new RunFailure("The solver crashed, which is a fault of Stackelgrid. The worker's log has the details.", {
    cause,
  });
}
