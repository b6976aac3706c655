// Records this release in fixtures/VERSION. The folders of earlier releases are never touched again.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { connectAs } from '../support/client.ts';
import { outputOf, ROOT, runCli } from '../support/processes.ts';
import { startServer } from '../support/server.ts';
import { EVERY_FIELD } from './every-field.ts';
import { publicNames } from './names.ts';
import { ACCOUNT, answersOf, STORED_DATA } from './surface.ts';

const VIEWER = 'viewer@example.org';
const folder = path.join(import.meta.dirname, 'fixtures', manifest.version);
const save = (name: string, value: unknown) =>
  writeFileSync(path.join(folder, name), `${JSON.stringify(value, null, 2)}\n`);

async function useEverything(admin: ReturnType<typeof connectAs>, viewer: ReturnType<typeof connectAs>) {
  const scenario = await admin.importScenario(EVERY_FIELD);
  const { teamId, scenarioId, versionId } = scenario;
  await admin.mutate('addMember', { teamId, email: VIEWER, role: 'VIEWER' }, 'Member { id }');
  await admin.mutate('createInvitation', { teamId, role: 'EDITOR' }, 'CreatedInvitation { path }');
  await admin.mutate('createTag', { versionId, name: 'base' }, 'Tag { id }');
  await admin.mutate('createBranch', { versionId, name: 'outage' }, 'Branch { id }');
  const changes = { generators: { upsert: [{ id: 'G1', maxOutput: 60 }] } };
  const side = await admin.mutate(
    'commit',
    { scenarioId, branch: 'outage', baseVersionId: versionId, message: 'Derate G1', changes },
    'Version { id }',
  );
  await admin.addBus(scenario, 'west');
  await admin.mutate('merge', { scenarioId, sourceVersionId: side.id }, 'Version { id }');

  for (const [name, input] of Object.entries({
    startClearingRun: {},
    startLeaderRun: { firm: 'A' },
    startNashRun: { firms: ['A'] },
    startStudyRun: { run: { kind: 'CLEARING' }, parameter: 'DEMAND_SCALE', values: [0.5, 1.5] },
  })) {
    await admin.awaitRun(await admin.startRun(name, { versionId, ...input }), ['DONE']);
  }

  const note = await admin.mutate(
    'annotate',
    { versionId, element: { kind: 'GENERATOR', id: 'G1' }, body: 'Draft' },
    'Annotation { id }',
  );
  await admin.mutate('editAnnotation', { annotationId: note.id, body: 'Is **150 MW** right?' }, 'Annotation { id }');
  await viewer.mutate(
    'replyToAnnotation',
    { annotationId: note.id, body: `Yes, @${ACCOUNT.email}` },
    'Annotation { id }',
  );
}

mkdirSync(folder, { recursive: true });
const server = await startServer();
try {
  const onData = ['--data-dir', server.dataDir];
  await server.token(ACCOUNT.email);
  await outputOf(
    runCli(['reset-password', '--email', ACCOUNT.email, '--password-stdin', ...onData], { input: ACCOUNT.password }),
  );
  const admin = connectAs(server.url, await server.token(ACCOUNT.email));
  await useEverything(admin, connectAs(server.url, await server.token(VIEWER)));
  save('stored-data.json', await admin.query(STORED_DATA));
  await outputOf(runCli(['backup', path.join(folder, 'data.backup'), '--overwrite', ...onData]));
} finally {
  await server.stop();
}
save('scenario.json', EVERY_FIELD);
save('answers.json', answersOf(EVERY_FIELD));
save('names.json', await publicNames(EVERY_FIELD));
copyFileSync(path.join(ROOT, 'apps', 'api', 'schema.graphql'), path.join(folder, 'schema.graphql'));
console.log(`Recorded ${manifest.version} in ${path.relative('.', folder)}.`);
