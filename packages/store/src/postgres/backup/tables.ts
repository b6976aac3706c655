import pg from 'pg';
import type { Table } from './format.ts';

/** The tables that hold data. The queue's lie in a schema of their own, and are rebuilt from the runs. */
export async function listTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `SELECT relname AS name, array_agg(attname::text ORDER BY attnum) AS columns
     FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
     WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' AND relname <> '_prisma_migrations'
       AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     GROUP BY relname ORDER BY relname`,
  );
  return rows;
}

export function copyTarget({ name, columns }: Table): string {
  return `${pg.escapeIdentifier(name)} (${columns.map(pg.escapeIdentifier).join(', ')})`;
}

/** Makes COPY's text exact and the same on every server, and lets it take as long as it needs. */
export async function settleSession(client: pg.Client): Promise<void> {
  await client.query(
    `SET DateStyle = 'ISO, YMD'; SET IntervalStyle = postgres; SET TimeZone = UTC; SET extra_float_digits = 3;
     SET bytea_output = hex; SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0`,
  );
}
