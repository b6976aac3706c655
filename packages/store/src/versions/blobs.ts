import DataLoader from 'dataloader';
import type { Core, Database } from '../core.ts';
import { sha256 } from '../hash.ts';

/** One team's blobs, through the client or a transaction. Whoever makes one has checked the right to read them. */
export interface BlobSource {
  core: Core;
  tx: Database;
  teamId: string;
}

interface BlobText {
  teamId: string;
  hash: string;
  text: string;
}

/** A key is `teamId hash`. */
export type FetchTexts = (keys: readonly string[]) => Promise<BlobText[]>;

/** What it takes to read blobs, also on a thread that has no connection. */
export interface BlobReader {
  core: Pick<Core, 'blobs'>;
  tx: Database | FetchTexts;
  teamId: string;
  /** Gathers the hashes that are read, and so need not be saved again. */
  seen?: Set<string> | undefined;
}

interface Fetched {
  value: object;
  /** As the cache counts it. */
  size: number;
}

/** So that no one answer takes long to check and parse. */
const MOST_IN_A_QUERY = 1000;

const loaders = new WeakMap<BlobReader['tx'], DataLoader<string, Fetched>>();

export function fetchTexts(db: Database, keys: readonly string[]): Promise<BlobText[]> {
  const pairs = [...new Set(keys)].map((key) => key.split(' '));
  return db.$queryRaw<BlobText[]>`
    SELECT b.* FROM unnest(${pairs.map((pair) => pair[0])}::text[], ${pairs.map((pair) => pair[1])}::text[]) wanted(team, hash),
    LATERAL (SELECT "teamId", hash, text FROM "Blob" WHERE "teamId" = wanted.team AND hash = wanted.hash LIMIT 1) b`;
}

/** What does not match its hash is never served. */
async function fetchBlobs(tx: BlobReader['tx'], keys: readonly string[]): Promise<(Fetched | Error)[]> {
  const found = new Map<string, Fetched>();
  for (const { teamId, hash, text } of await (typeof tx === 'function' ? tx(keys) : fetchTexts(tx, keys))) {
    if (sha256(text) === hash) found.set(`${teamId} ${hash}`, { value: JSON.parse(text), size: text.length + 200 });
  }
  return keys.map((key) => found.get(key) ?? new Error(`Blob ${key} is missing or altered. Run "audit verify".`));
}

/** The value is shared between readers, who must not change it. Without `keep` it does not enter the cache. */
export async function readBlob<T>(
  { core, tx, teamId, seen }: BlobReader,
  hash: string,
  { keep = true } = {},
): Promise<T> {
  const key = `${teamId} ${hash}`;
  seen?.add(hash);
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
  private readonly texts = new Map<string, string>();
  /** Hashes that the team is known to have, with all below them. */
  readonly stored: ReadonlySet<string>;
  /** Of the text that it holds. */
  characters = 0;

  constructor(stored: ReadonlySet<string> = new Set()) {
    this.stored = stored;
  }

  /** Returns the value's hash. */
  add(value: object): string {
    const text = JSON.stringify(value);
    const hash = sha256(text);
    if (this.stored.has(hash)) return hash;
    this.texts.set(hash, text);
    this.characters += text.length;
    return hash;
  }

  /** Leaves it empty. */
  take(): [hash: string, text: string][] {
    const blobs = [...this.texts];
    this.texts.clear();
    this.characters = 0;
    return blobs;
  }
}

/** Sends only those that the team does not have yet. */
export async function saveBlobs({ tx, teamId }: BlobSource, blobs: [hash: string, text: string][]): Promise<void> {
  const texts = new Map(blobs);
  // In one order, so that two writers of the same blobs cannot each wait for the other.
  const missing = await tx.$queryRaw<{ hash: string }[]>`
    SELECT wanted.hash FROM unnest(${[...texts.keys()]}::text[]) wanted(hash)
    WHERE (SELECT 1 FROM "Blob" b WHERE b."teamId" = ${teamId} AND b.hash = wanted.hash) IS NULL ORDER BY 1`;
  for (const chunk of chunksOf(missing, MOST_IN_A_QUERY)) {
    const hashes = chunk.map(({ hash }) => hash);
    // JSON text holds no line break, and one long parameter is much quicker to send than an array of texts.
    const lines = hashes.map((hash) => texts.get(hash)).join('\n');
    await tx.$executeRaw`
      INSERT INTO "Blob" ("teamId", hash, text)
      SELECT ${teamId}, * FROM unnest(${hashes}::text[], string_to_array(${lines}, chr(10))) ON CONFLICT DO NOTHING`;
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
