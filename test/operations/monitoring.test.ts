import { createTestDatabase } from '@stackelgrid/store/postgres/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { connectAs } from '../support/client.ts';
import { paperMarket } from '../support/markets.ts';
import { ADMIN } from '../support/per-test.ts';
import { startServer } from '../support/server.ts';

const METRICS_TOKEN = 'a-token-for-the-collector';
let server, token;

beforeAll(async () => {
  const env = {
    DATABASE_URL: (await createTestDatabase()).url,
    STACKELGRID_METRICS_TOKEN: METRICS_TOKEN,
    STACKELGRID_LOG_LEVEL: 'debug',
  };
  server = await startServer({ env });
  token = await server.token(ADMIN);
});

afterAll(() => server?.stop());

const get = (route, bearer) =>
  fetch(server.url + route, { headers: bearer ? { authorization: `Bearer ${bearer}` } : {} });

test('listens on loopback, and shows its health to anyone', async () => {
  expect(new URL(server.url).hostname).toBe('127.0.0.1');
  for (const route of ['/health', '/ready']) expect(await (await get(route)).json()).toEqual({ status: 'ok' });
});

test('shows metrics only for their own token', async () => {
  const admin = connectAs(server.url, token);
  const { versionId } = await admin.importScenario(paperMarket());
  await admin.awaitRun(await admin.startRun('startClearingRun', { versionId }));

  for (const bearer of [undefined, token]) expect((await get('/metrics', bearer)).status).toBe(401);
  const metrics = await (await get('/metrics', METRICS_TOKEN)).text();
  expect(metrics.split('\n')).toEqual(
    expect.arrayContaining([
      'stackelgrid_database_up 1',
      'stackelgrid_runs{state="queued"} 0',
      'stackelgrid_run_duration_seconds_count{kind="clearing",outcome="done"} 1',
      'stackelgrid_http_request_duration_seconds_count{route="/metrics",status="401"} 2',
      expect.stringMatching(/^process_resident_memory_bytes \d+$/),
    ]),
  );
});

test('logs each request as JSON, without its secrets', async () => {
  await get('/invite/secret-of-an-invitation');
  await get('/auth/status?invitation=secret-of-an-invitation', token);
  await fetch(`${server.url}/auth/log-in`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: '{"password": "secret-of-a-person',
  });

  const entries = () =>
    server.output.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  await expect
    .poll(entries, { timeout: 30_000 })
    .toContainEqual(expect.objectContaining({ level: 'debug', method: 'POST', route: '/auth', status: 400 }));
  for (const secret of ['secret-of', token, METRICS_TOKEN]) expect(server.output.stderr).not.toContain(secret);
});
