import type { PriceTrace } from '../results/index.ts';

/** The first trace of each bus and set of causes. Over a long horizon, the same ones recur day after day. */
export function distinctTraces(traces: readonly PriceTrace[]): PriceTrace[] {
  const keys = traces.map(({ bus, causes }) => JSON.stringify([bus, causes]));
  return traces.filter((_, index) => keys.indexOf(keys[index]) === index);
}
