import { printSdl } from '@stackelgrid/api';
import { getIntrospectionQuery, getNamedType, graphql, isSpecifiedScalarType } from 'graphql';
import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { EXAMPLE_QUERIES } from '../../apps/api/src/graphiql/examples.ts';
import { LIMITS } from '../../apps/api/src/limits/limits.ts';
import { schema as executable } from '../../apps/api/src/schema/index.ts';
import { ROOT } from '../support/processes.ts';
import { SDL } from './testing/client.ts';
import { setGenerator, startPlatform } from './testing/platform.ts';
import { schema } from './testing/selections.ts';

let platform, team, runId;
beforeAll(async () => {
  platform = await startPlatform();
  await platform.work();
  team = await platform.team();
  runId = (await team.editor.do('startLeaderRun', { versionId: team.versionId, firm: 'A' })).id;
  await team.editor.finished(runId);
});
afterAll(async () => {
  await platform.stop();
  expect(platform.faults).toEqual([]);
});

describe('the schema', () => {
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
  );
  const partsOf = (type) => Object.values(type.getFields?.() ?? type.getValues?.() ?? {});

  test('is committed as the code has it (npm run schema -w apps/api)', () => {
    expect(SDL).toBe(printSdl());
  });

  test('describes every type, field, argument and value', () => {
    const bare = types.flatMap((type) =>
      [type, ...partsOf(type).flatMap((part) => [part, ...(part.args ?? [])])]
        .filter(({ description }) => !description)
        .map(({ name }) => `${type.name}: ${name}`),
    );
    expect(bare).toEqual([]);
  });

  test('gives the unit of every quantity', () => {
    const ratios = [
      'gap',
      'lernerIndex',
      'residualSupplyIndex',
      'relativeRegret',
      'elasticity',
      'demandScale',
      'x',
      'y',
    ];
    const bare = types.flatMap((type) =>
      partsOf(type)
        .filter((field) => field.type && getNamedType(field.type).name === 'Float' && !ratios.includes(field.name))
        .filter(
          ({ description }) =>
            !/\$|MW|MVA|p\.u\.|degrees|seconds|[Ii]n h\b|factor|share|10 %|sum to 1|[Ff]rom 0 to|'s unit/.test(
              description,
            ) && !type.description.includes('in the unit of'),
        )
        .map(({ name }) => `${type.name}.${name}`),
    );
    expect(bare).toEqual([]);
  });
});

