import { PrismaPg } from '@prisma/adapter-pg';
import { LRUCache } from 'lru-cache';
import pg from 'pg';
import type { PgBoss } from 'pg-boss';
import { authenticate } from './accounts/credentials.ts';
import { hasAccounts } from './accounts/people.ts';
import { logIn, signUp } from './accounts/sign-in.ts';
import { DEFAULT_LIMITS, type Core, type Limits } from './core.ts';
import { PrismaClient } from './generated/client.ts';
import { Hub } from './live/hub.ts';
import { operatorOf } from './operator.ts';
import type { Solve } from './runs/job.ts';
import { countJobs, startBoss } from './runs/queue.ts';
import { startWorker } from './runs/worker.ts';
import { findInvitationBySecret } from './teams/invitations.ts';
import { ContentThread } from './versions/content-thread.ts';

/** Of JSON text; parsed, it takes a few times as much. */
const BLOB_CACHE_CHARACTERS = 32_000_000;
/** Most blobs are soon replaced by later versions, so those that nobody reads are let go long before the cache is full. */
const BLOB_CACHE_IDLE_MS = 120_000;

/** Opening a connection takes longer than most requests do, so one outlasts a person's pauses. */
const IDLE_CONNECTION_MS = 300_000;

/** A process that freezes, or whose machine vanishes, holds its team's lock for no longer than this. */
const SILENT_TRANSACTION_MS = 60_000;

interface StoreOptions {
  /** Of a database that has been migrated. */
  databaseUrl: string;
  /** Recorded with each result, for people. */
  solverRelease?: string;
  /** Of the solver's code. A result is reused only under the same one, and never without. */
  solverFingerprint?: string;
  poolSize?: number;
  limits?: Partial<Limits>;
  /** Faults that no caller is waiting on, such as a lost connection. */
  onError?(error: unknown): void;
  /** Told the text of each SQL statement. */
  onStatement?(sql: string): void;
}

function openClient({ databaseUrl, poolSize = 10, onStatement }: StoreOptions, onError: Core['onError']) {
  const pool = new pg.Pool({
    connectionString: databaseUrl,
    max: poolSize,
    connectionTimeoutMillis: 20_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    idleTimeoutMillis: IDLE_CONNECTION_MS,
    idle_in_transaction_session_timeout: SILENT_TRANSACTION_MS,
  });
  pool.on('error', onError);
  // A connection that breaks while in use fails its query; unheard, its error would also end the process.
  pool.on('connect', (client) => client.on('error', () => {}));
  const db = new PrismaClient({
    adapter: new PrismaPg(pool),
    log: onStatement ? [{ level: 'query', emit: 'event' }] : [],
  });
  if (onStatement) db.$on('query', ({ query }) => onStatement(query));
  return { pool, db };
}

export async function openStore(options: StoreOptions) {
  const { databaseUrl, solverRelease, solverFingerprint, onError = console.error } = options;
  const { pool, db } = openClient(options, onError);
  let sender: Promise<PgBoss> | undefined;
  const core: Core = {
    db,
    hub: new Hub(databaseUrl, onError),
    boss: () =>
      (sender ??= startBoss(databaseUrl, onError, false).catch((error: unknown) => {
        sender = undefined;
        throw error;
      })),
    blobs: new LRUCache({ maxSize: BLOB_CACHE_CHARACTERS, ttl: BLOB_CACHE_IDLE_MS, updateAgeOnGet: true }),
    contentThread: new ContentThread(),
    turns: new Map(),
    followers: new Set(),
    limits: { ...DEFAULT_LIMITS, ...options.limits },
    solverRelease,
    solverFingerprint,
    onError,
  };
  const sweeping = setInterval(() => core.blobs.purgeStale(), BLOB_CACHE_IDLE_MS / 10).unref();

  const store = {
    /** All that is open to someone who has not logged in. The rest takes the `Caller` that `authenticate` gives. */
    accounts: {
      authenticate: authenticate.bind(null, core),
      signUp: signUp.bind(null, core),
      logIn: logIn.bind(null, core),
      exist: () => hasAccounts(db),
      findInvitation: (secret: string) => findInvitationBySecret(db, secret),
    },
    operator: operatorOf(core),
    queue: {
      /** Connects now, which the first run would otherwise wait for. */
      prepare: () => void core.boss().catch(onError),
      counts: () => countJobs(core),
      work: async ({ concurrency }: { concurrency: number }, solve: Solve) =>
        startWorker(core, await startBoss(databaseUrl, onError, true), concurrency, solve),
    },
    async ping(): Promise<void> {
      await db.$queryRaw`SELECT 1`;
    },
    /** Stop the API and the workers first. */
    async close(): Promise<void> {
      clearInterval(sweeping);
      await Promise.allSettled([...core.followers].map((end) => end()));
      const boss = await sender?.catch(() => undefined);
      await Promise.all([
        boss?.stop({ graceful: false }),
        core.hub.close(),
        core.contentThread.close(),
        db.$disconnect(),
      ]);
      await pool.end();
    },
  };
  await store.ping().catch(async (error: unknown) => {
    await store.close();
    throw error;
  });
  return store;
}

export type Store = Awaited<ReturnType<typeof openStore>>;
