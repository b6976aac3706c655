import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readScenario } from '@stackelgrid/formats';
import { SOLVER_RELEASE } from '@stackelgrid/solver';
import { createTestDatabase } from '@stackelgrid/store/postgres/testing';
import { buildSchema, findBreakingChanges } from 'graphql';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { connectAs } from '../support/client.ts';
import { useServer } from '../support/per-test.ts';
import { outputOf, ROOT, runCli } from '../support/processes.ts';
import { publicNames } from './names.ts';
import { ACCOUNT, answersOf, STORED_DATA } from './surface.ts';

const FIXTURES = path.join(import.meta.dirname, 'fixtures');
const releases = readdirSync(FIXTURES);

test('this release is recorded (npm run release:record)', () => {
  expect(releases).toContain(manifest.version);
});

test('the solver carries the version of the release, or it would reuse the results of an older one', () => {
  expect(SOLVER_RELEASE).toBe(manifest.version);
});

describe.each(releases)('what worked with release %s', (release) => {
  const file = (name) => path.join(FIXTURES, release, name);
  const recorded = (name) => JSON.parse(readFileSync(file(name), 'utf8'));
  const openScenario = async () =>
    (await readScenario({ fileName: 'scenario.json', bytes: readFileSync(file('scenario.json')) })).scenario;

  test('its scenario file opens, and means the same', async () => {
    expect(answersOf(await openScenario())).toEqual(
      recorded('answers.json').map((figure) => expect.closeTo(figure, 4)),
    );
  });

  test('its commands, flags, settings, exports and result fields are still there', async () => {
    const names = await publicNames(await openScenario());
    expect(recorded('names.json').filter((name) => !names.includes(name))).toEqual([]);
  });

  test('its GraphQL operations are still valid', () => {
    const [then, now] = [file('schema.graphql'), path.join(ROOT, 'apps', 'api', 'schema.graphql')].map((sdl) =>
      buildSchema(readFileSync(sdl, 'utf8')),
    );
    expect(findBreakingChanges(then, now)).toEqual([]);
  });

  test('its backup restores, passes the audit, and reads as it did', async () => {
    const env = { DATABASE_URL: (await createTestDatabase({ migrated: false })).url };
    expect(await outputOf(runCli(['restore', file('data.backup')], { env }))).toContain('intact');
    const { url } = await useServer({ env });
    const login = await fetch(`${url}/auth/log-in`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(ACCOUNT),
    });
    const [, session] = /=([^;]+)/.exec(login.headers.get('set-cookie'));
    expect(await connectAs(url, session).query(STORED_DATA)).toEqual(recorded('stored-data.json'));
  });
});
