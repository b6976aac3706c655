import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { setGenerator, startPlatform } from './testing/platform.ts';
import { schema } from './testing/selections.ts';

const ROLES = ['outsider', 'viewer', 'editor', 'admin'];
const UNKNOWN = '00000000-0000-4000-8000-000000000000';

let platform, team, people, ids;
beforeAll(async () => {
  platform = await startPlatform();
  await platform.work();
  team = await platform.team();
  const { admin, editor, viewer, teamId, scenarioId, versionId } = team;
  const { secret } = await admin.do('createApiToken', { name: 'Reports', scope: 'READ_ONLY' }, 'secret');
  const readOnly = platform.client({ authorization: `Bearer ${secret}` });
  people = { outsider: await platform.person('outsider'), viewer, editor, admin, readOnly };
  const { id: runId } = await admin.do('startClearingRun', { versionId });
  await admin.finished(runId);
  const { id: annotationId } = await admin.do('annotate', { runId, body: `Confidential, @${viewer.email}` });
  ids = { teamId, scenarioId, versionId, runId, annotationId };
});
afterAll(async () => {
  await platform.stop();
  expect(platform.faults).toEqual([]);
});

let count = 0;
const fresh = () => `name${++count}`;
const base64 = btoa(
  JSON.stringify({
    format: 'stackelgrid/1',
    name: 'Empty',
    firms: [],
    buses: [],
    lines: [],
    generators: [],
    demands: [],
  }),
);
const text = 'id,name\n1,North';
const onBase = ({ scenarioId, versionId }) => ({ scenarioId, baseVersionId: versionId, message: 'Change' });

async function named(mutation, { scenarioId }) {
  const name = fresh();
  await team.admin.do(mutation, { versionId: ids.versionId, name });
  return { scenarioId, name };
}

async function unmerged({ scenarioId }) {
  const { name: branch } = await named('createBranch', ids);
  return { scenarioId, sourceVersionId: (await team.admin.do('commit', team.commitInput({}, { branch }))).id };
}

async function newMember({ teamId }) {
  const { id: userId, email } = await platform.person('member');
  await team.admin.do('addMember', { teamId: ids.teamId, email, role: 'VIEWER' });
  return { teamId, userId };
}

/** An id of the team's, or one that exists nowhere if the walk is trying those. */
const orUnknown = (given, id) => (given.teamId === UNKNOWN ? UNKNOWN : id);

