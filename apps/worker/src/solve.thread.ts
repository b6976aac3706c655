import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '@stackelgrid/model';
import { solveRun } from '@stackelgrid/solver';
import type { Task, ThreadData, ThreadMessage } from './messages.ts';

const { stopFlag } = workerData as ThreadData;
const send = (message: ThreadMessage) => parentPort?.postMessage(message);

parentPort?.on('message', ({ scenario, request }: Task) => {
  try {
    const result = solveRun(scenario, request, {
      onProgress: (progress) => send({ type: 'progress', progress }),
      shouldStop: () => Atomics.load(stopFlag, 0) !== 0,
    });
    send({ type: 'result', result });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    send({ type: 'badInput', message: error.message });
  }
});
