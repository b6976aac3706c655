import { useEffect, useLayoutEffect } from 'react';
import { recall, storageKey, store } from '../lib/storage.ts';

// What the browser stores, GraphiQL's part too, belongs to one account. The API's GraphiQL page reads this name.
const OWNER = 'account';
const THEME = 'mantine-color-scheme-value';

function storedKeys(): string[] {
  try {
    return Object.keys(localStorage);
  } catch {
    return [];
  }
}

/** Forgets all but the theme, and what is stored under the id of the account to keep. */
export function wipeStorage(keptUserId?: string): void {
  for (const key of storedKeys()) {
    if (key !== THEME && !(keptUserId && key.includes(keptUserId))) localStorage.removeItem(key);
  }
}

/** A login that merely ran out leaves its drafts for its owner's return, but not for anyone else. */
export function claimStorage(userId: string): void {
  if (recall(OWNER) === userId) return;
  wipeStorage(userId);
  store(OWNER, userId);
}

/** How many drafts, or unsent notes, logging out would discard. */
export function countStored(kind: 'draft' | 'note', userId: string): number {
  return storedKeys().filter((key) => key.startsWith(storageKey(`${kind}:${userId}:`))).length;
}

/** Claims the storage, and leaves the page once another tab has logged out or logged in as someone else. */
export function useOwnStorage(userId: string | undefined): void {
  useLayoutEffect(() => void (userId && claimStorage(userId)), [userId]);
  useEffect(() => {
    if (!userId) return;
    const leave = () => recall(OWNER) !== userId && location.replace('/');
    const listening = new AbortController();
    addEventListener('storage', ({ key }) => (key === null || key === storageKey(OWNER)) && leave(), listening);
    // The Back button can bring a page out of memory as it was.
    addEventListener('pageshow', ({ persisted }) => persisted && leave(), listening);
    return () => listening.abort();
  }, [userId]);
}
