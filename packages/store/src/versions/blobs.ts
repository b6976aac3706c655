import DataLoader from 'dataloader';
import type { Core, Database } from '../core.ts';
import { sha256 } from '../hash.ts';

/** One team's blobs, through the client or a transaction. Whoever makes one has checked the right to read them. */
export interface BlobSource {
  core: Core;
  tx: Database;
  teamId: string;
}

const loaders = new WeakMap<Database, DataLoader<string, object>>();

/** A key is `teamId hash`. What does not match its hash is never served. */
async function fetchBlobs(core: Core, db: Database, keys: readonly string[]): Promise<(object | Error)[]> {
  const pairs = [...new Set(keys)].map((key) => key.split(' '));
  const blobs = await db.$queryRaw<{ teamId: string; hash: string; text: string }[]>`
    SELECT b.* FROM unnest(${pairs.map((pair) => pair[0])}::text[], ${pairs.map((pair) => pair[1])}::text[]) wanted(team, hash),
    LATERAL (SELECT "teamId", hash, text FROM "Blob" WHERE "teamId" = wanted.team AND hash = wanted.hash LIMIT 1) b`;
  const found = new Map<string, object>();
  for (const { teamId, hash, text } of blobs) {
    if (sha256(text) !== hash) continue;
    const value = JSON.parse(text) as object;
    found.set(`${teamId} ${hash}`, value);
    core.blobs.set(`${teamId} ${hash}`, value, { size: text.length + 200 });
  }
  return keys.map((key) => found.get(key) ?? new Error(`Blob ${key} is missing or altered. Run "audit verify".`));
}

/** The value is shared between readers, who must not change it. */
export async function readBlob<T>({ core, tx, teamId }: BlobSource, hash: string): Promise<T> {
  const key = `${teamId} ${hash}`;
  let loader = loaders.get(tx);
  if (!loader) {
    loader = new DataLoader((keys: readonly string[]) => fetchBlobs(core, tx, keys), { cache: false });
    loaders.set(tx, loader);
  }
  return (core.blobs.get(key) ?? (await loader.load(key))) as T;
}

/** Blobs that are about to be stored. */
export class BlobBatch {
  private readonly texts = new Map<string, string>();

  /** Returns the value's hash. */
  add(value: object): string {
    const text = JSON.stringify(value);
    const hash = sha256(text);
    this.texts.set(hash, text);
    return hash;
  }

  /** Sends only those that the team does not have yet. It needs the team's lock. */
  async save({ tx, teamId }: BlobSource): Promise<void> {
    const missing = await tx.$queryRaw<{ hash: string }[]>`
      SELECT wanted.hash FROM unnest(${[...this.texts.keys()]}::text[]) wanted(hash)
      WHERE (SELECT 1 FROM "Blob" b WHERE b."teamId" = ${teamId} AND b.hash = wanted.hash) IS NULL`;
    const data = missing.map(({ hash }) => ({ teamId, hash, text: this.texts.get(hash) as string }));
    if (data.length > 0) await tx.blob.createMany({ data });
  }
}
