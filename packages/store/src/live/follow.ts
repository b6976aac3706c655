import { setTimeout as sleep } from 'node:timers/promises';
import type { Caller } from '../access/caller.ts';
import { unexpired } from '../accounts/credentials.ts';
import { isUnavailable } from '../outage.ts';
import type { Notice } from './hub.ts';

/** How often a follower reads unasked, which is how it learns of what expires. */
export const TICK_MS = 10_000;
const RETRY_MS = 1000;

export interface Source<T> {
  /** Following ends when the caller leaves this team. */
  teamId?: string;
  wakesOn(notice: Notice): boolean;
  /** What is new since the last read that succeeded. */
  read(): Promise<T[]>;
  isLast?(item: T): boolean;
  onEnd?(): Promise<void>;
}

async function mayStillRead({ core, credentialId }: Caller, teamId: string | undefined): Promise<boolean> {
  const membership = teamId === undefined ? {} : { user: { memberships: { some: { teamId } } } };
  return (await core.db.credential.count({ where: { id: credentialId, ...unexpired(), ...membership } })) > 0;
}

async function* readUntilEnded<T>(
  caller: Caller,
  source: Source<T>,
  ended: AbortSignal,
  end: () => Promise<unknown>,
): AsyncGenerator<T, void> {
  let woken: boolean;
  let resume = () => {};
  const wake = () => {
    woken = true;
    resume();
  };
  const stopListening = caller.core.hub.listen((notice) => {
    const concernsRights = notice.topic === 'access' && notice.userId === caller.user.id;
    if (notice.topic === 'missed' || concernsRights || source.wakesOn(notice)) wake();
  });
  const ticks = setInterval(wake, TICK_MS);
  ended.addEventListener('abort', wake);
  caller.core.followers.add(end);
  try {
    while (!ended.aborted) {
      woken = false;
      let items: T[];
      try {
        if (!(await mayStillRead(caller, source.teamId))) return;
        items = await source.read();
      } catch (error) {
        if (!isUnavailable(error)) throw error;
        await sleep(RETRY_MS);
        continue;
      }
      for (const item of items) {
        yield item;
        if (source.isLast?.(item)) return;
      }
      if (!woken && items.length === 0) await new Promise<void>((resolve) => (resume = resolve));
    }
  } finally {
    stopListening();
    clearInterval(ticks);
    await source.onEnd?.().catch(caller.core.onError);
    caller.core.followers.delete(end);
  }
}

/**
 * Reads `source` now and whenever it may have changed, for as long as the caller has the right to. Notices only wake
 * it, so an outage of the database delays items and loses none.
 */
export function follow<T>(caller: Caller, source: Source<T>): AsyncIterableIterator<T> {
  const ending = new AbortController();
  const items = readUntilEnded(caller, source, ending.signal, end);
  // A generator that is waiting would not see `return` until something else woke it.
  function end(): Promise<IteratorResult<T, void>> {
    ending.abort();
    return items.return();
  }
  return {
    next: () => items.next(),
    return: end,
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** Makes a `read` that gives the present state only if its fingerprint differs from the last one given. */
export function whenChanged<T>(read: () => Promise<T | null>, fingerprint: (state: T) => unknown): () => Promise<T[]> {
  let last: string | undefined;
  return async () => {
    const state = await read();
    if (state === null) return [];
    const [before, now] = [last, JSON.stringify(fingerprint(state))];
    last = now;
    return before === now ? [] : [state];
  };
}
