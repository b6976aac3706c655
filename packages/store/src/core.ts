import type { LRUCache } from 'lru-cache';
import type { PgBoss } from 'pg-boss';
import type { Prisma, PrismaClient } from './generated/client.ts';
import type { Hub } from './live/hub.ts';
import type { ContentThread } from './versions/content-thread.ts';

/** The client, or one of its transactions. */
export type Database = Prisma.TransactionClient;

export const DEFAULT_LIMITS = {
  /** Runs and studies that one person may have queued or running. */
  unfinishedRuns: 100,
  /** The points of those studies. */
  unfinishedPoints: 3000,
  /** Failed logins in a quarter of an hour: for one account from one address, for one account, and from one address. */
  loginAttempts: 10,
  loginAttemptsPerAccount: 100,
  loginAttemptsPerAddress: 100,
  /** A new version of a network with more is worked out on a thread. */
  elementsOnMainThread: 6000,
};

export type Limits = typeof DEFAULT_LIMITS;

/** What one process holds. Nothing here is state that another process would need. */
export interface Core {
  db: PrismaClient;
  hub: Hub;
  /** The queue, started on first use. */
  boss(): Promise<PgBoss>;
  /** Parsed blobs, which never change. */
  blobs: LRUCache<string, object>;
  contentThread: ContentThread;
  /** The last in each line of work that goes one at a time. */
  turns: Map<string, Promise<unknown>>;
  /** Ends each open subscription. Its last words, such as leaving a page, need the database still open. */
  followers: Set<() => Promise<unknown>>;
  limits: Limits;
  solverRelease: string | undefined;
  solverFingerprint: string | undefined;
  onError(error: unknown): void;
}

/** A transaction of this process. */
export interface Scope {
  core: Core;
  tx: Database;
}
