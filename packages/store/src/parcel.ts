import { setImmediate as nextTurn } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';

// A message to or from a thread is copied in one go, which for a large network holds up every request for a second.
// A parcel is the same plain data with its long lists already serialised, piece by piece, so it is copied as bytes.

declare const content: unique symbol;
export type Parcel<T> = { readonly [content]: T };

const PIECE = 2000;
const TURN_MS = 10;

const isPlain = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

/** Copies plain data, and lets other work in every few milliseconds. `replace` gives the pieces of what it takes over. */
async function copyInTurns(
  root: unknown,
  replace: (value: unknown, pause: () => Promise<void>) => Promise<unknown> | undefined,
) {
  let due = performance.now() + TURN_MS;
  async function pause(): Promise<void> {
    if (performance.now() < due) return;
    await nextTurn();
    due = performance.now() + TURN_MS;
  }
  async function copy(value: unknown): Promise<unknown> {
    const replaced = replace(value, pause);
    if (replaced) return replaced;
    if (!Array.isArray(value) && !isPlain(value)) return value;
    if (Object.values(value).every((item) => typeof item !== 'object')) return value;
    const entries = Object.entries(value);
    for (const entry of entries) if (typeof entry[1] === 'object') entry[1] = await copy(entry[1]);
    await pause();
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }
  return copy(root);
}

async function toPieces(list: unknown[], pause: () => Promise<void>): Promise<Set<Uint8Array>> {
  const pieces = new Set<Uint8Array>();
  for (let start = 0; start < list.length; start += PIECE) {
    pieces.add(serialize(list.slice(start, start + PIECE)));
    await pause();
  }
  return pieces;
}

async function fromPieces(pieces: Set<Uint8Array>, pause: () => Promise<void>): Promise<unknown[]> {
  const list: unknown[] = [];
  for (const piece of pieces) {
    for (const item of deserialize(piece) as unknown[]) list.push(item);
    await pause();
  }
  return list;
}

/** For objects, lists, bytes and simple values. A `Set` stands for a list in pieces, so the value may hold none. */
export function wrap<T>(value: T): Promise<Parcel<T>> {
  const replace = (each: unknown, pause: () => Promise<void>) =>
    Array.isArray(each) && each.length > PIECE ? toPieces(each, pause) : undefined;
  return copyInTurns(value, replace) as Promise<Parcel<T>>;
}

export function unwrap<T>(parcel: Parcel<T>): Promise<T> {
  return copyInTurns(parcel, (each, pause) =>
    each instanceof Set ? fromPieces(each, pause) : undefined,
  ) as Promise<T>;
}
