import { readdirSync } from 'node:fs';
import { createTestDatabase } from '@stackelgrid/store/postgres/testing';
import { expect, test } from 'vitest';
import { postgresPid, useFolder, useServerWithAdmin } from '../support/per-test.ts';
import { runCli } from '../support/processes.ts';

const refusal = (message) => ({ code: 2, stdout: '', stderr: expect.stringContaining(message) });

test('a port in use and a data folder in use are refused, and the first server is unharmed', async () => {
  const { server, admin } = await useServerWithAdmin();
  const pid = postgresPid(server.dataDir);
  const { port } = new URL(server.url);
  const untouched = useFolder();

  expect(await runCli(['serve', '--port', port, '--data-dir', untouched])).toEqual(
    refusal(`Port ${port} is already in use`),
  );
  expect(readdirSync(untouched)).toEqual([]);
  expect(await runCli(['serve', '--port', '0', '--data-dir', server.dataDir])).toEqual(
    refusal(`Another Stackelgrid server is running on the data folder ${server.dataDir}`),
  );

  expect(postgresPid(server.dataDir)).toBe(pid);
  expect(await admin.mutate('createTeam', { name: 'Still here' }, 'Team { name }')).toEqual({ name: 'Still here' });
});

test.each([['serve', '--port', '0'], ['worker']])(
  '%s refuses a database from a newer release, and leaves it as it is',
  async (...args) => {
    const database = await createTestDatabase();
    await database.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', 'x', '9999_future', now())`,
    );
    const tables = () => database.query('SELECT relname FROM pg_class ORDER BY oid');
    const before = await tables();
    expect(await runCli(args, { env: { DATABASE_URL: database.url } })).toEqual(refusal('comes from a newer release'));
    expect(await tables()).toEqual(before);
  },
);

test('a wrong database password is named, and not shown', async () => {
  const url = new URL((await createTestDatabase({ migrated: false })).url);
  url.password = 'mistaken-secret';
  const ended = await runCli(['serve', '--port', '0'], { env: { DATABASE_URL: url.href } });
  expect(ended).toEqual(
    refusal('Cannot connect to the database that DATABASE_URL names: password authentication failed'),
  );
  expect(ended.stderr).not.toContain(url.password);
});
