import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Channel, HelperTask, Letter } from '../leader/team.ts';

/** Places in the shared signals: letters sent to each end, and whether the channel is closed. */
export const SIGNAL = { toLeader: 0, toHelper: 1, closed: 2 } as const;

export interface HelperData {
  task: HelperTask;
  port: MessagePort;
  signals: Int32Array;
}

/** A channel that needs no event loop, as the search never yields to one. An `Error` on the port is thrown. */
export function portChannel(port: MessagePort, signals: Int32Array, inbox: number, outbox: number): Channel {
  return {
    send(letter) {
      port.postMessage(letter);
      Atomics.add(signals, outbox, 1);
      Atomics.notify(signals, outbox);
    },
    receive(milliseconds) {
      const seen = Atomics.load(signals, inbox);
      let entry = receiveMessageOnPort(port);
      if (!entry && milliseconds > 0) {
        Atomics.wait(signals, inbox, seen, milliseconds);
        entry = receiveMessageOnPort(port);
      }
      if (entry?.message instanceof Error) throw entry.message;
      return entry?.message as Letter | undefined;
    },
    close() {
      Atomics.store(signals, SIGNAL.closed, 1);
      port.close();
    },
  };
}
