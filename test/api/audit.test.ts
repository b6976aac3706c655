import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { withConnection } from '../../packages/store/src/postgres/connection.ts';
import { setGenerator, startPlatform } from './testing/platform.ts';

let platform, bystander;
beforeAll(async () => {
  platform = await startPlatform();
  await platform.work();
  bystander = await busyTeam();
});
afterAll(async () => {
  expect(await verify(bystander)).toMatchObject({ intact: true });
  await platform.stop();
  expect(platform.faults).toEqual([]);
});

/** Events: 1 team, 2 and 3 members, 4 scenario, 5 commit, 6 tag, 7 and 8 run, 9 note, 10 edit. */
async function busyTeam() {
  const team = await platform.team();
  const { admin, editor, viewer, commitInput } = team;
  const { id: versionId } = await editor.do(
    'commit',
    commitInput(setGenerator('G8', { maxOutput: 31.25 }), { message: '=SUM(A1), "ü"\n😀' }),
  );
  await admin.do('createTag', { versionId, name: 'filed' });
  const { id: runId } = await editor.do('startClearingRun', { versionId });
  await editor.finished(runId);
  const { id: annotationId } = await viewer.do('annotate', {
    runId,
    element: { kind: 'GENERATOR', id: 'G8' },
    body: `${'x'.repeat(78)}😀 is cut in the summary`,
  });
  await viewer.do('editAnnotation', { annotationId, body: 'Too high' });
  return { ...team, annotationId };
}

async function verify({ viewer, teamId }, notedHead = null) {
  const query =
    'query ($teamId: ID!, $notedHead: AuditHeadInput) { team(id: $teamId) { auditVerification(notedHead: $notedHead) { intact problem head { sequence hash } } } }';
  return (await viewer.get(query, { teamId, notedHead })).auditVerification;
}

/** As the database's owner, with the triggers switched off. `OURS` stands for the team's rows. */
const tamper = ({ teamId }, sql) =>
  platform.database.query(
    `SET session_replication_role = replica; ${sql.replaceAll('OURS', `"teamId" = '${teamId}'`)}`,
  );

async function exported({ viewer, teamId }, format, filter = '{}') {
  const { auditDownload } = await viewer.read(
    'team',
    teamId,
    `auditDownload(format: ${format}, filter: ${filter}) { url }`,
  );
  return (await viewer.fetch(auditDownload.url)).text();
}

