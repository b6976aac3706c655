import { randomBytes } from 'node:crypto';
import { Cluster } from '../cluster.ts';
import { withConnection, withDatabaseName } from '../connection.ts';
import { withFolderLock } from '../folder-lock.ts';
import { migrate } from '../migrate.ts';

/** A new database on the one real PostgreSQL of this test run, which starts at the first call and ends with the run. */
export async function createTestDatabase({ migrated = true } = {}) {
  const dataDir = process.env.STACKELGRID_TEST_CLUSTER;
  if (!dataDir) throw new Error("createTestDatabase needs the global set-up in the root's vitest.config.ts.");
  const serverUrl = await withFolderLock(dataDir, () => new Cluster(dataDir).start());
  const name = `test_${randomBytes(8).toString('hex')}`;
  await withConnection(serverUrl, (client) => client.query(`CREATE DATABASE ${name}`));
  const url = withDatabaseName(serverUrl, name);
  if (migrated) await migrate(url);
  return {
    url,
    /** Runs SQL as the database's owner, and returns the rows. */
    query: (sql: string, values?: unknown[]) =>
      withConnection(url, async (client) => (await client.query(sql, values)).rows),
  };
}
