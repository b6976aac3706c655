import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '@stackelgrid/model';
import { beforeAll, expect, test } from 'vitest';
import { migrate } from '../migrate.ts';
import { createTestDatabase } from '../testing/index.ts';
import { migration } from '../testing/migrations.ts';
import { restoreBackup } from './restore.ts';
import { writeBackup } from './write.ts';

const first = migration(
  '1_first',
  `CREATE TABLE "Hen" (id serial PRIMARY KEY, egg int, note text, weight float8, photo bytea, seen timestamptz);
   CREATE TABLE "Egg" (id int PRIMARY KEY, hen int NOT NULL REFERENCES "Hen");
   ALTER TABLE "Hen" ADD FOREIGN KEY (egg) REFERENCES "Egg"`,
);
const NOTES = ['\\.', 'a\n\\.\nb\r\t\u2028', '\\N', null, '北'.repeat(200_000)];
const HENS = 'SELECT * FROM "Hen" ORDER BY id';
let source, backup;

async function backUp(url) {
  const output = new PassThrough();
  return (await Promise.all([buffer(output), writeBackup(url, output)]))[0];
}

const restore = (url, bytes, migrations = [first]) => restoreBackup(url, Readable.from([bytes]), migrations);
const edited = (change) => gzipSync(change(gunzipSync(backup).toString()));

beforeAll(async () => {
  source = await createTestDatabase({ migrated: false });
  await migrate(source.url, [first]);
  await source.query(
    `INSERT INTO "Hen" (note, weight, photo, seen) SELECT unnest($1::text[]), 0.1::float8 + 0.2, '\\x000aff', now()`,
    [NOTES],
  );
  await source.query(
    `INSERT INTO "Egg" VALUES (7, 1); UPDATE "Hen" SET egg = 7; CREATE TABLE "Foreign" AS SELECT 1 AS one`,
  );
  backup = await backUp(source.url);
});

test('restores every value, key and sequence, and leaves out what is not ours', async () => {
  const { url, query } = await createTestDatabase({ migrated: false });
  expect(await restore(url, backup)).toMatchObject({ rows: 6, warnings: [expect.stringContaining('"Foreign"')] });
  expect(await query(HENS)).toEqual(await source.query(HENS));
  expect(await query('INSERT INTO "Hen" DEFAULT VALUES RETURNING id')).toEqual([{ id: 6 }]);
  await expect(query('INSERT INTO "Egg" VALUES (8, 99)')).rejects.toThrow('foreign key');
});

test("an older release's backup goes through the later migrations", async () => {
  const { url, query } = await createTestDatabase({ migrated: false });
  await restore(url, backup, [first, migration('2_rename', 'ALTER TABLE "Egg" RENAME hen TO mother')]);
  expect(await query('TABLE "Egg"')).toEqual([{ id: 7, mother: 1 }]);
});

test('a backup taken amid writes is of one moment', async () => {
  const { url, query } = await createTestDatabase({ migrated: false });
  await migrate(url, [first]);
  let writing = true;
  const writer = (async () => {
    const pair = 'WITH hen AS (INSERT INTO "Hen" DEFAULT VALUES RETURNING id) INSERT INTO "Egg" SELECT id, id FROM hen';
    await query(
      `INSERT INTO "Hen" (id) VALUES (-1); INSERT INTO "Egg" SELECT -n, -1 FROM generate_series(1, 100000) n`,
    );
    while (writing) await query(pair);
  })();
  await expect.poll(async () => (await query(HENS)).length, { timeout: 60_000 }).toBeGreaterThan(1);
  const text = gunzipSync(await backUp(url).finally(() => (writing = false))).toString();
  await writer;
  const [eggs, hens] = text.split('\\.\n').map((table) => table.match(/^\d/gm)?.length);
  expect(eggs).toBe(hens);
});

test('a database with tables is never overwritten', async () => {
  await expect(restore(source.url, backup)).rejects.toThrow('not empty');
});

test('a damaged backup is refused, and restores nothing', async () => {
  const { url, query } = await createTestDatabase({ migrated: false });
  const badChecksum = Buffer.from(backup);
  badChecksum[badChecksum.length - 6] ^= 1;
  for (const [bytes, message] of [
    [Buffer.alloc(0), 'cannot be unpacked'],
    [Buffer.from('{"format": "stackelgrid/1"}'), 'cannot be unpacked'],
    [backup.subarray(0, -20), 'cannot be unpacked'],
    [badChecksum, 'cannot be unpacked'],
    [gzipSync(''), 'no header'],
    [gzipSync('null\n'), 'not one of a backup'],
    [edited((text) => text.slice(0, -3)), 'ends too soon'],
    [edited((text) => `${text}more`), 'more after its last table'],
    [edited((text) => text.replace('7\t1\n', '7\t99\n')), 'foreign key'],
    [edited((text) => text.replace('7\t1\n', 'seven\t1\n')), 'seven'],
    [edited((text) => text.replace('"Egg"', '"Egg\\"; --"')), 'lacks the table "Egg"'],
    [edited((text) => text.replace('backup/1', 'backup/2')), 'newer release'],
    [edited((text) => text.replace('1_first', '9_future')), 'newer release'],
  ]) {
    const error = await restore(url, bytes).catch((refusal) => refusal);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  }
  expect(await query(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
});
