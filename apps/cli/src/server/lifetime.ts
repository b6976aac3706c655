import type { Log } from './log.ts';
import { stopSignal } from './signals.ts';

/** A part that hangs must not keep the later ones, PostgreSQL last of all, from being stopped. */
const STEP_DEADLINE_MS = 8000;

export type OnStop = (what: string, stop: () => Promise<unknown>) => void;

/** Starts a service and, once it is told to stop or its start has failed, stops what it started in reverse order. */
export async function runUntilStopped(log: Log, start: (onStop: OnStop) => Promise<void>): Promise<void> {
  const stopRequested = stopSignal();
  // A closed terminal or log collector is no reason to die with the database still running.
  process.stderr.on('error', () => undefined);
  process.removeAllListeners('warning');
  process.on('warning', (error) =>
    log[error.name === 'DeprecationWarning' ? 'debug' : 'warn']({ error }, 'Node.js warns'),
  );
  process.on('unhandledRejection', (error) => log.error({ error }, 'A background task failed'));

  const steps: Parameters<OnStop>[] = [];
  try {
    await start((...step) => steps.unshift(step));
    await stopRequested;
    log.info('Stopping');
  } finally {
    for (const [what, stop] of steps) {
      await withDeadline(stop()).catch((error: unknown) => log.warn({ error }, `Could not stop ${what} in good order`));
    }
    // Whatever a library has left open ends here.
    setTimeout(() => process.exit(), 100).unref();
  }
}

async function withDeadline(work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise(
    (_, reject) => (timer = setTimeout(reject, STEP_DEADLINE_MS, new Error('It took too long.'))),
  );
  await Promise.race([work, deadline]).finally(() => clearTimeout(timer));
}
