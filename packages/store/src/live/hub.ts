import pg from 'pg';
import type { Database } from '../core.ts';

const CHANNEL = 'stackelgrid';
const RECONNECT_MS = 500;

/** A hint that something changed. It holds no data: whoever hears it reads the database, with their own rights. */
export interface Notice {
  /** `missed` is local: the connection is new, so any notice may have been lost. */
  topic: 'audit' | 'run' | 'presence' | 'inbox' | 'access' | 'queue' | 'missed';
  teamId?: string;
  scenarioId?: string | undefined;
  runId?: string | undefined;
  userId?: string;
}

/** Sent when the transaction commits, to every process. */
export async function notify(db: Database, notice: Notice): Promise<void> {
  await db.$executeRaw`SELECT pg_notify(${CHANNEL}, ${JSON.stringify(notice)})`;
}

/** One LISTEN connection for the whole process, opened on first use and kept open. */
export class Hub {
  private readonly listeners = new Set<(notice: Notice) => void>();
  private readonly databaseUrl: string;
  private readonly onError: (error: unknown) => void;
  private client: pg.Client | undefined;
  private retry: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(databaseUrl: string, onError: (error: unknown) => void) {
    this.databaseUrl = databaseUrl;
    this.onError = onError;
  }

  /** Returns the function that stops listening. */
  listen(listener: (notice: Notice) => void): () => void {
    this.listeners.add(listener);
    if (!this.client && !this.retry && !this.closed) void this.connect();
    return () => this.listeners.delete(listener);
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.retry);
    await this.client?.end();
  }

  private async connect(): Promise<void> {
    const client = new pg.Client({
      connectionString: this.databaseUrl,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      connectionTimeoutMillis: 10_000,
    });
    [this.client, this.retry] = [client, undefined];
    client.on('notification', ({ payload }) => this.receive(payload));
    client.on('error', (error) => {
      if (this.reconnect(client)) this.onError(error);
    });
    try {
      await client.connect();
      await client.query(`LISTEN ${CHANNEL}`);
      this.tell({ topic: 'missed' });
    } catch {
      // The loss of the connection was reported once; each failed attempt to regain it is not news.
      this.reconnect(client);
    }
  }

  private reconnect(lost: pg.Client): boolean {
    if (this.client !== lost || this.closed) return false;
    this.client = undefined;
    lost.end().catch(this.onError);
    this.retry = setTimeout(() => void this.connect(), RECONNECT_MS);
    return true;
  }

  private receive(payload = ''): void {
    try {
      this.tell(JSON.parse(payload) as Notice);
    } catch (error) {
      this.onError(error);
    }
  }

  private tell(notice: Notice): void {
    for (const listener of this.listeners) listener(notice);
  }
}
