import { existsSync, globSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readScenario } from '@stackelgrid/formats';
import { FIELDS, listOf, LISTS, SETTINGS_FIELDS } from '@stackelgrid/model';
import { SOLVER_RELEASE } from '@stackelgrid/solver';
import { createTestDatabase } from '@stackelgrid/store/postgres/testing';
import { solverFingerprint } from '@stackelgrid/worker';
import { buildSchema, findBreakingChanges } from 'graphql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { everyField } from '../api/testing/selections.ts';
import { connectAs } from '../support/client.ts';
import { outputOf, ROOT, runCli } from '../support/processes.ts';
import { startServer } from '../support/server.ts';
import { answersOf, totalsOf } from './answers.ts';
import { EVERY_FIELD } from './every-field.ts';
import { metricNames, METRICS_TOKEN, storageVersions } from './installation.ts';
import { publicNames } from './names.ts';

const FIXTURES = path.join(import.meta.dirname, 'fixtures');
const releases = readdirSync(FIXTURES);

test('this release is recorded (npm run release:record)', () => {
  expect(releases).toContain(manifest.version);
});

test('the solver carries the version of the release', () => {
  expect(SOLVER_RELEASE).toBe(manifest.version);
});

test('the bundle carries the fingerprint of the source, or it would reuse the results of other code', () => {
  const chunks = globSync(path.join(ROOT, 'dist', '*.js')).map((chunk) => readFileSync(chunk, 'utf8'));
  const fingerprint = solverFingerprint();
  expect(chunks.filter((chunk) => chunk.includes(fingerprint))).toHaveLength(1);
});

test('the market that a release records uses every field of the format', () => {
  const unused = (fields, holders) =>
    fields.filter(({ name }) => holders.every((holder) => holder[name] === undefined));
  const fields = LISTS.flatMap((list) => unused(FIELDS[list], listOf(EVERY_FIELD, list)));
  expect([...unused(SETTINGS_FIELDS, [EVERY_FIELD]), ...fields].map(({ name }) => name)).toEqual([]);
});

describe.each(releases)('what worked with release %s', (release) => {
  const file = (name) => path.join(FIXTURES, release, name);
  const recorded = (name) => JSON.parse(readFileSync(file(name), 'utf8'));
  const openScenario = async (fileName = 'scenario.json') =>
    (await readScenario({ fileName, bytes: readFileSync(file(fileName)) })).scenario;
  const near = (figures) => figures.map((figure) => expect.closeTo(figure, 4));

  test('its scenario file opens, and means the same', async () => {
    expect(answersOf(await openScenario())).toEqual(near(recorded('answers.json')));
    // Release 0.1.0 had no periods.
    if (!existsSync(file('horizon-scenario.json'))) return;
    expect(totalsOf(await openScenario('horizon-scenario.json'))).toEqual(near(recorded('horizon-answers.json')));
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

  describe('its backup, restored', () => {
    const { account, ids, query, answer, metrics, storage } = recorded('stored-data.json');
    let database, report, server, admin;
    beforeAll(async () => {
      database = await createTestDatabase({ migrated: false });
      const env = { DATABASE_URL: database.url, STACKELGRID_METRICS_TOKEN: METRICS_TOKEN };
      report = await outputOf(runCli(['restore', file('data.backup')], { env }));
      server = await startServer({ env });
      admin = connectAs(server.url, account.token);
    });
    afterAll(() => server?.stop());

    test('passes the audit, and reads as it did', async () => {
      expect(report).toContain('intact');
      expect(await admin.query(query, ids)).toEqual(answer);
    });

    test('has its passwords, download links and metrics', async () => {
      const headers = { 'content-type': 'application/json', authorization: `Bearer ${account.token}` };
      const login = await fetch(`${server.url}/auth/log-in`, {
        method: 'POST',
        headers,
        body: JSON.stringify(account),
      });
      expect(login.status).toBe(200);
      for (const link of JSON.stringify(answer).match(/\/download\/[^"]+/g)) {
        expect([link, (await fetch(server.url + link, { headers })).status]).toEqual([link, 200]);
      }
      expect(await metricNames(server.url)).toEqual(expect.arrayContaining(metrics));
    });

    test("has results that answer every field of today's schema", async () => {
      for (const id of ids.runIds) {
        const { run } = await admin.query(`{ run(id: "${id}") { status result { ${everyField('RunResult')} } } }`);
        expect(run.result.status).toBe(run.status);
      }
    });

    test('has a clearing that says what a new one says', async () => {
      const fields = `consumerPayment hours plants { id output profit } constraints { kind id outage period flow shadowPrice }
        storage { id } zones { id } interfaces { id } contracts { id } timelines { outcome } buses { live }`;
      const read = async (id) =>
        (await admin.query(`{ run(id: "${id}") { reusedFrom { id } result { ... on ClearingResult { ${fields} } } } }`))
          .run;
      const fresh = await admin.awaitRun(await admin.startRun('startClearingRun', { versionId: ids.versionId }));
      const [then, now] = await Promise.all([ids.runIds[0], fresh.id].map(read));
      expect(then.result.constraints).not.toEqual([]);
      const loosely = (_, value) => (typeof value === 'number' ? expect.closeTo(value, 4) : value);
      expect(now.result).toEqual(JSON.parse(JSON.stringify(then.result), loosely));
      if (release === '0.1.0') expect(now.reusedFrom).toBeNull();
    });

    test('finishes its queued run, and takes changes that continue its hashes', async () => {
      expect(await admin.awaitRun(ids.queuedRunId)).toMatchObject({ state: 'DONE', status: 'optimal' });
      const { teamId, versionId, annotationId } = ids;
      expect(await admin.mutate('restoreVersion', { versionId }, 'Version { contentHash }')).toEqual({
        contentHash: answer.version.contentHash,
      });
      await admin.mutate('editAnnotation', { annotationId, body: 'Later' }, 'Annotation { id }');
      await admin.mutate('renameTeam', { teamId, name: 'Later' }, 'Team { id }');
      const { team } = await admin.query(`{ team(id: "${teamId}") { auditVerification { problem } } }`);
      expect(team.auditVerification.problem).toBeNull();
    });

    test('has the same major version of the embedded PostgreSQL, as no other opens its data folders', async () => {
      expect((await storageVersions(database.url)).postgres).toBe(storage.postgres);
    });

    test('has the same queue, or else a later migration, by which that release knows the database is newer', async () => {
      const now = await storageVersions(database.url);
      expect(now.queue === storage.queue || now.migrations > storage.migrations).toBe(true);
    });
  });
});
