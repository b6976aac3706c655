import { Writable, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError, quote } from '@stackelgrid/model';
import pg from 'pg';
import copy from 'pg-copy-streams';
import { withConnection } from '../connection.ts';
import { applyMigrations, beginSchemaChange, migrationsAfter, readMigrations, type Migration } from '../migrate.ts';
import type { BackupSummary, Header } from './format.ts';
import { damaged, openBackup } from './read.ts';
import { copyTarget, listTables, settleSession } from './tables.ts';

type Backup = Awaited<ReturnType<typeof openBackup>>;

/** PostgreSQL's classes of error for values and for constraints, and its code for an unknown column. */
const BAD_DATA = /^(22|23|42703)/;

/**
 * Fills an empty database, all or nothing: builds the schema as it was at the backup, loads the rows, and then applies
 * the migrations that have come since.
 */
export async function restoreBackup(
  databaseUrl: string,
  input: Readable,
  migrations?: Migration[],
): Promise<BackupSummary & { warnings: string[] }> {
  const backup = await openBackup(input);
  const known = migrations ?? (await readMigrations());
  const later = migrationsAfter(backup.header.migrations, known, 'backup');
  return withConnection(databaseUrl, async (client) => {
    await settleSession(client);
    await beginSchemaChange(client);
    if ((await listTables(client)).length > 0) {
      throw new InputError(
        'This database is not empty, and a restore overwrites nothing. Give a new folder with --data-dir, or point ' +
          'DATABASE_URL at a new database.',
      );
    }
    await applyMigrations(
      client,
      known.filter((migration) => !later.includes(migration)),
    );
    const loaded = await withoutForeignKeys(client, () => loadTables(client, backup)).catch((error: unknown) => {
      throw error instanceof pg.DatabaseError && BAD_DATA.test(error.code ?? '')
        ? damaged(error.message, error)
        : error;
    });
    await setSequences(client, backup.header);
    await applyMigrations(client, known);
    await client.query('COMMIT');
    await client.query('ANALYZE');
    return { createdAt: backup.header.createdAt, ...loaded };
  });
}

async function loadTables(client: pg.Client, backup: Backup): Promise<{ rows: number; warnings: string[] }> {
  const ours = (await listTables(client)).map(({ name }) => name);
  const missing = ours.find((name) => !backup.header.tables.some((table) => table.name === name));
  if (missing) throw damaged(`it lacks the table ${quote(missing)}`);
  const loaded = { rows: 0, warnings: [] as string[] };
  for (const table of backup.header.tables) {
    if (!ours.includes(table.name)) {
      await pipeline(backup.rows, new Writable({ write: (_row, _encoding, done) => done() }));
      loaded.warnings.push(`The table ${quote(table.name)} is not Stackelgrid's, and was left out.`);
      continue;
    }
    const target = client.query(copy.from(`COPY ${copyTarget(table)} FROM STDIN`));
    await pipeline(backup.rows, target);
    loaded.rows += target.rowCount;
  }
  await backup.finish();
  return loaded;
}

/** Tables refer to each other in circles, so no order of loading would do. Adding the keys back checks every row. */
async function withoutForeignKeys<T>(client: pg.Client, load: () => Promise<T>): Promise<T> {
  const { rows: keys } = await client.query<{ remove: string; add: string }>(
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS remove,
            format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
     FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace`,
  );
  for (const key of keys) await client.query(key.remove);
  const loaded = await load();
  for (const key of keys) await client.query(key.add);
  return loaded;
}

async function setSequences(client: pg.Client, { sequences }: Header): Promise<void> {
  for (const { name, value } of sequences)
    await client.query('SELECT setval(to_regclass(quote_ident($1)), $2)', [name, value]);
}
