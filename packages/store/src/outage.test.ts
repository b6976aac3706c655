import { PrismaPg } from '@prisma/adapter-pg';
import { createServer } from 'node:net';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { PrismaClient } from './generated/client.ts';
import { isUnavailable } from './outage.ts';
import { createTestDatabase } from './postgres/testing/index.ts';

function useClient(connectionString) {
  const db = new PrismaClient({ adapter: new PrismaPg({ connectionString }) });
  onTestFinished(() => db.$disconnect());
  return db;
}

const isOutage = (request) => request.then(() => 'answered', isUnavailable);

test.each([
  ['refuses connections', (server) => server.close()],
  ['hangs up', (server) => server.on('connection', (socket) => socket.end())],
  ['resets connections', (server) => server.on('connection', (socket) => socket.resetAndDestroy())],
])('a database that %s is unavailable to every kind of request', async (_, misbehave) => {
  const server = createServer().listen(0, '127.0.0.1').unref();
  await once(server, 'listening');
  const db = useClient(`postgresql://nobody@127.0.0.1:${server.address().port}/none`);
  misbehave(server);
  const requests = [db.user.count(), db.$queryRaw`SELECT 1`, db.$transaction((tx) => tx.user.count())];
  expect(await Promise.all(requests.map(isOutage))).toEqual([true, true, true]);
});

test('a connection that the server ends is an outage, and a failed statement is not', async () => {
  const db = useClient((await createTestDatabase({ migrated: false })).url);
  expect(await isOutage(db.$queryRaw`SELECT 1 / 0`)).toBe(false);
  expect(await isOutage(db.$queryRaw`SELECT pg_terminate_backend(pg_backend_pid())`)).toBe(true);
});

test('a transaction that runs out of time is no outage, and nor is a fault whose text sounds like one', async () => {
  const db = useClient((await createTestDatabase({ migrated: false })).url);
  const slow = async (tx) => [await tx.$executeRaw`SELECT pg_sleep(0.05)`, await tx.$executeRaw`SELECT 1`];
  const expired = await db.$transaction(slow, { timeout: 10 }).catch((error) => error);
  expect([expired.code, isUnavailable(expired)]).toEqual(['P2028', false]);
  expect(await isOutage(db.$queryRaw`SELECT ${'ECONNRESET: connection terminated'}::text::int`)).toBe(false);
});
