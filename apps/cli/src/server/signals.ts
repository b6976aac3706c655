import { constants } from 'node:os';

/** The listener stays: one Ctrl-C arrives several times, from the terminal and through npm. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, listener);
}

export const stopSignal = () => new Promise<NodeJS.Signals>(onStopSignal);

export const exitCodeOf = (signal: NodeJS.Signals) => 128 + constants.signals[signal];
