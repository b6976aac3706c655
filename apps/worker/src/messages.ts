import type { RunProgress, RunRequest, RunResult, Scenario } from '@stackelgrid/model';

export interface Task {
  scenario: Scenario;
  request: RunRequest;
}

export interface ThreadData {
  /** Shared memory, since a solving thread reads no messages: not 0 once the run should stop. */
  stopFlag: Int32Array;
}

export type ThreadMessage =
  | { type: 'progress'; progress: RunProgress }
  | { type: 'result'; result: RunResult }
  | { type: 'badInput'; message: string };
