import { MessageChannel, Worker } from 'node:worker_threads';
import type { GlobalOptions } from '../leader/solve.ts';
import type { StartHelper } from '../leader/team.ts';
import { portChannel, SIGNAL, type HelperData } from './port-channel.ts';

const startHelper: StartHelper = (task) => {
  const { port1, port2 } = new MessageChannel();
  const signals = new Int32Array(new SharedArrayBuffer(12));
  const workerData: HelperData = { task, port: port2, signals };
  new Worker(new URL('./helper.thread.ts', import.meta.url), { workerData, transferList: [port2] }).unref();
  return portChannel(port1, signals, SIGNAL.toLeader, SIGNAL.toHelper);
};

/** The `helpers` with which a global search runs on `threads` threads in all. */
export function searchHelpers(threads: number): GlobalOptions['helpers'] {
  return threads > 1 ? { count: threads - 1, start: startHelper } : undefined;
}
