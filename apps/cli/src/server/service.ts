import { SOLVER_RELEASE } from '@stackelgrid/solver';
import { isUnavailable, openStore, type Store } from '@stackelgrid/store';
import { migrate } from '@stackelgrid/store/postgres';
import { solverFingerprint, startWorker } from '@stackelgrid/worker';
import { describeDatabase, openDatabase } from './database.ts';
import type { OnStop } from './lifetime.ts';
import type { Log } from './log.ts';
import type { Metrics } from './metrics.ts';
import { misspeltSettings, type Settings } from './settings.ts';

/** What the parts of a long-running process share. */
export interface Service {
  settings: Settings;
  log: Log;
  metrics: Metrics;
  onStop: OnStop;
}

const OUTAGE_REPORT_MS = 10_000;

/** While the database is down every poll and request fails, and would bury the rest of the log. */
export function faultReporter(log: Log, message: string): (error: unknown) => void {
  let quietUntil = 0;
  return (error) => {
    if (!isUnavailable(error)) return log.error({ error }, message);
    if (Date.now() < quietUntil) return;
    quietUntil = Date.now() + OUTAGE_REPORT_MS;
    log.error({ error }, 'The database is unavailable');
  };
}

export async function startStore({ settings, log, onStop }: Service, { exclusive = false } = {}): Promise<Store> {
  for (const warning of misspeltSettings()) log.warn(warning);
  log.info(`Opening ${describeDatabase(settings)}`);
  const database = await openDatabase(settings, {
    exclusive,
    onTrouble: (error) => log.warn({ error }, 'Starting the embedded database again'),
  });
  onStop('the database', () => database.close());
  for (const migration of await migrate(database.url)) log.info(`Applied the migration ${migration}`);
  const store = await openStore({
    databaseUrl: database.url,
    solverRelease: SOLVER_RELEASE,
    solverFingerprint: solverFingerprint(),
    poolSize: settings.poolSize,
    onError: faultReporter(log, 'The store met an error'),
  });
  onStop('the store', () => store.close());
  return store;
}

export async function startSolving({ settings, log, metrics, onStop }: Service, store: Store): Promise<void> {
  const worker = await startWorker({
    store,
    concurrency: settings.concurrency,
    memoryMb: settings.runMemoryMb,
    onRunEnded(report) {
      metrics.runSeconds.observe({ kind: report.kind, outcome: report.outcome }, report.seconds);
      log[report.outcome === 'failed' ? 'error' : 'debug'](report, 'A run ended');
    },
  });
  onStop('the worker', () => worker.stop());
}
