import { createApi } from '@stackelgrid/api';
import { runUntilStopped } from './lifetime.ts';
import { listen } from './listener.ts';
import { createLog } from './log.ts';
import { createMetrics } from './metrics.ts';
import { createMonitoredApp } from './monitoring.ts';
import { faultReporter, startSolving, startStore } from './service.ts';
import { readSettings, type SettingFlags } from './settings.ts';
import { loadWebApp } from './web-app.ts';

const DEFAULT_PORT = 4000;

/** The database, the API, the web app and, unless declined, a worker, behind one port. */
export async function serve(flags: SettingFlags & { worker: boolean }): Promise<void> {
  const settings = readSettings(flags);
  const log = createLog(settings);
  await runUntilStopped(log, async (onStop) => {
    const service = { settings, log, metrics: createMetrics(), onStop };
    const listener = await listen(settings.host, settings.port ?? DEFAULT_PORT);
    // The web app loads while the database starts. The store settles first, so that a failure finds all it must stop.
    const starting = startStore(service, { exclusive: true });
    const [webApp, store] = await Promise.all([loadWebApp(), starting]).finally(() => starting);
    if (flags.worker) await startSolving(service, store);
    store.queue.prepare();
    const api = await createApi({
      store,
      openSignUp: settings.openSignUp,
      publicUrl: settings.publicUrl,
      onError: faultReporter(log, 'A request failed'),
    });
    // Together, since the listener waits for the WebSockets that the API closes.
    onStop('the API', () => Promise.all([listener.close(), api.close()]));
    listener.handle({
      request: createMonitoredApp(service, store).use(api.router, webApp),
      upgrade: api.handleUpgrade,
    });
    console.log(`Stackelgrid is ready at ${listener.url}`);
  });
}
