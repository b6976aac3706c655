import DataLoader from 'dataloader';
import type { Core, Database } from '../core.ts';
import { sha256 } from '../hash.ts';

/** One team's blobs, through the client or a transaction. Whoever makes one has checked the right to read them. */
export interface BlobSource {
  core: Core;
  tx: Database;
  teamId: string;
}

interface Fetched {
  value: object;
  /** As the cache counts it. */
  size: number;
}

/** So that no one answer takes long to check and parse. */
const MOST_IN_A_QUERY = 1000;

const loaders = new WeakMap<Database, DataLoader<string, Fetched>>();

/** A key is `teamId hash`. What does not match its hash is never served. */
async function fetchBlobs(db: Database, keys: readonly string[]): Promise<(Fetched | Error)[]> {
  const pairs = [...new Set(keys)].map((key) => key.split(' '));
  const blobs = await db.$queryRaw<{ teamId: string; hash: string; text: string }[]>`
    SELECT b.* FROM unnest(${pairs.map((pair) => pair[0])}::text[], ${pairs.map((pair) => pair[1])}::text[]) wanted(team, hash),
    LATERAL (SELECT "teamId", hash, text FROM "Blob" WHERE "teamId" = wanted.team AND hash = wanted.hash LIMIT 1) b`;
  const found = new Map<string, Fetched>();
  for (const { teamId, hash, text } of blobs) {
    if (sha256(text) === hash) found.set(`${teamId} ${hash}`, { value: JSON.parse(text), size: text.length + 200 });
  }
  return keys.map((key) => found.get(key) ?? new Error(`Blob ${key} is missing or altered. Run "audit verify".`));
}

/** The value is shared between readers, who must not change it. Without `keep` it does not enter the cache. */
export async function readBlob<T>({ core, tx, teamId }: BlobSource, hash: string, { keep = true } = {}): Promise<T> {
  const key = `${teamId} ${hash}`;
  const known = core.blobs.get(key);
  if (known) return known as T;
  let loader = loaders.get(tx);
  if (!loader) {
    const options = { cache: false, maxBatchSize: MOST_IN_A_QUERY };
    loader = new DataLoader((keys: readonly string[]) => fetchBlobs(tx, keys), options);
    loaders.set(tx, loader);
  }
  const { value, size } = await loader.load(key);
  if (keep) core.blobs.set(key, value, { size });
  return value as T;
}

/** Blobs that are about to be stored. */
export class BlobBatch {
  private readonly texts = new Map<string, () => string>();
  /** Of the text that it holds. */
  characters = 0;

  /** Returns the value's hash. */
  add(value: object): string {
    const text = JSON.stringify(value);
    const hash = sha256(text);
    this.texts.set(hash, () => text);
    this.characters += text.length;
    return hash;
  }

  /** For a value whose hash is known. It is written out only if the team turns out to lack it. */
  addKnown(hash: string, value: () => object): string {
    this.texts.set(hash, () => JSON.stringify(value()));
    return hash;
  }

  /** Sends only those that the team does not have yet, and leaves the batch empty. */
  async save({ tx, teamId }: BlobSource): Promise<void> {
    // In one order, so that two writers of the same blobs cannot each wait for the other.
    const missing = await tx.$queryRaw<{ hash: string }[]>`
      SELECT wanted.hash FROM unnest(${[...this.texts.keys()]}::text[]) wanted(hash)
      WHERE (SELECT 1 FROM "Blob" b WHERE b."teamId" = ${teamId} AND b.hash = wanted.hash) IS NULL ORDER BY 1`;
    for (const chunk of chunksOf(missing, MOST_IN_A_QUERY)) {
      const hashes = chunk.map(({ hash }) => hash);
      // JSON text holds no line break, and one long parameter is much quicker to send than an array of texts.
      const texts = hashes.map((hash) => this.texts.get(hash)?.()).join('\n');
      await tx.$executeRaw`
        INSERT INTO "Blob" ("teamId", hash, text)
        SELECT ${teamId}, * FROM unnest(${hashes}::text[], string_to_array(${texts}, chr(10))) ON CONFLICT DO NOTHING`;
    }
    this.texts.clear();
    this.characters = 0;
  }
}

/** A blob that an audit should find, and how to find those below it. */
export interface BlobTree {
  hash: string;
  /** Absent where there are none. */
  below?: (value: never) => BlobTree[];
}

export function chunksOf<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}
