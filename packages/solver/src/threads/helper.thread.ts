import { workerData } from 'node:worker_threads';
import { runHelper } from '../leader/helper.ts';
import { portChannel, SIGNAL, type HelperData } from './port-channel.ts';

const { task, port, signals } = workerData as HelperData;
try {
  const channel = portChannel(port, signals, SIGNAL.toHelper, SIGNAL.toLeader);
  runHelper(task, channel, () => Atomics.load(signals, SIGNAL.closed) === 1);
} catch (error) {
  port.postMessage(error);
}
