import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { InputError } from '@stackelgrid/model';
import type pg from 'pg';
import copy from 'pg-copy-streams';
import { LOCK_SPACE, LOCKS, withConnection } from '../connection.ts';
import { appliedMigrations } from '../migrate.ts';
import { BACKUP_FORMAT, END_OF_TABLE, type BackupSummary, type Header } from './format.ts';
import { copyTarget, listTables, settleSession } from './tables.ts';

/** Streams one consistent moment of the database, which may be in use meanwhile. Changes nothing in it. */
export function writeBackup(databaseUrl: string, output: Writable): Promise<BackupSummary> {
  return withConnection(databaseUrl, async (client) => {
    await settleSession(client);
    await client.query('SELECT pg_advisory_lock_shared($1, $2)', [LOCK_SPACE, LOCKS.schema]);
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    const header = await describe(client);
    let rows = 0;
    async function* content() {
      yield `${JSON.stringify(header)}\n`;
      for (const table of header.tables) {
        const data = client.query(copy.to(`COPY ${copyTarget(table)} TO STDOUT`));
        yield* data;
        yield END_OF_TABLE;
        rows += data.rowCount;
      }
    }
    await pipeline(content, createGzip(), output);
    return { createdAt: header.createdAt, rows };
  });
}

async function describe(client: pg.Client): Promise<Header> {
  const ledger = await client.query(`SELECT WHERE to_regclass('_prisma_migrations') IS NOT NULL`);
  if (ledger.rowCount === 0)
    throw new InputError('This database holds no data of Stackelgrid, so there is nothing to back up.');
  const sequences = await client.query<Header['sequences'][number]>(
    `SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
     WHERE schemaname = current_schema() AND last_value IS NOT NULL ORDER BY sequencename`,
  );
  return {
    format: BACKUP_FORMAT,
    createdAt: new Date().toISOString(),
    migrations: await appliedMigrations(client),
    tables: await listTables(client),
    sequences: sequences.rows,
  };
}
