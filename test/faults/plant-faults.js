// Loaded into a real worker with --import. It breaks the solver from within, when a scenario's name asks for that.
import { parentPort } from 'node:worker_threads';

const hoard = [];
const FAULTS = {
  throw() {
    throw new TypeError('A planted fault');
  },
  exit: () => process.exit(9),
  hoard() {
    for (;;) hoard.push(new Float64Array(10_000).map(Math.random));
  },
};

if (parentPort) {
  const on = parentPort.on.bind(parentPort);
  parentPort.on = (event, listener) =>
    on(event, (task) => {
      // No solve gets far without it.
      Math.abs = FAULTS[task?.scenario?.name] ?? Math.abs;
      listener(task);
    });
}
