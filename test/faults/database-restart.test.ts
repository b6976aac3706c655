import { expect, onTestFinished, test } from 'vitest';
import { connectAs } from '../support/client.ts';
import { startExternalPostgres } from '../support/external-postgres.ts';
import { meshMarket, paperMarket, slowRun } from '../support/markets.ts';
import { postgresPid, useFolder, useServer, useServerWithAdmin, useWorker } from '../support/per-test.ts';

const PATIENCE = { timeout: 60_000, interval: 100 };
const statusOf = async (url) => (await fetch(url)).status;

test('two servers and a worker act as one, fail clearly while PostgreSQL is down, and then resume', async () => {
  const postgres = await startExternalPostgres();
  onTestFinished(postgres.remove);
  const env = { DATABASE_URL: postgres.url };
  // All at once on an empty database, so that they also race to migrate it.
  const [{ server, admin, token }, other, worker] = await Promise.all([
    useServerWithAdmin({ env, args: ['--no-worker'] }),
    useServer({ env, args: ['--no-worker'] }),
    useWorker({ env }, ['--port', '0']),
  ]);
  const scenario = await admin.importScenario(meshMarket(60));
  const watcher = connectAs(other.url, token).subscribe(
    'subscription ($scenarioId: ID!) { versionCreated(scenarioId: $scenarioId) { message } }',
    scenario,
  );
  onTestFinished(watcher.close);
  // Nothing tells when a subscription has begun, so commit until it shows.
  let count = 0;
  await expect
    .poll(async () => (await admin.addBus(scenario, `before-${count++}`)) && watcher.events.length, PATIENCE)
    .toBeGreaterThan(0);
  const interrupted = await admin.startRun('startLeaderRun', slowRun(scenario.versionId, 2));
  await admin.awaitRun(interrupted, ['RUNNING']);

  postgres.stop();
  expect(await admin.send('{ viewer { email } }')).toMatchObject({
    status: 503,
    errors: [{ message: expect.stringContaining('database is unavailable'), extensions: { code: 'UNAVAILABLE' } }],
  });
  for (const { url } of [server, other, worker]) {
    expect([await statusOf(`${url}/health`), await statusOf(`${url}/ready`)]).toEqual([200, 503]);
  }
  postgres.start();

  for (const { url } of [server, other, worker]) await expect.poll(() => statusOf(`${url}/ready`), PATIENCE).toBe(200);
  await admin.addBus(scenario, 'after');
  await expect.poll(() => watcher.events.at(-1), PATIENCE).toEqual({ versionCreated: { message: 'after' } });
  expect(await admin.awaitRun(interrupted)).toMatchObject({ state: 'DONE' });
  expect(
    await admin.awaitRun(await admin.startRun('startClearingRun', { versionId: scenario.versionId })),
  ).toMatchObject({ status: 'optimal' });

  const logs = [server, other, worker].map(({ output }) => output.stderr).join('');
  expect(logs).toContain('"level":"error"');
  for (const secret of [postgres.password, encodeURIComponent(postgres.password), token])
    expect(logs).not.toContain(secret);
});

test('a server starts its embedded PostgreSQL again when that is killed', async () => {
  const dataDir = useFolder();
  const { server, admin } = await useServerWithAdmin({ dataDir });
  const { versionId } = await admin.importScenario(paperMarket());
  const killed = postgresPid(dataDir);
  process.kill(killed, 'SIGKILL');

  await expect.poll(() => postgresPid(dataDir) ?? killed, PATIENCE).not.toBe(killed);
  await expect.poll(() => statusOf(`${server.url}/ready`), PATIENCE).toBe(200);
  expect(await admin.awaitRun(await admin.startRun('startClearingRun', { versionId }))).toMatchObject({
    status: 'optimal',
  });
  await server.stop();
  expect(postgresPid(dataDir)).toBeUndefined();
});