/** For each operation with an `input`: the least role that may use it, and an input that then succeeds. */
const OPERATIONS = {
  previewImport: ['outsider', () => ({ fileName: 'empty.json', base64 })],
  previewMerge: ['viewer', unmerged],
  previewTableUpdate: ['viewer', ({ versionId }) => ({ versionId, kind: 'BUS', text })],
  previewWorkbook: [
    'viewer',
    ({ versionId }) => ({ versionId, kind: 'BUS', fileName: 'buses.csv', base64: btoa(text) }),
  ],
  previewMarketSetup: ['viewer', ({ versionId }) => ({ versionId, setup: { priceCap: 90 } })],

  createTeam: ['outsider', () => ({ name: 'Mine' })],
  updateProfile: ['outsider', () => ({ name: 'Renamed' })],
  markMentionsRead: ['outsider', () => ({})],
  createApiToken: ['outsider', () => ({ name: 'Mine', scope: 'FULL' })],
  revokeApiToken: [
    'outsider',
    async (_, owner) => ({
      tokenId: (await owner.do('createApiToken', { name: 'Old', scope: 'FULL' }, 'apiToken { id }')).apiToken.id,
    }),
  ],
  changePassword: [
    'outsider',
    async (_, { email }) => {
      await platform.store.operator.resetPassword({ email, password: 'first password' });
      return { currentPassword: 'first password', newPassword: 'second password' };
    },
  ],
  acceptInvitation: [
    'outsider',
    async () => {
      const host = await platform.person('host');
      return host.do(
        'createInvitation',
        { teamId: (await host.do('createTeam', { name: 'Other' })).id, role: 'VIEWER' },
        'secret',
      );
    },
  ],

  annotate: ['viewer', ({ runId }) => ({ runId, body: 'Note' })],
  replyToAnnotation: ['viewer', ({ annotationId }) => ({ annotationId, body: 'Reply' })],
  editAnnotation: [
    'viewer',
    async (given, author) => ({
      annotationId:
        author === people.outsider
          ? given.annotationId
          : (await author.do('annotate', { runId: ids.runId, body: 'Mine' })).id,
      body: 'Edited',
    }),
  ],

  resolveAnnotation: ['editor', ({ annotationId }) => ({ annotationId })],
  createScenario: ['editor', ({ teamId }) => ({ teamId })],
  importScenario: ['editor', ({ teamId }) => ({ teamId, fileName: 'empty.json', base64 })],
  forkScenario: ['editor', ({ versionId }) => ({ versionId })],
  archiveScenario: ['editor', ({ scenarioId }) => ({ scenarioId, archived: false })],
  commit: ['editor', (given) => ({ ...onBase(given), changes: setGenerator('G8', { bid: 30 }) })],
  updateTable: ['editor', (given) => ({ ...onBase(given), kind: 'BUS', text })],
  prepareMarket: ['editor', (given) => ({ ...onBase(given), setup: { priceCap: 90 } })],
  merge: ['editor', unmerged],
  restoreVersion: ['editor', ({ versionId }) => ({ versionId })],
  createBranch: ['editor', ({ versionId }) => ({ versionId, name: fresh() })],
  createTag: ['editor', ({ versionId }) => ({ versionId, name: fresh() })],
  deleteBranch: ['editor', (given) => named('createBranch', given)],
  deleteTag: ['editor', (given) => named('createTag', given)],
  startClearingRun: ['editor', ({ versionId }) => ({ versionId })],
  startLeaderRun: ['editor', ({ versionId }) => ({ versionId, firm: 'A' })],
  startNashRun: ['editor', ({ versionId }) => ({ versionId })],
  startStudyRun: [
    'editor',
    ({ versionId }) => ({ versionId, run: { kind: 'CLEARING' }, parameter: 'DEMAND_SCALE', values: [1] }),
  ],
  cancelRun: ['editor', ({ runId }) => ({ runId })],
  repeatRun: ['editor', ({ runId }) => ({ runId })],

  renameTeam: ['admin', ({ teamId }) => ({ teamId, name: 'Renamed' })],
  addMember: [
    'admin',
    async ({ teamId }) => ({ teamId, email: (await platform.person('member')).email, role: 'VIEWER' }),
  ],
  changeMemberRole: ['admin', async (given) => ({ ...(await newMember(given)), role: 'EDITOR' })],
  removeMember: ['admin', newMember],
  createInvitation: ['admin', ({ teamId }) => ({ teamId, role: 'VIEWER' })],
  revokeInvitation: [
    'admin',
    async (given) => {
      const { invitation } = await team.admin.do(
        'createInvitation',
        { teamId: ids.teamId, role: 'VIEWER' },
        'invitation { id }',
      );
      return { invitationId: orUnknown(given, invitation.id) };
    },
  ],

  // Last, as it empties the team. A second admin stays behind.
  leaveTeam: [
    'viewer',
    async (given, leaver) => {
      if (leaver === people.admin) await leaver.do('changeMemberRole', { ...(await newMember(ids)), role: 'ADMIN' });
      return { teamId: given.teamId };
    },
  ],
};

/** Queries that answer members, and give everyone else null. */
const LOOKUPS = {
  team: ({ teamId }) => `id: "${teamId}"`,
  scenario: ({ scenarioId }) => `id: "${scenarioId}"`,
  version: ({ versionId }) => `id: "${versionId}"`,
  run: ({ runId }) => `id: "${runId}"`,
  annotation: ({ annotationId }) => `id: "${annotationId}"`,
  diff: ({ versionId }) => `fromVersionId: "${versionId}", toVersionId: "${versionId}"`,
  compareRuns: ({ runId }) => `firstRunId: "${runId}", secondRunId: "${runId}"`,
};

