import { expect, test } from 'vitest';
import { setGenerator } from './testing/platform.ts';
import { twoServers } from './testing/workbench.ts';

// That every mutation can be repeated is part of the walk in access.test.ts.

const [platform, second] = await twoServers();

test('a note that is sent to two servers at once is posted once, and its key serves no other request', async () => {
  const { editor, viewer, scenarioId } = await platform.team();
  const input = { scenarioId, body: 'Once', idempotencyKey: 'note' };
  const notes = await Promise.all(
    [viewer, second.client(viewer.headers), viewer].map((client) => client.do('annotate', input, 'id createdAt')),
  );
  expect(notes).toEqual([notes[0], notes[0], notes[0]]);
  expect((await viewer.try('annotate', { ...input, body: 'Other' })).message).toContain('Use a new key');
  expect((await editor.do('annotate', input)).id).not.toBe(notes[0].id);
  const { annotations } = await viewer.read('scenario', scenarioId, 'annotations { totalCount }');
  expect(annotations.totalCount).toBe(2);
});

test('a refusal uses no key up, and a late repeat does not undo what came after it', async () => {
  const { admin, viewer, teamId } = await platform.team();
  const input = { teamId, name: 'First', idempotencyKey: 'rename' };
  expect((await viewer.try('renameTeam', input)).__typename).toBe('ForbiddenError');
  await admin.do('changeMemberRole', { teamId, userId: viewer.id, role: 'ADMIN' });
  await viewer.do('renameTeam', input);
  await admin.do('renameTeam', { teamId, name: 'Second' });
  await viewer.do('renameTeam', input);
  expect(await admin.read('team', teamId, 'name')).toEqual({ name: 'Second' });

  await admin.do('removeMember', { teamId, userId: viewer.id });
  expect((await viewer.try('renameTeam', input)).__typename).toBe('NotFoundError');
});

test('a repeat gives the same secret, which the database cannot tell, and old answers are cleared away', async () => {
  const { admin } = await platform.team();
  const { query } = platform.database;
  const create = (idempotencyKey) => admin.do('createApiToken', { name: 'A', scope: 'FULL', idempotencyKey }, 'secret');
  const { secret } = await create('token');
  expect(await create('token')).toEqual({ secret });
  const receipts = await query('SELECT answer FROM "Receipt"');
  expect(receipts).not.toEqual([]);
  expect(receipts.filter(({ answer }) => answer.includes(secret))).toEqual([]);

  await query(`UPDATE "Receipt" SET "expiresAt" = '2000-01-01'`);
  await create('another');
  expect(await query('SELECT FROM "Receipt"')).toHaveLength(1);
});

test('whoever saved a version finds it by its key', async () => {
  const { admin, editor, scenarioId, commitInput } = await platform.team();
  const saved = await editor.do('commit', commitInput(setGenerator('G8', { bid: 30 }), { idempotencyKey: 'draft' }));
  const find = (person, key) => person.read('scenario', scenarioId, `savedVersion(idempotencyKey: "${key}") { id }`);
  const found = await Promise.all([find(editor, 'draft'), find(editor, 'other'), find(admin, 'draft')]);
  expect(found.map(({ savedVersion }) => savedVersion)).toEqual([saved, null, null]);
});
