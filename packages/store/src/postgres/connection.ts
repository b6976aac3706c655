import { InputError } from '@stackelgrid/model';
import pg from 'pg';

/** First key of our two-key advisory locks; the second is one of `LOCKS`. */
export const LOCK_SPACE = 0x53_47_52_44;
export const LOCKS = { schema: 1, embeddedUsers: 2, embeddedServer: 3 } as const;

const OLDEST_VERSION = 15;

export async function connect(databaseUrl: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: databaseUrl, connectionTimeoutMillis: 10_000 });
  // A lost connection also rejects the current and every later query, which is where callers learn of it.
  client.on('error', () => undefined);
  await client.connect();
  return client;
}

export async function withConnection<T>(databaseUrl: string, use: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connect(databaseUrl);
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}

export function withDatabaseName(databaseUrl: string, name: string): string {
  const url = new URL(databaseUrl);
  url.pathname = `/${name}`;
  return url.href;
}

/** Tells the operator, at the start, what is wrong with the database that they named. */
export async function checkConnection(databaseUrl: string): Promise<void> {
  const { rows } = await withConnection(databaseUrl, (client) =>
    client.query<{ version: number; encoding: string }>(
      `SELECT current_setting('server_version_num')::int / 10000 AS version, current_setting('server_encoding') AS encoding`,
    ),
  ).catch((cause: NodeJS.ErrnoException) => {
    throw new InputError(`Cannot connect to the database that DATABASE_URL names: ${cause.message || cause.code}.`, {
      cause,
    });
  });
  const { version, encoding } = rows[0];
  if (version < OLDEST_VERSION) {
    throw new InputError(`DATABASE_URL names PostgreSQL ${version}. Stackelgrid needs ${OLDEST_VERSION} or later.`);
  }
  if (encoding !== 'UTF8') {
    throw new InputError(
      `DATABASE_URL names a database in ${encoding}. Create one with ENCODING 'UTF8' TEMPLATE template0.`,
    );
  }
}
