import { createTestDatabase } from '@stackelgrid/store/postgres/testing';
import { expect, test } from 'vitest';
import { connectAs } from '../support/client.ts';
import { ADMIN, useServer } from '../support/per-test.ts';
import { outputOf, runCli } from '../support/processes.ts';

async function operatorOfNewDatabase() {
  const database = await createTestDatabase({ migrated: false });
  const env = { DATABASE_URL: database.url };
  return { database, env, run: (args, input) => runCli(args, { env, input }) };
}

test('the operator gives out tokens and passwords', async () => {
  const { env, run } = await operatorOfNewDatabase();
  const token = await outputOf(run(['token', '--email', ADMIN, '--read-only']));
  const { url } = await useServer({ env: { ...env, STACKELGRID_OPEN_SIGN_UP: 'true' } });
  const reader = connectAs(url, token);
  expect(await reader.query('{ viewer { email } }')).toEqual({ viewer: { email: ADMIN } });
  await expect(reader.mutate('createTeam', { name: 'No' }, 'Team { id }')).rejects.toThrow(/read/i);

  const enter = async (route, account) => {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(account) };
    return (await fetch(`${url}/auth/${route}`, request)).status;
  };
  const logIn = (password) => enter('log-in', { email: ADMIN, password });
  const generated = await outputOf(run(['reset-password', '--email', ADMIN]));
  expect(await logIn(generated)).toBe(200);
  await outputOf(run(['reset-password', '--email', ADMIN, '--password-stdin'], 'chosen by hand \n'));
  expect([await logIn(generated), await logIn('chosen by hand ')]).toEqual([401, 200]);

  const ask = async () => (await fetch(`${url}/auth/status`, { headers: { authorization: `Bearer ${token}` } })).json();
  expect((await run(['reset-password', '--email', ADMIN])).stderr).toContain('--revoke-tokens');
  expect((await ask()).user.email).toBe(ADMIN);
  await outputOf(run(['reset-password', '--email', ADMIN, '--revoke-tokens']));
  expect((await ask()).user).toBeNull();

  await enter('sign-up', { email: 'expected@example.org', password: 'of a stranger' });
  const tokenFor = (email) => run(['token', '--email', email]);
  expect(await Promise.all([tokenFor(ADMIN), tokenFor('expected@example.org')])).toMatchObject([
    { code: 0, stderr: '' },
    { code: 0, stderr: expect.stringContaining('Someone signed up as expected@example.org') },
  ]);
});

test('audit verify exits with 4 on a head that the chain lacks, and on an altered event', async () => {
  const { database, run } = await operatorOfNewDatabase();
  await outputOf(run(['token', '--email', ADMIN]));
  const [, team, head] = /\((\S+)\): intact.*head: (\S+)$/.exec(await outputOf(run(['audit', 'verify'])));
  const verifyHead = async (noted) => (await run(['audit', 'verify', '--team', team, '--head', noted])).code;
  expect(await Promise.all([head, `9${head}`, 'nonsense'].map(verifyHead))).toEqual([0, 4, 2]);

  await database.query(
    `ALTER TABLE "AuditEvent" DISABLE TRIGGER USER; UPDATE "AuditEvent" SET summary = 'Nothing' WHERE sequence = 2`,
  );
  expect(await run(['audit', 'verify'])).toMatchObject({
    code: 4,
    stdout: expect.stringMatching(/TAMPERED WITH\. .*\b2\b/),
  });
});
