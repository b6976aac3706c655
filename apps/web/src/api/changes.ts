import { Observable } from '../lib/observable.ts';

/** A count that rises whenever something may have changed on the server. Live queries then ask again. */
export type Revision = Observable<number>;

export const anyChange: Revision = new Observable(0);
/** For what shows no run. Each run makes several changes in quick succession, just when its result is awaited. */
export const anyChangeButRuns: Revision = new Observable(0);

export const refreshRuns = () => anyChange.set(anyChange.get() + 1);

export function refresh(): void {
  refreshRuns();
  anyChangeButRuns.set(anyChangeButRuns.get() + 1);
}