/** Fields that hold nothing of any team's. */
const PERSONAL = { viewer: 'query', examples: 'query', template: 'query', inboxChanged: 'subscription' };

/** Each with its arguments, and a change that it reports. */
const SUBSCRIPTIONS = {
  versionCreated: [
    ({ scenarioId }) => `scenarioId: "${scenarioId}"`,
    () => team.admin.do('commit', team.commitInput({})),
  ],
  annotationChanged: [
    ({ scenarioId }) => `scenarioId: "${scenarioId}"`,
    () => team.admin.do('annotate', { runId: ids.runId, body: 'Live' }),
  ],
  auditEventAdded: [
    ({ teamId }) => `teamId: "${teamId}"`,
    () => team.admin.do('renameTeam', { teamId: ids.teamId, name: fresh() }),
  ],
  runUpdated: [({ runId }) => `runId: "${runId}"`, () => {}],
  presenceChanged: [({ scenarioId }) => `scenarioId: "${scenarioId}"`, () => {}],
};

const unknownIds = () => Object.fromEntries(Object.keys(ids).map((name) => [name, UNKNOWN]));

test('the walk knows every root field', () => {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const known = [OPERATIONS, LOOKUPS, PERSONAL, SUBSCRIPTIONS].flatMap(Object.keys);
  expect(known.sort()).toEqual(roots.flatMap((root) => Object.keys(root.getFields())).sort());
});

test.each(Object.entries(LOOKUPS))('%s answers members only', async (field, argsOf) => {
  const ask = (person, given = ids) => person.send(`{ ${field}(${argsOf(given)}) { __typename } }`);
  for (const role of ['viewer', 'editor', 'admin', 'readOnly'])
    expect((await ask(people[role])).data[field]).not.toBeNull();
  expect(await ask(people.outsider)).toEqual({ data: { [field]: null } });
  expect(await ask(people.admin, unknownIds())).toEqual({ data: { [field]: null } });
});

test.each(Object.entries(PERSONAL))('%s answers anyone who is logged in', async (field, operation) => {
  for (const person of Object.values(people)) {
    const answer = person.subscribe(`${operation} { ${field} { __typename } }`);
    expect([await answer.next()].flat()[0]).toHaveProperty('__typename');
    await answer.stop();
  }
});

test.each(Object.entries(SUBSCRIPTIONS))('%s reaches members only', async (field, [argsOf, change]) => {
  const open = (person, given = ids) => person.subscribe(`subscription { ${field}(${argsOf(given)}) { id } }`);
  const refusal = await open(people.outsider).next();
  expect(refusal.errors[0].extensions.code).toBe('NOT_FOUND');
  expect(await open(people.outsider, unknownIds()).next()).toEqual(refusal);

  const streams = ['viewer', 'editor', 'admin', 'readOnly'].map((role) => open(people[role]));
  let firsts;
  void Promise.all(streams.map((stream) => stream.next())).then((events) => (firsts = events));
  // The protocol does not say when a subscription is ready, so the change is made until all have seen it.
  await expect.poll(async () => firsts ?? void (await change()), { timeout: 60_000 }).toBeDefined();
  for (const first of firsts) expect([first].flat()[0]).toHaveProperty('id');
  await Promise.all(streams.map((stream) => stream.stop()));
});