describe('the examples', () => {
  const manual = ['api', 'teams'].map((page) => readFileSync(`${ROOT}/docs/${page}.md`, 'utf8')).join('');
  const blocks = (language) =>
    [...manual.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

  test('in GraphiQL and in the manual run', async () => {
    const { editor, teamId, scenarioId, versionId } = team;
    expect(blocks('graphql').length).toBeGreaterThan(3);
    for (const query of [...EXAMPLE_QUERIES, ...blocks('graphql')]) {
      const answer = await editor.get(query, { teamId, scenarioId, versionId, runId });
      expect(answer).not.toBeNull();
      if (query.startsWith('mutation')) expect(answer).toHaveProperty('number');
    }
    const page = await editor.fetch('/graphiql');
    expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
    expect((await page.text()).includes('query DearestBuses')).toBe(true);
  });

  test.for([
    { language: 'sh', program: 'sh', needs: 'curl', prints: '"name":"30-bus market, one-way lines"' },
    { language: 'python', program: 'python3', needs: 'python3', prints: 'optimal 37.53\n' },
  ])('for $needs print what the manual says', async ({ language, program, needs, prints }, { skip }) => {
    skip(!process.env.CI && spawnSync(needs, ['--version']).status !== 0, `${needs} is not installed`);
    const env = {
      ...process.env,
      no_proxy: '*',
      STACKELGRID_URL: platform.url,
      STACKELGRID_TOKEN: team.editor.headers.authorization.slice(7),
    };
    const [code] = blocks(language);
    expect((await promisify(execFile)(program, ['-c', code], { env, cwd: ROOT })).stdout).toContain(prints);
  });
});

describe.each(['HTTP', 'WebSocket'])('over %s', (transport) => {
  async function errorsOf(query, variables) {
    const { viewer } = team;
    return (await (transport === 'HTTP' ? viewer.send(query, variables) : viewer.subscribe(query, variables).next()))
      ?.errors;
  }
  const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(' ');
  const costly =
    'query ($n: Int = 1) { scenario(id: "x") { versions(first: $n) { nodes { runs(first: $n) { nodes { id state kind } } } } } }';

  test.each([
    ['depth', `{ version(id: "x") { ${'parents { '.repeat(13)} id ${'}'.repeat(13)} } }`, {}],
    [
      'depth',
      `{ run(id: "x") { ...F0 } } ${repeat(14, (n) => `fragment F${n} on Run { study { ...F${n + 1} } }`)} fragment F14 on Run { id }`,
      {},
    ],
    ['aliases', `{ ${repeat(51, (n) => `a${n}: viewer { id }`)} }`, {}],
    [
      'aliases',
      `{ ${repeat(8, (n) => `a${n}: viewer { ...F }`)} } fragment F on Viewer { ${repeat(8, (n) => `b${n}: id`)} }`,
      {},
    ],
    ['cost', costly, { n: 500 }],
    [
      'cost',
      `{ viewer { ...F0 } } ${repeat(40, (n) => `fragment F${n} on Viewer { ...F${n + 1} ...F${n + 1} }`)} fragment F40 on Viewer { id }`,
      {},
    ],
    ...[
      ['query', 'previewImport'],
      ['query', 'previewTableUpdate'],
      ['mutation', 'importScenario'],
      ['mutation', 'updateTable'],
    ].map(([kind, name]) => [
      'cost',
      `${kind} { ${repeat(2, (n) => `a${n}: ${name}(input: {}) { __typename }`)} }`,
      {},
    ]),
    ['fields', `{ viewer { ${'id '.repeat(1000)} } }`, {}],
    ['tokens', `{ viewer { ${'id '.repeat(20_000)} } }`, {}],
  ])('too much of %s is refused', async (what, query, variables) => {
    expect(await errorsOf(query, variables)).toMatchObject([
      { message: expect.stringContaining(what), extensions: { code: 'LIMIT_EXCEEDED' } },
    ]);
  });

  test('what is within the limits passes, introspection included', async () => {
    const history = `{ scenario(id: "${team.scenarioId}") {
      versions { nodes { message diff { elements { elementId fields { field before after } } } } } } }`;
    for (const query of [
      costly,
      history,
      getIntrospectionQuery(),
      `{ ${repeat(50, (n) => `a${n}: viewer { id }`)} }`,
    ]) {
      expect(await errorsOf(query)).toBeUndefined();
    }
  });

  test.each([
    ['GRAPHQL_PARSE_FAILED', '{ viewer {', {}],
    ['GRAPHQL_VALIDATION_FAILED', '{ viewer { password } }', {}],
    ['GRAPHQL_VALIDATION_FAILED', '{ viewer { ...F } } fragment F on Viewer { ...F }', {}],
    ['BAD_USER_INPUT', 'query ($id: ID!) { team(id: $id) { id } }', { id: { an: 'object' } }],
    ['BAD_USER_INPUT', 'query ($id: ID!) { team(id: $id) { id } }', { id: 'a\0b' }],
    ['BAD_USER_INPUT', '{ viewer { inbox(first: 501) { totalCount } } }', {}],
    [
      'BAD_USER_INPUT',
      'query ($t: DateTime) { team(id: "x") { auditEvents(filter: { since: $t }) { totalCount } } }',
      { t: '0000-01-01' },
    ],
  ])('a bad request gets %s', async (code, query, variables) => {
    expect((await errorsOf(query, variables))[0].extensions).toEqual({ code });
  });

  test('a fault of the server shows no internals', async () => {
    await platform.database.query('ALTER TABLE "Tag" RENAME TO "Hidden"');
    const errors = await errorsOf(`{ scenario(id: "${team.scenarioId}") { tags { totalCount } } }`);
    await platform.database.query('ALTER TABLE "Hidden" RENAME TO "Tag"');
    expect(errors).toEqual([
      {
        message: expect.stringMatching(/^Something went wrong/),
        locations: expect.any(Array),
        path: ['scenario', 'tags'],
        extensions: { code: 'INTERNAL_SERVER_ERROR' },
      },
    ]);
    expect(platform.faults.splice(0)[0].message).toContain('Tag');
  });
});

describe('sizes', () => {
  test('too large a body or message is refused', async () => {
    const headers = { 'content-type': 'application/json' };
    const response = await team.viewer.fetch('/graphql', {
      method: 'POST',
      headers,
      body: Buffer.alloc(LIMITS.bodyBytes + 1, ' '),
    });
    expect([response.status, (await response.json()).message]).toEqual([
      413,
      expect.stringContaining('limit of 172 MB'),
    ]);
    const broken = await team.viewer.fetch('/graphql', { method: 'POST', headers, body: '{"query":' });
    expect([broken.status, (await broken.json()).message]).toEqual([400, expect.stringContaining('valid JSON')]);
    const answer = await platform
      .client(team.viewer.headers)
      .subscribe('{ viewer { id } }', { padding: 'x'.repeat(LIMITS.messageBytes) })
      .next();
    expect(answer.errors.code).toBe(1009);
  });

  test('a socket holds only so many operations', async () => {
    const client = platform.client(team.viewer.headers);
    const open = () => client.subscribe('subscription { inboxChanged { unreadCount } }').next();
    await Promise.all(Array.from({ length: LIMITS.operationsPerSocket }, open));
    expect((await open()).errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
    await client.close();
  });

  test('the items of a response are counted, whatever its cost was guessed to be', async () => {
    const caller = await platform.store.accounts.authenticate(team.viewer.headers.authorization.slice(7));
    const source = `{ version(id: "${team.versionId}") { network { buses { id } } } }`;
    const withRoomFor = (room) =>
      graphql({ schema: executable, source, contextValue: { caller, items: LIMITS.items - room } });
    expect((await withRoomFor(30)).errors).toBeUndefined();
    expect((await withRoomFor(29)).errors[0].message).toContain('list items');
  });
});

test('the number of SQL statements does not grow with the number of rows', async () => {
  const { admin, editor, viewer, teamId } = await platform.team();
  const query = `query ($id: ID!) { team(id: $id) {
    auditEvents(first: 100) { nodes { actor { name } scenario { name } version { number } run { state } annotation { body } } }
    scenarios(first: 20) { totalCount nodes {
      presentUsers { name } tags(first: 5) { nodes { version { number } } }
      branches(first: 5) { nodes { head { author { name } } versions(first: 5) { totalCount nodes { id } } } }
      versions(first: 5) { nodes { author { name } parents { number } tags { name } network { counts { buses } } diff { counts { changed } }
        blame { version { number } } latestRun { isOutdated author { name } result { __typename } } } }
      annotations(first: 5) { totalCount nodes { elementChanged mentions { name } revisions { body } replies(first: 5) { nodes { author { name } } } } }
    } } } }`;

  async function addScenario(bid) {
    const { id: scenarioId, branch } = await admin.do(
      'createScenario',
      { teamId, exampleId: 'paper30' },
      'id branch { head { id } }',
    );
    const note = await viewer.do('annotate', {
      scenarioId,
      element: { kind: 'GENERATOR', id: 'G8' },
      body: `@${editor.email}`,
    });
    await editor.do('replyToAnnotation', { annotationId: note.id, body: 'Yes' });
    const { id: versionId } = await editor.do('commit', {
      scenarioId,
      baseVersionId: branch.head.id,
      message: 'Bid',
      changes: setGenerator('G8', { bid }),
    });
    await editor.do('createTag', { versionId, name: 'filed' });
    await editor.finished((await editor.do('startClearingRun', { versionId })).id);
  }

  /** On a new server, which has nothing cached. */
  async function countStatements() {
    let count = 0;
    const cold = await startPlatform({ database: platform.database, store: { onStatement: () => count++ } });
    await cold.client(viewer.headers).get(query, { id: teamId });
    await cold.stop();
    return count;
  }

  await addScenario(0);
  const few = await countStatements();
  await Promise.all(Array.from({ length: 12 }, (_, index) => addScenario(index + 1)));
  const many = await countStatements();
  expect(few).toBeGreaterThan(20);
  // Which batches happen to join depends on timing, but a statement for each row would add at least twelve.
  expect(many - few).toBeLessThan(12);
});
