import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { withConnection } from './connection.ts';
import { openEmbeddedDatabase } from './embedded.ts';

const query = (url, sql) => withConnection(url, async (client) => (await client.query(sql)).rows);

function usePrivateFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'stackelgrid-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test("another program's postgres folder is left alone", async () => {
  const dataDir = usePrivateFolder();
  const theirs = path.join(dataDir, 'postgres');
  mkdirSync(theirs);
  const { uid, mode } = statSync(theirs);
  await expect(openEmbeddedDatabase(dataDir)).rejects.toThrow('is not a database of Stackelgrid');
  expect(statSync(theirs)).toMatchObject({ uid, mode });
  expect(readdirSync(dataDir, { recursive: true })).toEqual(['postgres']);
});

test.each([
  [99, 'comes from a newer release'],
  [9, 'Back it up with the release that made it'],
])('a data folder of PostgreSQL %i is refused, and left as it is', async (version, remedy) => {
  const dataDir = usePrivateFolder();
  const cluster = path.join(dataDir, 'postgres');
  mkdirSync(cluster);
  writeFileSync(path.join(cluster, 'PG_VERSION'), `${version}\n`);
  writeFileSync(path.join(cluster, 'password'), 'unused');
  await expect(openEmbeddedDatabase(dataDir)).rejects.toThrow(remedy);
  expect(readdirSync(cluster)).toEqual(['PG_VERSION', 'password']);
});

test('commands share a data folder, a copy of it is a database of its own, and the last to leave stops it', async () => {
  // A private folder, through which the user that root runs PostgreSQL as cannot pass.
  const parent = usePrivateFolder();
  const [original, copied] = ["team's données", 'copy'].map((name) => path.join(parent, name));
  const [first, second] = await Promise.all([openEmbeddedDatabase(original), openEmbeddedDatabase(original)]);
  try {
    expect(second.url).toBe(first.url);
    await first.close();
    expect(await query(second.url, `SELECT upper('é') AS letter`)).toEqual([{ letter: 'É' }]);
    const stranger = Object.assign(new URL(second.url), { password: 'wrong' });
    await expect(query(stranger.href, 'SELECT')).rejects.toThrow('password authentication failed');

    // The copy has the password of the original, and its record of the running server.
    await query(second.url, 'CHECKPOINT');
    cpSync(original, copied, { recursive: true });
    const copy = await openEmbeddedDatabase(copied, { exclusive: true });
    await query(copy.url, 'CREATE TABLE only_in_copy ()').finally(() => copy.close());
    expect(await query(second.url, `SELECT to_regclass('only_in_copy') AS found`)).toEqual([{ found: null }]);
  } finally {
    await second.close();
  }
  expect(existsSync(path.join(original, 'postgres', 'postmaster.pid'))).toBe(false);
});