describe('an outsider learns nothing', () => {
  test('from downloads', async () => {
    const paths = ({ versionId, runId, teamId }) => [
      `versions/${versionId}.json`,
      `leader-models/${versionId}.lp?firm=A`,
      `runs/${runId}.csv`,
      `audit/${teamId}.jsonl`,
      `audit-changes/${teamId}.csv`,
    ];
    for (const [index, path] of paths(ids).entries()) {
      expect((await people.readOnly.fetch(`/download/${path}`)).status).toBe(200);
      expect((await platform.client().fetch(`/download/${path}`)).status).toBe(401);
      const [real, unknown] = await Promise.all(
        [path, paths(unknownIds())[index]].map((each) => people.outsider.fetch(`/download/${each}`)),
      );
      expect([real.status, await real.text()]).toEqual([404, await unknown.text()]);
    }
  });

  test('from fields and arguments nested in a team of their own, or from a run like theirs', async () => {
    const { outsider, viewer } = people;
    const { id: teamId } = await outsider.do('createTeam', { name: 'Elsewhere' });
    await outsider.do('addMember', { teamId, email: viewer.email, role: 'EDITOR' });
    const { id: scenarioId } = await viewer.do('forkScenario', { versionId: ids.versionId, teamId });
    const fork = await outsider.read(
      'scenario',
      scenarioId,
      `forkedFrom { id }
      versions(after: "${ids.versionId}") { nodes { id } }
      branch { head { id message diff(fromVersionId: "${ids.versionId}") { changes } } }
      team { auditEvents(filter: { scenarioId: "${ids.scenarioId}" }) { totalCount } }`,
    );
    expect(fork).toMatchObject({
      forkedFrom: null,
      versions: { nodes: [] },
      branch: { head: { message: 'Fork a scenario', diff: null } },
      team: { auditEvents: { totalCount: 0 } },
    });
    const log = await (await outsider.fetch(`/download/audit/${teamId}.jsonl`)).text();
    for (const id of Object.values(ids)) expect(log).not.toContain(id);

    const versionId = fork.branch.head.id;
    expect(await outsider.do('startClearingRun', { versionId }, 'state reusedFrom { id }')).toEqual({
      state: 'QUEUED',
      reusedFrom: null,
    });
    const smuggled = { scenarioId, sourceVersionId: ids.versionId };
    expect((await outsider.try('merge', smuggled)).__typename).toBe('NotFoundError');
    expect((await outsider.try('forkScenario', { versionId, teamId: ids.teamId })).__typename).toBe('NotFoundError');
    expect(
      await outsider.get(`{ diff(fromVersionId: "${versionId}", toVersionId: "${ids.versionId}") { changes } }`),
    ).toBeNull();
  });

  test('and only admins see invitations', async () => {
    await team.admin.do('createInvitation', { teamId: ids.teamId, role: 'ADMIN' }, 'secret');
    const seenBy = async (person) => (await person.read('team', ids.teamId, 'invitations { id }')).invitations.length;
    expect([await seenBy(team.editor), await seenBy(team.admin)]).toEqual([0, 1]);
  });
});

/** Every event but the ends of runs, which come when they come. */
const countEvents = async () =>
  (await platform.database.query(`SELECT FROM "AuditEvent" WHERE "actorId" IS NOT NULL`)).length;

test.each(Object.entries(OPERATIONS))('%s needs its role, and is safe to repeat', async (name, [least, inputOf]) => {
  async function outcome(person, owner = person) {
    const key = name.startsWith('preview') ? {} : { idempotencyKey: fresh() };
    const input = { ...(await inputOf(ids, owner)), ...key };
    const answer = await person.try(name, input);
    if (key.idempotencyKey && !answer.__typename.endsWith('Error')) {
      const events = await countEvents();
      expect(await person.try(name, input)).toEqual(answer);
      expect(await countEvents()).toBe(events);
    }
    return answer.__typename;
  }
  const readOnly = await outcome(people.readOnly, people.admin);
  if (name.startsWith('preview')) expect(readOnly).not.toMatch(/Error$/);
  else expect(readOnly).toBe('ForbiddenError');

  for (const [rank, role] of ROLES.entries()) {
    if (rank >= ROLES.indexOf(least)) expect(await outcome(people[role]), role).not.toMatch(/Error$/);
    else expect(await outcome(people[role]), role).toBe(role === 'outsider' ? 'NotFoundError' : 'ForbiddenError');
  }
  if (least === 'outsider' || name === 'leaveTeam') return;
  const refusalFor = async (given) => people.outsider.try(name, await inputOf(given, people.outsider));
  expect(await refusalFor(ids)).toEqual(await refusalFor(unknownIds()));
});

test('after all those changes the audit chain verifies', async () => {
  expect(await platform.store.operator.verifyAudit({ teamId: ids.teamId })).toMatchObject([{ problem: null }]);
});
