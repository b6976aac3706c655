import type { connectAs } from '../support/client.ts';
import { EVERY_FIELD, ONE_HOUR } from './every-field.ts';

type User = ReturnType<typeof connectAs>;

export const ACCOUNT = { email: 'admin@example.org', password: 'password of the fixture' };
export const VIEWER = 'viewer@example.org';

async function makeHistory(admin: User, scenario: { scenarioId: string; versionId: string }) {
  const { scenarioId, versionId } = scenario;
  for (const name of ['base', 'mistake']) {
    await admin.mutate('createTag', { versionId, name }, 'Tag { id }');
    await admin.mutate('createBranch', { versionId, name }, 'Branch { id }');
  }
  await admin.mutate('deleteTag', { scenarioId, name: 'mistake' }, 'Deleted { id }');
  await admin.mutate('deleteBranch', { scenarioId, name: 'mistake' }, 'Deleted { id }');
  const changes = { generators: { upsert: [{ id: 'G1', maxOutput: 60 }] } };
  const side = await admin.mutate(
    'commit',
    { scenarioId, branch: 'base', baseVersionId: versionId, message: 'Derate G1', changes, idempotencyKey: 'derate' },
    'Version { id }',
  );
  await admin.addBus(scenario, 'west');
  await admin.mutate('merge', { scenarioId, sourceVersionId: side.id }, 'Version { id }');
  const fork = await admin.mutate('forkScenario', { versionId, name: 'Put away' }, 'Scenario { id }');
  await admin.mutate('archiveScenario', { scenarioId: fork.id }, 'Scenario { id }');
}

async function makeRuns(admin: User, versionId: string) {
  const runIds = [];
  for (const [name, input] of [
    ['startClearingRun', {}],
    ['startClearingRun', {}],
    ['startLeaderRun', { firm: 'A', curveGeneratorId: 'G1' }],
    ['startLeaderRun', { firm: 'A', method: 'SQP' }],
    ['startNashRun', { firms: ['A'] }],
    ['startStudyRun', { run: { kind: 'LEADER', firm: 'A' }, parameter: 'LOAD_PROFILE', values: [0.5, 1.5] }],
  ] as const) {
    runIds.push((await admin.awaitRun(await admin.startRun(name, { versionId, ...input }), ['DONE'])).id);
  }
  return runIds;
}

async function makeThread(admin: User, viewer: User, versionId: string) {
  const element = { kind: 'GENERATOR', id: 'G1' };
  const { id: annotationId } = await admin.mutate(
    'annotate',
    { versionId, element, body: 'Draft' },
    'Annotation { id }',
  );
  await admin.mutate('editAnnotation', { annotationId, body: 'Is **150 MW** right?' }, 'Annotation { id }');
  await viewer.mutate('replyToAnnotation', { annotationId, body: `Yes, @${ACCOUNT.email}` }, 'Annotation { id }');
  await admin.mutate('resolveAnnotation', { annotationId }, 'Annotation { id }');
  return annotationId;
}

/** A market with profiles, one of them changed, and a result with timelines. */
async function makeHorizon(admin: User, teamId: string) {
  const { scenarioId, versionId: baseVersionId } = await admin.importScenario(EVERY_FIELD, teamId);
  const changes = { profiles: { setValues: [{ id: 'water', period: 'day', outcome: 'dry', value: 0.22 }] } };
  const { id: versionId } = await admin.mutate(
    'commit',
    { scenarioId, baseVersionId, message: 'Drier', changes },
    'Version { id }',
  );
  return (await admin.awaitRun(await admin.startRun('startClearingRun', { versionId }), ['DONE'])).id;
}

/** Leaves rows in every table that holds a team's data, and a seal of every kind. */
export async function makeSampleData(admin: User, viewer: User) {
  const scenario = await admin.importScenario(ONE_HOUR);
  const { teamId, versionId } = scenario;
  await admin.mutate('renameTeam', { teamId, name: 'Market monitors' }, 'Team { id }');
  await admin.mutate('addMember', { teamId, email: VIEWER, role: 'VIEWER' }, 'Member { id }');
  await admin.mutate('createInvitation', { teamId, role: 'EDITOR' }, 'CreatedInvitation { path }');
  await makeHistory(admin, scenario);
  const horizonRunId = await makeHorizon(admin, teamId);
  return {
    ...scenario,
    horizonRunId,
    runIds: [...(await makeRuns(admin, versionId)), horizonRunId],
    annotationId: await makeThread(admin, viewer, versionId),
  };
}

/** Reads the sample data back, and the addresses of its files. */
export const SAMPLE_QUERY = `query ($teamId: ID!, $scenarioId: ID!, $versionId: ID!, $horizonRunId: ID!) {
  viewer { email apiTokens { name scope } inbox { totalCount } }
  template { url }
  team(id: $teamId) {
    name
    members { role user { email } }
    archived: scenarios(archived: true, first: 1) { nodes { name archivedAt forkedFrom { number } } }
    auditEvents { nodes { action summary hash } }
    auditDownload(format: JSONL, filter: { element: { kind: GENERATOR, id: "G1" } }) { url }
  }
  version(id: $versionId) {
    contentHash
    network { document }
    download(format: XLSX) { url }
    leaderModelDownload(firm: "A", format: AMPL_NLP) { url }
  }
  run(id: $horizonRunId) {
    version {
      contentHash
      network { document }
      diff { elements { elementId fields { field periods { period outcome before after } } } }
    }
    download(format: XLSX) { url }
    result { ... on ClearingResult {
      consumerPayment
      constraints { kind id outage period outcome shadowPrice }
      timelines(periods: { from: "day" }) { outcome periods buses { id price } storage { id energy } }
    } }
  }
  scenario(id: $scenarioId) {
    name
    branches { nodes { name head { number } } }
    branch { head { blame(element: { kind: GENERATOR, id: "G1" }) { field version { number } } } }
    tags { nodes { name version { number } } }
    versions(first: 5) { nodes { message hash contentHash parentIds } }
    runs(first: 10, filter: { state: DONE }) { nodes {
      kind status profit reusedFrom { id } download(format: CSV) { url }
      result {
        ... on ClearingResult { cost buses { id price } }
        ... on LeaderResult { bound bids { generatorId bid } clearing { welfare } }
        ... on NashResult { firms { id profit regret } }
        ... on StudyResult { rows { label cost } }
      }
    } }
    annotations(first: 1) { nodes { body element { kind id } revisions { body } resolvedAt replies { nodes { body } } } }
  }
}`;
