import pg from 'pg';

/** First key of our two-key advisory locks; the second is one of `LOCKS`. */
export const LOCK_SPACE = 0x53_47_52_44;
export const LOCKS = { schema: 1, embeddedUsers: 2, embeddedServer: 3 } as const;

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
