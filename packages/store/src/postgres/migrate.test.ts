import { expect, test } from 'vitest';
import { migrate } from './migrate.ts';
import { createTestDatabase } from './testing/index.ts';
import { migration } from './testing/migrations.ts';

const first = migration('1_first', "CREATE TABLE notes (body text); INSERT INTO notes VALUES ('a;b')");
const second = migration('2_second', 'ALTER TABLE notes ADD author text');

test('processes that start at once apply each migration once', async () => {
  const { url, query } = await createTestDatabase({ migrated: false });
  const applied = await Promise.all([1, 2, 3, 4].map(() => migrate(url, [first])));
  expect(applied.flat()).toEqual(['1_first']);
  expect(await migrate(url, [first, second])).toEqual(['2_second']);
  expect(await query('TABLE notes')).toEqual([{ body: 'a;b', author: null }]);
});

test('an upgrade that fails leaves the database as the older release needs it', async () => {
  const { url, query } = await createTestDatabase({ migrated: false });
  await migrate(url, [first]);
  await expect(migrate(url, [first, second, migration('3_broken', 'SELECT 1 / 0')])).rejects.toThrow(
    'division by zero',
  );
  expect(await query('TABLE notes')).toEqual([{ body: 'a;b' }]);
  expect(await migrate(url, [first])).toEqual([]);
});

test('a migration that has been edited since it was applied is refused', async () => {
  const { url } = await createTestDatabase({ migrated: false });
  await migrate(url, [first]);
  await expect(migrate(url, [{ ...first, checksum: 'other' }])).rejects.toThrow(
    'different text of the migration 1_first',
  );
});

test('a role that does not own the database is told so', async () => {
  const { url, query } = await createTestDatabase({ migrated: false });
  await query("CREATE ROLE guest LOGIN PASSWORD 'guest'");
  const asGuest = Object.assign(new URL(url), { username: 'guest', password: 'guest' });
  await expect(migrate(asGuest.href, [first])).rejects.toThrow('Make it the owner of its database');
});
