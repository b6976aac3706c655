import { openEmbeddedDatabase } from '@stackelgrid/store/postgres';
import { outputOf, runCli, temporaryFolder } from '../../support/processes.ts';
import { startServer, startWorker } from '../../support/server.ts';

export const METRICS_TOKEN = 'metrics-of-the-benchmark';

/** API processes and one-thread workers, each a process of its own, on one new database. */
export async function withDeployment({ servers: serverCount, workers: workerCount }, measure) {
  const folder = temporaryFolder();
  const database = await openEmbeddedDatabase(folder.path);
  const env = {
    DATABASE_URL: database.url,
    STACKELGRID_CONCURRENCY: '1',
    NODE_OPTIONS: `--expose-gc --import ${new URL('./collect-on-signal.ts', import.meta.url)}`,
    STACKELGRID_METRICS_TOKEN: METRICS_TOKEN,
  };
  const [servers, workers] = [[], []];
  try {
    while (servers.length < serverCount) servers.push(await startServer({ env, args: ['--no-worker'] }));
    while (workers.length < workerCount) workers.push(await startWorker({ env }, ['--port', '0']));
    return await measure({
      servers,
      workers,
      databaseUrl: database.url,
      cli: (args) => outputOf(runCli(args, { env })),
    });
  } finally {
    await Promise.all([...servers, ...workers].map((service) => service.stop()));
    await database.close();
    folder.remove();
  }
}
