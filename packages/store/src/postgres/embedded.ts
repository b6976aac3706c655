import { existsSync } from 'node:fs';
import { access, constants, mkdir } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@stackelgrid/model';
import type pg from 'pg';
import { Cluster, CLUSTER_FOLDER } from './cluster.ts';
import { connect, LOCK_SPACE, LOCKS, withDatabaseName } from './connection.ts';
import { withFolderLock } from './folder-lock.ts';

const DATABASE = 'stackelgrid';
const RESTART_PAUSE_MS = 1000;

export interface EmbeddedOptions {
  /** Claims the folder as its one web server. Other commands may share it with that server. */
  exclusive?: boolean;
  /** Told when PostgreSQL has gone away, and of each failed attempt to start it again. */
  onTrouble?: (error: unknown) => void;
}

interface EmbeddedDatabase {
  url: string;
  /** Stops PostgreSQL, unless another process still uses it. */
  close(): Promise<void>;
}

export function hasEmbeddedDatabase(dataDir: string): boolean {
  return existsSync(path.join(dataDir, CLUSTER_FOLDER));
}

/**
 * Opens the database in a data folder, creating and starting it where needed, and keeps it running until `close`.
 * Who uses the folder is recorded in advisory locks, which vanish with a killed process, so no claim is ever stale.
 */
export async function openEmbeddedDatabase(dataDir: string, options: EmbeddedOptions = {}): Promise<EmbeddedDatabase> {
  await prepareFolder(dataDir);
  const cluster = new Cluster(dataDir);
  const join = (port?: number) =>
    withFolderLock(dataDir, async () => {
      const url = await cluster.start(port);
      return { url, client: await register(url, dataDir, options.exclusive) };
    });

  let { url, client } = await join();
  let closing = false;
  let rejoining = Promise.resolve();

  const watch = () => client.once('end', () => (rejoining = rejoin()));
  async function rejoin(): Promise<void> {
    if (!closing) options.onTrouble?.(new Error('The connection to the embedded PostgreSQL was lost.'));
    while (!closing) {
      try {
        await sleep(RESTART_PAUSE_MS);
        ({ url, client } = await join(Number(new URL(url).port)));
        watch();
        return;
      } catch (error) {
        options.onTrouble?.(error);
      }
    }
  }
  watch();

  return {
    url: withDatabaseName(url, DATABASE),
    async close() {
      closing = true;
      await rejoining;
      await withFolderLock(dataDir, async () => {
        const isLast = await tryLock(client, LOCKS.embeddedUsers).catch(() => false);
        await client.query('SELECT pg_advisory_unlock_all()').catch(() => undefined);
        await client.end();
        if (isLast) await cluster.stop();
      });
    },
  };
}

async function prepareFolder(dataDir: string): Promise<void> {
  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    await access(dataDir, constants.R_OK | constants.W_OK);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new InputError(
      `Cannot keep data in ${dataDir} (${code}). Give --data-dir a folder that this user may write to.`,
      { cause },
    );
  }
}

async function register(url: string, dataDir: string, exclusive = false): Promise<pg.Client> {
  const client = await connect(url);
  try {
    if (exclusive && !(await tryLock(client, LOCKS.embeddedServer))) {
      throw new InputError(
        `Another Stackelgrid server is running on the data folder ${dataDir}. Stop it, or choose another --data-dir.`,
      );
    }
    await client.query('SELECT pg_advisory_lock_shared($1, $2)', [LOCK_SPACE, LOCKS.embeddedUsers]);
    const existing = await client.query('SELECT FROM pg_database WHERE datname = $1', [DATABASE]);
    if (existing.rowCount === 0) await client.query(`CREATE DATABASE ${DATABASE}`);
    return client;
  } catch (error) {
    await client.end();
    throw error;
  }
}

async function tryLock(client: pg.Client, lock: number): Promise<boolean> {
  const { rows } = await client.query<{ locked: boolean }>('SELECT pg_try_advisory_lock($1, $2) AS locked', [
    LOCK_SPACE,
    lock,
  ]);
  return rows[0].locked;
}
