import type { Profile } from '@stackelgrid/model';
import { chunksOf, readBlob, type BlobBatch, type BlobReader, type BlobTree } from './blobs.ts';

// A series is a blob that names chunks of its values. So equal series are stored once, and a change to one period
// stores one chunk.

/** A profile as a leaf holds it, with the hash of each series. */
export interface StoredProfile {
  id: string;
  values: string;
  outcomes?: [outcome: string, series: string][];
}

/** It is part of the content hash, and so can never change. */
const CHUNK = 256;

/** Of each series that was read. */
const hashes = new WeakMap<number[], string>();

function addSeries(blobs: BlobBatch, values: number[]): string {
  const known = hashes.get(values);
  return known && blobs.stored.has(known) ? known : blobs.add(chunksOf(values, CHUNK).map((chunk) => blobs.add(chunk)));
}

export function addProfile(blobs: BlobBatch, { id, values, outcomes }: Profile): StoredProfile {
  const stored = { id, values: addSeries(blobs, values) };
  if (!outcomes) return stored;
  return { ...stored, outcomes: Object.entries(outcomes).map(([outcome, own]) => [outcome, addSeries(blobs, own)]) };
}

/** The cache holds a series in place of its chunks, so that all the versions which have it share one array. */
async function readSeries(source: BlobReader, hash: string): Promise<number[]> {
  const key = `${source.teamId} ${hash} values`;
  source.seen?.add(hash);
  const known = source.core.blobs.get(key);
  if (known) return known as number[];
  const chunks = await readBlob<string[]>(source, hash, { keep: false });
  const parts = await Promise.all(chunks.map((chunk) => readBlob<number[]>(source, chunk, { keep: false })));
  const values = ([] as number[]).concat(...parts);
  hashes.set(values, hash);
  source.core.blobs.set(key, values, { size: 3 * values.length + 200 });
  return values;
}

export async function readProfile(source: BlobReader, { id, values, outcomes }: StoredProfile): Promise<Profile> {
  const [plain, own] = await Promise.all([
    readSeries(source, values),
    outcomes &&
      Promise.all(outcomes.map(async ([outcome, hash]) => [outcome, await readSeries(source, hash)] as const)),
  ]);
  return { id, values: plain, ...(own && { outcomes: Object.fromEntries(own) }) };
}

export function profileTrees(leaf: StoredProfile[]): BlobTree[] {
  return leaf
    .flatMap(({ values, outcomes = [] }) => [values, ...outcomes.map(([, hash]) => hash)])
    .map((hash) => ({ hash, below: (chunks: string[]) => chunks.map((chunk) => ({ hash: chunk })) }));
}
