import { runUntilStopped } from './lifetime.ts';
import { listen } from './listener.ts';
import { createLog } from './log.ts';
import { createMetrics } from './metrics.ts';
import { createMonitoredApp } from './monitoring.ts';
import { startSolving, startStore } from './service.ts';
import { readSettings, type SettingFlags } from './settings.ts';

/** A worker alone. It opens a port only if given one, for health checks and metrics. */
export async function work(flags: SettingFlags): Promise<void> {
  const settings = readSettings(flags);
  const log = createLog(settings);
  await runUntilStopped(log, async (onStop) => {
    const service = { settings, log, metrics: createMetrics(), onStop };
    const listener = settings.port === undefined ? undefined : await listen(settings.host, settings.port);
    const store = await startStore(service);
    await startSolving(service, store);
    if (listener) onStop('the health checks', () => listener.close());
    listener?.handle({ request: createMonitoredApp(service, store) });
    console.log(`The worker is ready${listener ? ` at ${listener.url}` : ''}`);
  });
}
