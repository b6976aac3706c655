import { parentPort, workerData } from 'node:worker_threads';
import { InputError, parseScenario } from '@stackelgrid/model';
import { solveRun } from '@stackelgrid/solver';
import { unwrap, type Parcel } from '@stackelgrid/store/parcel';
import example from '../../../examples/paper30.json' with { type: 'json' };
import type { Task, ThreadData, ThreadMessage } from './messages.ts';
import { pack } from './packing.ts';

const { stopFlag, isSpare } = workerData as ThreadData;
const send = (message: ThreadMessage, buffers?: ArrayBuffer[]) => parentPort?.postMessage(message, buffers);

if (isSpare) solveRun(parseScenario(example), { kind: 'leader', firm: example.firms[0].id });

parentPort?.on('message', async (task: Parcel<Task>) => {
  const { scenario, request } = await unwrap(task);
  try {
    const result = solveRun(scenario, request, {
      onProgress: (progress) => send({ type: 'progress', progress }),
      shouldStop: () => Atomics.load(stopFlag, 0) !== 0,
    });
    const { packed, buffer } = pack(result);
    send({ type: 'result', result: packed }, [buffer]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    send({ type: 'badInput', message: error.message });
  }
});
