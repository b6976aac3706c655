// Records this release in fixtures/VERSION, or in the folder that is given. The folders of earlier releases are never touched again.
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { openEmbeddedDatabase } from '@stackelgrid/store/postgres';
import manifest from '../../package.json' with { type: 'json' };
import { connectAs } from '../support/client.ts';
import { outputOf, ROOT, runCli, temporaryFolder } from '../support/processes.ts';
import { startServer, startWorker } from '../support/server.ts';
import { answersOf, totalsOf } from './answers.ts';
import { EVERY_FIELD, ONE_HOUR } from './every-field.ts';
import { metricNames, METRICS_TOKEN, storageVersions } from './installation.ts';
import { publicNames } from './names.ts';
import { ACCOUNT, makeSampleData, SAMPLE_QUERY, VIEWER } from './sample-data.ts';

const folder = path.resolve(process.argv[2] ?? path.join(import.meta.dirname, 'fixtures', manifest.version));
if (existsSync(folder)) throw new Error(`${folder} is recorded already. Raise the version, or name another folder.`);

const save = (name: string, value: unknown) =>
  writeFileSync(path.join(folder, name), `${JSON.stringify(value, null, 2)}\n`);

/** The query is recorded with its answer, so that a later release may read more of its own data. */
async function recordData(databaseUrl: string) {
  const env = { DATABASE_URL: databaseUrl, STACKELGRID_METRICS_TOKEN: METRICS_TOKEN };
  const [server, worker] = await Promise.all([startServer({ env, args: ['--no-worker'] }), startWorker({ env })]);
  try {
    const token = await server.token(ACCOUNT.email);
    const setPassword = ['reset-password', '--email', ACCOUNT.email, '--password-stdin'];
    await outputOf(runCli(setPassword, { env, input: ACCOUNT.password }));
    const admin = connectAs(server.url, token);
    const ids = await makeSampleData(admin, connectAs(server.url, await server.token(VIEWER)));
    await worker.stop();
    // In a scenario of its own, as it goes on while the others are read.
    const { versionId } = await admin.importScenario(ONE_HOUR);
    const queuedRunId = await admin.startRun('startLeaderRun', { versionId, firm: 'A' });
    save('stored-data.json', {
      account: { ...ACCOUNT, token },
      ids: { ...ids, queuedRunId },
      query: SAMPLE_QUERY.replace(/\s+/g, ' '),
      answer: await admin.query(SAMPLE_QUERY, ids),
      metrics: await metricNames(server.url),
      storage: await storageVersions(databaseUrl),
    });
    await outputOf(runCli(['backup', path.join(folder, 'data.backup'), '--overwrite'], { env }));
  } finally {
    await Promise.all([server.stop(), worker.stop()]);
  }
}

mkdirSync(folder, { recursive: true });
const dataDir = temporaryFolder();
const database = await openEmbeddedDatabase(dataDir.path);
try {
  await recordData(database.url);
} finally {
  await database.close();
  dataDir.remove();
}
save('scenario.json', ONE_HOUR);
save('answers.json', answersOf(ONE_HOUR));
save('horizon-scenario.json', EVERY_FIELD);
save('horizon-answers.json', totalsOf(EVERY_FIELD));
save('names.json', await publicNames(ONE_HOUR));
copyFileSync(path.join(ROOT, 'apps', 'api', 'schema.graphql'), path.join(folder, 'schema.graphql'));
console.log(`Recorded ${manifest.version} in ${path.relative('.', folder)}.`);
