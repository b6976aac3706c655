import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '@stackelgrid/model';
import type pg from 'pg';
import { LOCK_SPACE, LOCKS, withConnection } from './connection.ts';
import { installationFolder } from './installation.ts';

export interface Migration {
  name: string;
  checksum: string;
  sql: string;
}

type MigrationRecord = Pick<Migration, 'name' | 'checksum'>;

const INSUFFICIENT_PRIVILEGE = '42501';

// Prisma's own ledger, so that `prisma migrate` agrees with us about what has been applied.
const CREATE_LEDGER = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

/** Brings the database up to this release, all or nothing. Any number of processes may call it at once. */
export async function migrate(databaseUrl: string, migrations?: Migration[]): Promise<string[]> {
  const known = migrations ?? (await readMigrations());
  return withConnection(databaseUrl, async (client) => {
    await beginSchemaChange(client);
    const applied = await applyMigrations(client, known);
    await client.query('COMMIT');
    return applied;
  });
}

export async function beginSchemaChange(client: pg.Client): Promise<void> {
  await client.query('BEGIN');
  await client.query('SELECT pg_advisory_xact_lock($1, $2)', [LOCK_SPACE, LOCKS.schema]);
}

/** Applies those not yet applied, inside the caller's transaction, and returns their names. */
export async function applyMigrations(client: pg.Client, migrations: Migration[]): Promise<string[]> {
  await client.query(CREATE_LEDGER).catch((cause: pg.DatabaseError) => {
    if (cause.code !== INSUFFICIENT_PRIVILEGE) throw cause;
    throw new InputError('The role in DATABASE_URL may not create tables. Make it the owner of its database.', {
      cause,
    });
  });
  const pending = migrationsAfter(await appliedMigrations(client), migrations, 'database');
  for (const { name, checksum, sql } of pending) {
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, clock_timestamp(), 1)`,
      [randomUUID(), checksum, name],
    );
  }
  return pending.map(({ name }) => name);
}

export async function appliedMigrations(client: pg.Client): Promise<MigrationRecord[]> {
  const { rows } = await client.query<MigrationRecord>(
    `SELECT migration_name AS name, checksum FROM _prisma_migrations
     WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL ORDER BY migration_name`,
  );
  return rows;
}

/** Those of `known` that `applied` lacks. Refuses a history that this release cannot have written. */
export function migrationsAfter(
  applied: MigrationRecord[],
  known: Migration[],
  subject: 'database' | 'backup',
): Migration[] {
  for (const { name, checksum } of applied) {
    const ours = known.find((migration) => migration.name === name);
    if (!ours) {
      throw new InputError(
        `This ${subject} comes from a newer release of Stackelgrid: it has the migration ${name}, which this release ` +
          'does not know. Upgrade Stackelgrid. Nothing was changed.',
      );
    }
    if (ours.checksum !== checksum) {
      throw new InputError(
        `This ${subject} was made with a different text of the migration ${name}. Use the release that made it. ` +
          'Nothing was changed.',
      );
    }
  }
  return known.filter(({ name }) => !applied.some((record) => record.name === name));
}

export async function readMigrations(): Promise<Migration[]> {
  const folder = path.join(installationFolder(), 'prisma', 'migrations');
  const names = (await readdir(folder)).filter((name) => existsSync(path.join(folder, name, 'migration.sql'))).sort();
  return Promise.all(
    names.map(async (name) => {
      // A checkout on Windows may have changed the line ends.
      const sql = (await readFile(path.join(folder, name, 'migration.sql'), 'utf8')).replaceAll('\r\n', '\n');
      return { name, sql, checksum: createHash('sha256').update(sql).digest('hex') };
    }),
  );
}
