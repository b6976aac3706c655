import { parentPort, workerData } from 'node:worker_threads';
import { InputError, type RunProgress, type RunRequestInput, type RunResult, type Scenario } from '@stackelgrid/model';
import { solveRun } from '@stackelgrid/solver';
import { searchHelpers } from '@stackelgrid/solver/threads';

export interface Job {
  scenario: Scenario;
  request: RunRequestInput;
  threads: number;
}

export type Reply = { progress: RunProgress } | { result: RunResult } | { refusal: string };

const interrupted = workerData as Int32Array;
const reply = (message: Reply) => parentPort?.postMessage(message);
const hooks = {
  onProgress: (progress: RunProgress) => reply({ progress }),
  shouldStop: () => Atomics.load(interrupted, 0) === 1,
};

parentPort?.on('message', ({ scenario, request, threads }: Job) => {
  try {
    reply({ result: solveRun(scenario, request, { ...hooks, helpers: searchHelpers(threads) }) });
  } catch (error) {
    if (error instanceof InputError) reply({ refusal: error.message });
    else throw error;
  }
});
