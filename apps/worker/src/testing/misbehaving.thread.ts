// Stands in for the solver, and does what the scenario's name says.
import { parentPort, threadId, workerData } from 'node:worker_threads';

const hoard = [];
const forever = (step) => {
  for (;;) step();
};
const behaviours = {
  answer: () => undefined,
  throw: () => JSON.parse('{'),
  exit: () => process.exit(3),
  overflow: () => 1 + behaviours.overflow(),
  hoardObjects: () => forever(() => hoard.push({ at: hoard.length })),
  hoardArrays: () => forever(() => hoard.push(new Float64Array(10_000).map(Math.random))),
  ignoreStop: () => forever(Math.random),
  heedStop() {
    while (Atomics.load(workerData.stopFlag, 0) === 0);
  },
};

parentPort.on('message', ({ scenario }) => {
  parentPort.postMessage({ type: 'progress', progress: {} });
  behaviours[scenario.name]();
  parentPort.postMessage({ type: 'result', result: { threadId } });
});
