import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createTestDatabase } from '@stackelgrid/store/postgres/testing';
import { expect, onTestFinished, test } from 'vitest';
import { connectAs } from '../support/client.ts';
import { startExternalPostgres } from '../support/external-postgres.ts';
import { paperMarket } from '../support/markets.ts';
import { useFolder, useServer, useServerWithAdmin } from '../support/per-test.ts';
import { outputOf, runCli } from '../support/processes.ts';

test('data goes from a running embedded database to an external one and back, and works as before', async () => {
  const { server, admin, token } = await useServerWithAdmin({ args: ['--no-worker'] });
  const scenario = await admin.importScenario(paperMarket());
  await admin.addBus(scenario, 'Zürich \\. 北');
  const queued = await admin.startRun('startLeaderRun', { versionId: scenario.versionId, firm: 'A' });
  const audit = await outputOf(runCli(['audit', 'verify', '--data-dir', server.dataDir]));
  const folder = useFolder();
  const [first, second] = ['first.backup', 'second.backup'].map((name) => path.join(folder, name));
  await outputOf(runCli(['backup', first, '--data-dir', server.dataDir]));
  expect(statSync(first).mode & 0o777).toBe(0o600);
  await server.stop();

  const postgres = await startExternalPostgres();
  onTestFinished(postgres.remove);
  const env = { DATABASE_URL: postgres.url };
  expect(await outputOf(runCli(['restore', first], { env }))).toBe(audit);
  await outputOf(runCli(['backup', second], { env }));
  const dataDir = useFolder();
  expect(await outputOf(runCli(['restore', '-', '--data-dir', dataDir], { input: readFileSync(second) }))).toBe(audit);

  const restored = connectAs((await useServer({ dataDir })).url, token);
  expect(await restored.awaitRun(queued)).toMatchObject({ state: 'DONE', profit: expect.closeTo(37.53, 2) });
  await restored.addBus(scenario, 'later');
  expect((await restored.busIds(scenario.scenarioId)).slice(-2)).toEqual(['Zürich \\. 北', 'later']);
  expect(
    await restored.awaitRun(await restored.startRun('startClearingRun', { versionId: scenario.versionId })),
  ).toMatchObject({ state: 'DONE' });
});

test('a backup replaces no file unasked, and a failed one leaves nothing behind', async () => {
  const folder = useFolder();
  const file = path.join(folder, 'kept.backup');
  writeFileSync(file, 'precious');
  const env = { DATABASE_URL: (await createTestDatabase({ migrated: false })).url };
  for (const [args, options, message] of [
    [[], { env }, 'add --overwrite'],
    [['--overwrite'], { env }, 'nothing to back up'],
    [['--overwrite', '--data-dir', folder], {}, `There is no database in ${folder}`],
  ]) {
    expect(await runCli(['backup', file, ...args], options)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  }
  expect(readdirSync(folder)).toEqual(['kept.backup']);
  expect(readFileSync(file, 'utf8')).toBe('precious');
});
