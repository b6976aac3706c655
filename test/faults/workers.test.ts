import { createTestDatabase } from '@stackelgrid/store/postgres/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { connectAs } from '../support/client.ts';
import { meshMarket, paperMarket, slowRun } from '../support/markets.ts';
import { ADMIN, useWorker } from '../support/per-test.ts';
import { startServer } from '../support/server.ts';

let database, env, server, admin, mesh;

beforeAll(async () => {
  database = await createTestDatabase();
  env = { DATABASE_URL: database.url, STACKELGRID_CONCURRENCY: '1' };
  server = await startServer({ env, args: ['--no-worker'] });
  admin = connectAs(server.url, await server.token(ADMIN));
  mesh = await admin.importScenario(meshMarket(60));
});

afterAll(() => server?.stop());

const endingsOf = (runId) =>
  database.query(`SELECT action FROM "AuditEvent" WHERE "runId" = $1 AND action <> 'RUN_STARTED'`, [runId]);

async function solvePaper() {
  const { versionId } = await admin.importScenario(paperMarket());
  return admin.awaitRun(await admin.startRun('startLeaderRun', { versionId, firm: 'A' }));
}

test.each(['SIGKILL', 'SIGTERM'])(
  'after %s of a worker in a run, another finishes it within 30 s, once',
  async (signal) => {
    const doomed = await useWorker({ env });
    // The successor is up first, and kept from the run, so that the time it takes to start cannot let the run end.
    const successor = await useWorker({ env });
    process.kill(successor.pid, 'SIGSTOP');
    const runId = await admin.startRun('startLeaderRun', slowRun(mesh.versionId, signal === 'SIGKILL' ? 3 : 3.1));
    const { startedAt } = await admin
      .awaitRun(runId, ['RUNNING'])
      .finally(() => process.kill(successor.pid, 'SIGCONT'));
    await doomed.signal(signal);

    await expect.poll(() => admin.run(runId), { timeout: 30_000, interval: 200 }).toMatchObject({ state: 'DONE' });
    expect((await admin.run(runId)).startedAt).not.toBe(startedAt);
    expect(await endingsOf(runId)).toEqual([{ action: 'RUN_FINISHED' }]);
  },
);

test('a cancelled run frees its worker', async () => {
  await useWorker({ env });
  const runId = await admin.startRun('startLeaderRun', slowRun(mesh.versionId, 3600));
  await admin.awaitRun(runId, ['RUNNING']);
  await admin.mutate('cancelRun', { runId }, 'Run { id }');
  expect(await solvePaper()).toMatchObject({ state: 'DONE', profit: expect.closeTo(37.53, 2) });
  expect(await endingsOf(runId)).toEqual([{ action: 'RUN_CANCELLED' }]);
});

test('a run that crashes or passes its memory cap fails with the reason, and the worker goes on', async () => {
  const NODE_OPTIONS = `--import ${new URL('./plant-faults.js', import.meta.url)}`;
  const worker = await useWorker({ env: { ...env, NODE_OPTIONS, STACKELGRID_RUN_MEMORY_MB: '128' } });
  for (const [name, told, logged] of [
    ['throw', /^The solver crashed/, /A planted fault.*at /],
    ['exit', /^The solver crashed/, /exited with code 9/],
    ['hoard', /more than its 128 MB of memory/, /STACKELGRID_RUN_MEMORY_MB/],
  ]) {
    const { versionId } = await admin.importScenario({ ...paperMarket(), name });
    const run = await admin.awaitRun(await admin.startRun('startLeaderRun', { versionId, firm: 'A' }));
    expect(run).toMatchObject({ state: 'FAILED', failure: expect.stringMatching(told) });
    expect(run.failure).not.toContain('planted');
    expect(await endingsOf(run.id)).toEqual([{ action: 'RUN_FAILED' }]);
    const logLine = () => worker.output.stderr.split('\n').find((line) => line.includes(run.id));
    await expect.poll(logLine, { timeout: 30_000 }).toMatch(logged);
  }
  expect(await solvePaper()).toMatchObject({ state: 'DONE', profit: expect.closeTo(37.53, 2) });
  expect(await worker.stop()).toMatchObject({ code: 0 });
});
