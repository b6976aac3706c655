import DataLoader from 'dataloader';
import type { Core } from '../core.ts';
import type { Repeatable } from './receipts.ts';

export interface Person {
  id: string;
  email: string;
  name: string;
}

export const PERSON = { id: true, email: true, name: true } as const;

/** Someone who has shown a credential. Every read and write of a team's data takes one. */
export interface Caller {
  core: Core;
  user: Person;
  credentialId: string;
  /** The credential's, of which the database has only a hash. */
  secret: string;
  readOnly: boolean;
  loaders: Map<string, DataLoader<string, unknown>>;
  /** Set for a write that has an idempotency key. */
  repeatable?: Repeatable | undefined;
}

/** The one rule of reading: a row is visible to the members of its team. */
export function visibleTo({ user }: Caller) {
  return { team: { members: { some: { userId: user.id } } } };
}

/**
 * Joins the calls that share `name` within one tick into one `fetch`. Nothing is remembered afterwards, so a
 * subscription never sees stale rows or stale rights.
 */
export function batched<T>(
  caller: Caller,
  name: string,
  key: string,
  fetch: (keys: string[]) => Promise<Map<string, T>>,
): Promise<T | undefined> {
  let loader = caller.loaders.get(name);
  if (!loader) {
    const fetchAll = async (keys: readonly string[]) => {
      caller.loaders.delete(name);
      const found = await fetch([...new Set(keys)]);
      return keys.map((each) => found.get(each));
    };
    loader = new DataLoader<string, unknown>(fetchAll, { cache: false });
    caller.loaders.set(name, loader);
  }
  return loader.load(key) as Promise<T | undefined>;
}

/** Makes a batched reader of rows by id. */
export function finder<Row extends { id: string }>(
  name: string,
  fetch: (caller: Caller, id: { in: string[] }) => Promise<Row[]>,
) {
  return async (caller: Caller, id: string | null | undefined): Promise<Row | null> => {
    if (id == null) return null;
    const fetchAll = async (ids: string[]) => new Map((await fetch(caller, { in: ids })).map((row) => [row.id, row]));
    return (await batched(caller, name, id, fetchAll)) ?? null;
  };
}

/** Makes a batched reader of all the rows that belong to one parent. */
export function lister<Key extends string, Row extends Record<Key, string>>(
  name: string,
  parent: Key,
  fetch: (caller: Caller, parentId: { in: string[] }) => Promise<Row[]>,
) {
  return async (caller: Caller, parentId: string): Promise<Row[]> => {
    const fetchAll = async (ids: string[]) => {
      const groups = new Map(ids.map((id) => [id, [] as Row[]]));
      for (const row of await fetch(caller, { in: ids })) groups.get(row[parent])?.push(row);
      return groups;
    };
    return (await batched(caller, name, parentId, fetchAll)) ?? [];
  };
}
