import type { RunProgress, RunRequest, Scenario } from '@stackelgrid/model';

export interface Task {
  scenario: Scenario;
  request: RunRequest;
}

export interface ThreadData {
  /** Shared memory, since a solving thread reads no messages: not 0 once the run should stop. */
  stopFlag: Int32Array;
  /** The thread has no run yet, and so has time to get the solver compiled. */
  isSpare: boolean;
}

export type ThreadMessage =
  | { type: 'progress'; progress: RunProgress }
  /** See `packing.ts`. */
  | { type: 'result'; result: object }
  | { type: 'badInput'; message: string };
