import { withConnection } from '../../packages/store/src/postgres/connection.ts';

export const METRICS_TOKEN = 'metrics-of-the-fixture';

/** The versions of what holds the data, in a database of the embedded PostgreSQL that a server has started on. */
export function storageVersions(databaseUrl: string) {
  const sql = `SELECT current_setting('server_version_num')::int / 10000 AS postgres,
    (SELECT version FROM pgboss.version) AS queue, (SELECT count(*)::int FROM _prisma_migrations) AS migrations`;
  return withConnection(databaseUrl, async (client) => (await client.query(sql)).rows[0]);
}

export async function metricNames(serverUrl: string) {
  const response = await fetch(`${serverUrl}/metrics`, { headers: { authorization: `Bearer ${METRICS_TOKEN}` } });
  return (await response.text()).match(/(?<=^# TYPE )stackelgrid_.*/gm);
}
