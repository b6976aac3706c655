import { expect, test } from 'vitest';
import { connectAs } from '../support/client.ts';
import { paperMarket } from '../support/markets.ts';
import { postgresPid, useFolder, useServer, useServerWithAdmin } from '../support/per-test.ts';
import { runCli } from '../support/processes.ts';

const WRITERS = 4;

/** Commits from several writers until the server is gone, calling `kill` in mid-stream. Returns what was acknowledged. */
async function commitUntilKilled(user, scenario, label, kill) {
  const acknowledged = [];
  let killed;
  const write = async (_, writer) => {
    for (let count = 0; ; count++) {
      const bus = `${label}-${writer}-${count}`;
      try {
        acknowledged.push({ bus, versionId: await user.addBus(scenario, bus) });
      } catch (error) {
        if (killed) return;
        throw error;
      }
      if (acknowledged.length >= 12) killed ??= kill();
    }
  };
  await Promise.all(Array.from({ length: WRITERS }, write));
  await killed;
  return acknowledged;
}

test('after kill -9 in a stream of commits, the server starts again with every acknowledged one', async () => {
  const dataDir = useFolder();
  const { server: first, admin, token } = await useServerWithAdmin({ dataDir });
  const port = Number(new URL(first.url).port);
  const scenario = await admin.importScenario(paperMarket());

  const before = await commitUntilKilled(admin, scenario, 'server', () => first.signal('SIGKILL'));
  const orphan = postgresPid(dataDir);
  const second = await useServer({ dataDir, port });
  expect(postgresPid(dataDir)).toBe(orphan);

  const after = await commitUntilKilled(connectAs(second.url, token), scenario, 'both', () => {
    process.kill(orphan, 'SIGKILL');
    return second.signal('SIGKILL');
  });
  const third = await useServer({ dataDir, port });

  const user = connectAs(third.url, token);
  const acknowledged = [...before, ...after];
  expect(await user.busIds(scenario.scenarioId)).toEqual(expect.arrayContaining(acknowledged.map(({ bus }) => bus)));
  const history = await user.query(
    'query ($scenarioId: ID!) { scenario(id: $scenarioId) { versions(first: 200) { nodes { versionId: id bus: message } } } }',
    scenario,
  );
  expect(history.scenario.versions.nodes).toEqual(expect.arrayContaining(acknowledged));
  const audit = await runCli(['audit', 'verify', '--json', '--team', scenario.teamId, '--data-dir', dataDir]);
  expect(JSON.parse(audit.stdout).teams).toMatchObject([
    { intact: true, versionCount: history.scenario.versions.nodes.length },
  ]);

  expect(await third.signal('SIGINT')).toMatchObject({ code: 0 });
  expect(postgresPid(dataDir)).toBeUndefined();
});
