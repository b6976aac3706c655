import { secondsSince } from '../clearing/clear.ts';
import type { Search } from './search.ts';
import { confer, type Partner } from './team.ts';
import type { Outcome } from './verdict.ts';

/** A search that ends sooner is not worth the start of a thread. */
const SOLO_SECONDS = 0.1;

/** Searches until the tree is closed or the time is up. `onStep` gets the state between steps, where the bound holds. */
export function runSearch(
  search: Search,
  startHelpers: () => Partner[],
  onStep: (outcome: Outcome) => void,
  shouldStop: () => boolean,
): void {
  const start = performance.now();
  let partners: Partner[] | undefined;
  try {
    for (;;) {
      const others = partners ?? [];
      const finished = search.frontier.size === 0 && !others.some(({ isBusy }) => isBusy);
      onStep({
        bound: Math.max(search.bound, ...others.map(({ bound }) => bound)),
        nodes: others.reduce((sum, { latest }) => sum + (latest?.nodesSolved ?? 0), search.nodes),
        finished,
      });
      if (finished || search.incumbent.promised === Infinity || shouldStop()) return;
      search.step();
      if (secondsSince(start) >= SOLO_SECONDS && search.frontier.size > 0) partners ??= startHelpers();
      if (partners?.length) confer(search, partners);
    }
  } finally {
    for (const { channel } of partners ?? []) channel.close();
  }
}