const eventsOf = async (team, filter) =>
  (await exported(team, 'JSONL', filter))
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** The documented rule, written without the store's code. */
function hashOf({ hash: _, ...event }) {
  const sorted = (_key, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return createHash('sha256').update(JSON.stringify(event, sorted)).digest('hex');
}

describe('the log', () => {
  test('is filtered by person, time, action and element', async () => {
    const { viewer, editor, teamId, scenarioId } = bystander;
    const sequences = async (filter) => {
      const { auditEvents } = await viewer.read(
        'team',
        teamId,
        `auditEvents(filter: ${filter}) { totalCount nodes { sequence } }`,
      );
      const found = auditEvents.nodes.map(({ sequence }) => sequence);
      expect(auditEvents.totalCount).toBe(found.length);
      expect((await eventsOf(bystander, filter)).map(({ sequence }) => sequence)).toEqual(found.toReversed());
      return found;
    };
    const all = await eventsOf(bystander);
    expect(await sequences(`{ actorId: "${editor.id}" }`)).toEqual([7, 5]);
    expect(await sequences('{ actions: [MEMBER_ADDED, TAG_CREATED] }')).toEqual([6, 3, 2]);
    expect(await sequences('{ element: { kind: GENERATOR, id: "G8" } }')).toEqual([10, 9, 5]);
    expect(await sequences('{ elementKind: GENERATOR }')).toEqual([10, 9, 5]);
    expect(await sequences('{ elementId: " g8" }')).toEqual([10, 9, 5]);
    for (const none of [
      'elementKind: BUS',
      'elementKind: BUS, elementId: "G8"',
      'elementId: "G"',
      'elementId: "G.|("',
    ]) {
      expect(await sequences(`{ ${none} }`)).toEqual([]);
    }
    expect(
      await sequences(`{ since: "${all[4].createdAt}", until: "${all[6].createdAt}", scenarioId: "${scenarioId}" }`),
    ).toEqual([6, 5]);
  });

  test('exports a chain that can be checked elsewhere, and a CSV file in which text stays text', async () => {
    const events = await eventsOf(bystander);
    expect(events.map(hashOf)).toEqual(events.map(({ hash }) => hash));
    expect(events.map(({ previousHash }) => previousHash)).toEqual([
      '0'.repeat(64),
      ...events.slice(0, -1).map(hashOf),
    ]);

    const { admin, teamId } = await platform.team();
    const formula = await platform.person('=cmd');
    await admin.do('addMember', { teamId, email: formula.email, role: 'ADMIN' });
    await formula.do('renameTeam', { teamId, name: 'a,"b"' });
    const [header, row] = (await exported({ viewer: admin, teamId }, 'CSV', '{ actions: [TEAM_RENAMED] }')).split(
      '\r\n',
    );
    expect(header).toMatch(/^sequence,createdAt,action,actorEmail,summary,/);
    expect(row).toContain(`,TEAM_RENAMED,'${formula.email},"Renamed the team ""a,`);
  });

  test('says which field changed from what to what, in a query and in a table', async () => {
    const { admin, editor, viewer, teamId, scenarioId, versionId, commitInput } = await platform.team();
    const changes = {
      settings: { priceCap: 90 },
      generators: { upsert: [{ id: 'G8', maxOutput: null, costIntercept: -2 }] },
      firms: { upsert: [{ id: 'Ö', name: '=1+1' }] },
    };
    await editor.do('commit', commitInput(changes));
    await admin.do('restoreVersion', { versionId });
    await editor.do('updateProfile', { name: 'admin1' });
    await admin.do('renameTeam', { teamId, name: 'Monitors' });
    const { id: annotationId } = await editor.do('annotate', { scenarioId, body: 'Low' });
    await editor.do('editAnnotation', { annotationId, body: 'High' });
    await admin.do('changeMemberRole', { teamId, userId: editor.id, role: 'VIEWER' });
    await admin.do('removeMember', { teamId, userId: editor.id });

    async function table(filter) {
      const { auditChangesDownload, auditEvents } = await viewer.read(
        'team',
        teamId,
        `auditChangesDownload(filter: ${filter}) { url }
        auditEvents(filter: ${filter}) { nodes { changes(filter: ${filter}) { nodes { subject field } } } }`,
      );
      const text = await (await viewer.fetch(auditChangesDownload.url)).text();
      const rows = Papa.parse(text, { header: true, skipEmptyLines: true }).data;
      expect(auditEvents.nodes.toReversed().flatMap(({ changes }) => changes.nodes)).toEqual(
        rows.map(({ element, field }) => ({ subject: element, field })),
      );
      return rows;
    }
    const cells = (rows) => rows.map(({ who, element, field, before, after }) => [who, element, field, before, after]);
    const [by, member] = [editor.email, `Member ${editor.email}`];
    expect(cells(await table(`{ actorId: "${editor.id}" }`))).toEqual([
      [by, 'Scenario', 'priceCap', '', '90'],
      [by, 'Firm Ö', 'name', '', "'=1+1"],
      [by, 'Generator G8', 'maxOutput', '35', 'no limit'],
      [by, 'Generator G8', 'costIntercept', '32.5', '-2'],
      [by, member, 'name', editor.email.split('@')[0], 'admin1'],
      [by, 'Scenario', 'note', 'Low', 'High'],
    ]);
    expect(cells(await table('{ actions: [TEAM_RENAMED, MEMBER_ROLE_CHANGED, MEMBER_REMOVED] }'))).toEqual([
      [admin.email, 'Team', 'name', 'Market monitors', 'Monitors'],
      [admin.email, member, 'role', 'editor', 'viewer'],
      [admin.email, member, 'role', 'viewer', ''],
    ]);
    expect(await table('{ elementId: "ö" }')).toMatchObject([
      { event: '5', who: by, branch: 'main', version: '2', change: 'added', message: 'Try it' },
      { event: '6', who: admin.email, version: '3', change: 'removed', before: "'=1+1", after: '' },
    ]);
    expect(await verify({ viewer, teamId })).toMatchObject({ intact: true });
  });

  test('says which periods of a profile changed, and exports a new one value by value', async () => {
    const { editor, teamId, commitInput } = await platform.team();
    const withLoad = (values) => ({ profiles: { upsert: [{ id: 'load', values }] } });
    const periods = { upsert: [{ id: 'night' }, { id: 'noon' }, { id: 'evening' }] };
    const { id: baseVersionId } = await editor.do('commit', commitInput({ periods, ...withLoad([0.5, 1, 1.5]) }));
    await editor.do('commit', commitInput(withLoad([0.5, 1.25, 1.5]), { baseVersionId }));
    const filter = '(filter: { elementKind: PROFILE })';
    const { auditChangesDownload, auditEvents } = await editor.read(
      'team',
      teamId,
      `auditChangesDownload${filter} { url }
      auditEvents${filter} { nodes { changes${filter} { nodes { period before after } } } }`,
    );
    expect(auditEvents.nodes.map(({ changes }) => changes.nodes)).toEqual([
      [{ period: 'noon', before: 1, after: 1.25 }],
      [{ period: null, before: null, after: [0.5, 1, 1.5] }],
    ]);
    const { data } = Papa.parse((await (await editor.fetch(auditChangesDownload.url)).text()).trim(), { header: true });
    expect(data.map(({ element, change, period, before, after }) => [element, change, period, before, after])).toEqual([
      ['Profile load', 'added', 'night', '', '0.5'],
      ['Profile load', 'added', 'noon', '', '1'],
      ['Profile load', 'added', 'evening', '', '1.5'],
      ['Profile load', 'changed', 'noon', '1', '1.25'],
    ]);
  });

  test('tells of a new id under the old one and the new', async () => {
    const { editor, teamId, commitInput } = await platform.team();
    const upsert = [{ id: 'Peaker', bus: '8', costIntercept: 1, costSlope: 0, maxOutput: 5 }];
    const renames = [{ kind: 'GENERATOR', from: 'G8', to: 'Peaker' }];
    await editor.do('commit', commitInput({ generators: { upsert, remove: ['G8'] } }, { renames }));
    for (const elementId of ['G8', 'Peaker']) {
      const filter = `(filter: { elementId: "${elementId}" })`;
      const fields = `auditEvents${filter} { nodes { changes${filter} { nodes(first: 1) { elementId field before after } } } }`;
      const [{ changes }] = (await editor.read('team', teamId, fields)).auditEvents.nodes;
      expect(changes.nodes).toEqual([{ elementId, field: 'id', before: 'G8', after: 'Peaker' }]);
    }
  });

  test('answers the manual’s query', async () => {
    const [, query] = /```graphql\n([^]*?)```/.exec(
      readFileSync(new URL('../../docs/teams.md', import.meta.url), 'utf8'),
    );
    const { auditEvents } = await bystander.viewer.get(query, { teamId: bystander.teamId });
    expect(auditEvents.nodes.at(-1).changes.nodes).toEqual([{ field: 'maxOutput', before: 35, after: 31.25 }]);
  });

  test('takes a cancelled download for no fault', async () => {
    const { viewer, teamId } = bystander;
    await withConnection(platform.database.url, async (holder) => {
      // The file's first line is sent, and its second waits here until the reader has gone.
      await holder.query('BEGIN; LOCK "AuditEvent"');
      const cancel = new AbortController();
      await viewer.fetch(`/download/audit/${teamId}.csv`, {
        signal: cancel.signal,
        headers: { 'accept-encoding': 'identity' },
      });
      cancel.abort();
      await viewer.get('{ viewer { id } }');
      await holder.query('COMMIT');
    });
    await exported(bystander, 'CSV');
    expect(platform.faults).toEqual([]);
  });

  test('has the tokens that people bring into the team', async () => {
    const [founded, added] = await eventsOf(bystander);
    for (const [{ details }, person] of [
      [founded, bystander.admin],
      [added, bystander.editor],
    ]) {
      const { apiTokens } = await person.get('{ viewer { apiTokens { id } } }');
      expect(details.tokens).toEqual([{ tokenId: apiTokens[0].id, readOnly: false }]);
    }
  });

  test('cannot be updated, deleted or truncated, and neither can versions', async () => {
    for (const table of ['"AuditEvent"', '"Version"', '"Blob"']) {
      for (const sql of [`UPDATE ${table} SET hash = 'x'`, `DELETE FROM ${table}`, `TRUNCATE ${table} CASCADE`]) {
        await expect(platform.database.query(sql)).rejects.toThrow('is immutable');
      }
    }
  });

  test('shares a transaction with the change and its job', async () => {
    const { editor, teamId, scenarioId, versionId, commitInput } = await platform.team();
    const jobs = () => platform.database.query('SELECT id FROM pgboss.job ORDER BY id');
    const before = await jobs();
    await platform.database.query(
      `ALTER TABLE "AuditEvent" ADD CONSTRAINT refuse CHECK ("teamId" <> '${teamId}') NOT VALID`,
    );
    await expect(editor.do('commit', commitInput(setGenerator('G8', { bid: 1 })))).rejects.toThrow(
      'INTERNAL_SERVER_ERROR',
    );
    await expect(editor.do('startClearingRun', { versionId })).rejects.toThrow('INTERNAL_SERVER_ERROR');
    await platform.database.query('ALTER TABLE "AuditEvent" DROP CONSTRAINT refuse');
    expect(platform.faults.splice(0)).toHaveLength(2);
    expect(await jobs()).toEqual(before);
    expect(await editor.read('scenario', scenarioId, 'versions { nodes { id } } runs { totalCount }')).toEqual({
      versions: { nodes: [{ id: versionId }] },
      runs: { totalCount: 0 },
    });
  });
});

describe('tampering as the database’s owner', () => {
  const TABLES = ['AuditEvent', 'Version', 'Blob', 'Branch', 'Tag', 'Run', 'Annotation', 'Member', 'Scenario'];
  let team;
  beforeAll(async () => {
    team = await busyTeam();
    await tamper(
      team,
      TABLES.map((table) => `CREATE TABLE "Kept${table}" AS SELECT * FROM "${table}" WHERE OURS;`).join(''),
    );
  });
  const undo = () =>
    tamper(
      team,
      TABLES.map(
        (table) => `DELETE FROM "${table}" WHERE OURS; INSERT INTO "${table}" SELECT * FROM "Kept${table}";`,
      ).join(''),
    );

  test.each([
    [
      `UPDATE "AuditEvent" SET "actorEmail" = 'other@example.org' WHERE OURS AND sequence IN (5, 7)`,
      /^Event 5 was altered/,
    ],
    [`UPDATE "AuditEvent" SET "createdAt" = '2020-01-01' WHERE OURS AND sequence = 9`, /^Event 9 was altered/],
    [`DELETE FROM "AuditEvent" WHERE OURS AND sequence = 6`, /^Event 6 is missing/],
    [`DELETE FROM "AuditEvent" WHERE OURS AND sequence = 10`, /^Event 10 is missing/],
    [`UPDATE "Version" SET message = 'Innocent' WHERE OURS AND number = 2`, /^The version 2 of "30-bus.* was altered/],
    [`UPDATE "Version" SET touched = '[{}]' WHERE OURS AND number = 2`, /^The version 2 .* was altered/],
    [`DELETE FROM "Version" WHERE OURS AND number = 1`, /^The version .* of event 4 is missing/],
    [
      `UPDATE "Blob" SET text = replace(text, '"maxOutput":31.25', '"maxOutput":40') WHERE OURS`,
      /^The content of the version 2 /,
    ],
    [`DELETE FROM "Blob" WHERE OURS AND text LIKE '%reactance%'`, /^The content of the version 1 /],
    [
      `UPDATE "Blob" SET text = replace(text, '"optimal"', '"infeasible"') WHERE OURS`,
      /^The result of the clearing run/,
    ],
    [
      `UPDATE "Run" SET "versionId" = (SELECT id FROM "Version" WHERE OURS AND number = 1) WHERE OURS`,
      /^The clearing run .* was altered/,
    ],
    [
      `UPDATE "Branch" SET "headId" = (SELECT id FROM "Version" WHERE OURS AND number = 1) WHERE OURS`,
      /^The branch "main" .* was altered/,
    ],
    [`UPDATE "Scenario" SET name = 'Other' WHERE OURS`, /^The scenario "Other" .* was altered/],
    [`UPDATE "Scenario" SET "archivedAt" = now() WHERE OURS`, /^The scenario "30-bus.* was altered/],
    [`UPDATE "Tag" SET name = 'draft' WHERE OURS`, /^The tag "draft" .* was altered/],
    [`UPDATE "Tag" SET "createdAt" = '2020-01-01' WHERE OURS`, /^The tag "filed" .* was altered/],
    [`UPDATE "Annotation" SET body = 'Agreed' WHERE OURS`, /^The annotation .* was altered/],
    [`UPDATE "Annotation" SET serial = -serial WHERE OURS`, /^The annotation .* was altered/],
    [`UPDATE "Member" SET "joinedAt" = '2020-01-01' WHERE OURS`, /^The membership of admin.* was altered/],
    [`UPDATE "Member" SET "invitedById" = "userId" WHERE OURS`, /^The membership of admin.* was altered/],
    [`UPDATE "Member" SET role = 'ADMIN' WHERE OURS`, /^The membership of editor.* was altered/],
    [
      `INSERT INTO "Branch" SELECT 'extra', "teamId", "scenarioId", 'extra', "headId" FROM "Branch" WHERE OURS`,
      /^The branch "extra" .* without an event/,
    ],
  ])('%s', async (sql, problem) => {
    await tamper(team, sql);
    const found = await verify(team);
    await undo();
    expect(found).toMatchObject({ intact: false, problem: expect.stringMatching(problem) });
    expect(await verify(team)).toMatchObject({ intact: true });
  });

  test("a note's earlier text and the team's name are covered too", async () => {
    const team = await busyTeam();
    const ours = `WHERE "annotationId" = '${team.annotationId}'`;
    await tamper(team, `UPDATE "AnnotationRevision" SET body = 'Agreed' ${ours}`);
    expect((await verify(team)).problem).toMatch(/^The earlier text of the annotation .* was altered/);
    await tamper(team, `DELETE FROM "AnnotationRevision" ${ours}`);
    expect((await verify(team)).problem).toMatch(/^The revision \d+ of event 10 is missing/);
    await tamper(team, `UPDATE "Team" SET name = 'Other' WHERE id = '${team.teamId}'`);
    expect((await verify(team)).problem).toMatch(/^The team "Other" was altered/);
  });

  test.each([
    [
      `UPDATE "Annotation" SET body = 'Agreed' WHERE OURS`,
      ({ editor, annotationId }) => editor.do('resolveAnnotation', { annotationId }),
      /^The annotation .* was altered between events 10 and 11/,
    ],
    [
      `UPDATE "Branch" SET "headId" = (SELECT id FROM "Version" WHERE OURS AND number = 1) WHERE OURS`,
      ({ editor, commitInput }) => editor.do('commit', commitInput(setGenerator('G11', { bid: 1 }))),
      /^The branch .* was altered between events 5 and 11/,
    ],
    [
      `UPDATE "Member" SET role = 'ADMIN' WHERE OURS`,
      ({ editor, teamId }) => editor.do('changeMemberRole', { teamId, userId: editor.id, role: 'EDITOR' }),
      /^The member .* was altered between events 2 and 11/,
    ],
    [
      `INSERT INTO "Tag" SELECT 'extra', "teamId", "scenarioId", 'extra', "versionId" FROM "Tag" WHERE OURS`,
      ({ editor, scenarioId }) => editor.do('deleteTag', { scenarioId, name: 'extra' }),
      /^The tag extra was added without an event, before event 11/,
    ],
  ])('a later change to the row does not cover up %s', async (sql, change, problem) => {
    const team = await busyTeam();
    await tamper(team, sql);
    await change(team);
    expect((await verify(team)).problem).toMatch(problem);
  });

  test('an account that was given another’s address is named', async () => {
    const readdress = (email) => tamper(team, `UPDATE "User" SET email = '${email}' WHERE id = '${team.editor.id}'`);
    await readdress('blamed@example.org');
    const { problem } = await verify(team);
    await readdress(team.editor.email);
    expect(problem).toBe(`The account of ${team.editor.email} was altered: it is not as event 5 recorded it.`);
    expect(await verify(team)).toMatchObject({ intact: true });
  });

  test('altered content is not served', async () => {
    const { editor, commitInput } = team;
    const { id } = await editor.do('commit', commitInput(setGenerator('G11', { maxOutput: 77.125 })));
    await tamper(team, `UPDATE "Blob" SET text = replace(text, '77.125', '78') WHERE OURS`);
    await expect(editor.read('version', id, 'network { document }')).rejects.toThrow('INTERNAL_SERVER_ERROR');
    expect(platform.faults.splice(0)[0].message).toContain('missing or altered');
  });

  test('a chain rewritten with fresh hashes is caught by a head that was noted', async () => {
    const team = await platform.team();
    const { head } = await verify(team);
    await team.admin.do('renameTeam', { teamId: team.teamId, name: 'Later' });
    expect(await verify(team, head)).toMatchObject({ intact: true });

    let previousHash;
    for (const event of (await eventsOf(team)).slice(1)) {
      const forged = { ...event, summary: 'Nothing happened.', previousHash: previousHash ?? event.previousHash };
      previousHash = hashOf(forged);
      await tamper(
        team,
        `UPDATE "AuditEvent" SET summary = '${forged.summary}', "previousHash" = '${forged.previousHash}', hash = '${previousHash}' WHERE id = '${event.id}'`,
      );
      if (event.sequence === 2) expect((await verify(team)).problem).toMatch(/^Event 2 was altered or replaced/);
    }
    await tamper(team, `UPDATE "Team" SET "auditHash" = '${previousHash}' WHERE id = '${team.teamId}'`);
    expect(await verify(team)).toMatchObject({ intact: true });
    expect((await verify(team, head)).problem).toMatch(/^The chain was rewritten: event 4/);
    expect((await verify(team, { ...head, sequence: 6 })).problem).toMatch(/^Event 6 is missing/);
    expect(await platform.store.operator.verifyAudit({ teamId: team.teamId, notedHead: head })).toMatchObject([
      { intact: false },
    ]);
  });
});
