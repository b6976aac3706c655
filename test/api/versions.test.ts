import { applyChanges } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { paperMarket } from '../support/markets.ts';
import { setGenerator } from './testing/platform.ts';
import { twoServers, workbench } from './testing/workbench.ts';

const PAPER = paperMarket();
const [platform, second] = await twoServers();

describe('commits', () => {
  test('a commit changes only what it names, and the history comes newest first', async () => {
    const { editor, viewer, scenarioId, versionId, commitInput } = await workbench(platform);
    const changes = {
      settings: { name: 'Smaller' },
      generators: { upsert: [{ id: 'G8', maxOutput: 30 }], remove: ['G13'] },
    };
    const version = await editor.do(
      'commit',
      commitInput(changes),
      'id number parents { id } changeCounts { added removed changed } network { document }',
    );
    expect(version).toMatchObject({
      number: 2,
      parents: [{ id: versionId }],
      changeCounts: { added: 0, removed: 1, changed: 2 },
    });
    expect(version.network.document).toEqual(applyChanges(PAPER, changes));
    expect(await viewer.read('version', versionId, 'network { document }')).toEqual({ network: { document: PAPER } });
    expect(
      await viewer.read('scenario', scenarioId, 'name versions { totalCount nodes { number author { email } } }'),
    ).toMatchObject({
      name: 'Smaller',
      versions: { totalCount: 2, nodes: [{ number: 2, author: { email: editor.email } }, { number: 1 }] },
    });
  });

  test('invalid changes are refused with every problem, and leave no trace', async () => {
    const { editor, scenarioId, commitInput } = await workbench(platform);
    const changes = {
      generators: {
        upsert: [
          { id: 'G8', bus: 'nowhere' },
          { id: 'G11', costSlope: -1 },
        ],
      },
    };
    const refusal = await editor.try('commit', commitInput(changes));
    expect(refusal.__typename).toBe('InvalidInputError');
    expect(refusal.problems.map(({ elementId, field }) => `${elementId}.${field}`).sort()).toEqual([
      'G11.costSlope',
      'G8.bus',
    ]);
    for (const more of [{ message: ' ' }, { message: 'a\0b' }]) {
      expect((await editor.try('commit', commitInput({}, more))).__typename).toBe('InvalidInputError');
    }
    expect((await editor.try('commit', commitInput({}, { branch: 'mian' }))).message).toContain('no branch "mian"');
    const counts = await editor.read('scenario', scenarioId, 'versions { totalCount } auditEvents { totalCount }');
    expect(counts).toEqual({ versions: { totalCount: 1 }, auditEvents: { totalCount: 1 } });
  });

  test('on a stale base, other fields merge and the same field clashes until it is resolved', async () => {
    const { editor, commitInput, generator, save } = await workbench(platform);
    const original = PAPER.generators.find(({ id }) => id === 'G8').maxOutput;
    await editor.do('commit', commitInput(setGenerator('G8', { maxOutput: 30 })));
    const { id: headVersionId } = await editor.do('commit', commitInput(setGenerator('G8', { bid: 33 })));
    expect(await generator('G8', 'maxOutput bid')).toEqual({ maxOutput: 30, bid: 33 });

    const clashing = setGenerator('G8', { maxOutput: 25 });
    const place = { elementKind: 'GENERATOR', elementId: 'G8', field: 'maxOutput' };
    expect(await editor.try('commit', commitInput(clashing))).toMatchObject({
      __typename: 'ConflictError',
      headVersionId,
      conflicts: [{ type: 'FIELD', ...place, base: original, ours: 30, theirs: 25 }],
    });

    // A resolution does not overwrite a value that arrived after it was chosen.
    const moved = await save('main', setGenerator('G8', { maxOutput: 28 }));
    const resolutions = [{ ...place, take: 'THEIRS' }];
    expect((await editor.try('commit', commitInput(clashing, { resolutions }))).message).toContain('expectedHeadId');
    const late = await editor.try('commit', commitInput(clashing, { resolutions, expectedHeadId: headVersionId }));
    expect(late.conflicts).toMatchObject([{ ours: 28 }]);
    await editor.do('commit', commitInput(clashing, { resolutions, expectedHeadId: moved }));
    expect(await generator('G8', 'maxOutput bid')).toEqual({ maxOutput: 25, bid: 33 });
  });

  test('on a stale base, the value that the base has is no change', async () => {
    const { editor, commitInput, generator, save } = await workbench(platform);
    const original = await generator('G8', 'maxOutput');
    await save('main', setGenerator('G8', { maxOutput: 30 }));
    await editor.do('commit', commitInput(setGenerator('G8', original)));
    expect(await generator('G8', 'maxOutput')).toEqual({ maxOutput: 30 });
  });

  test('a table is not read for someone who may not commit it', async () => {
    const { editor, viewer, scenarioId, versionId } = await workbench(platform);
    const input = { scenarioId, baseVersionId: versionId, message: 'Table', base64: '%' };
    expect((await editor.try('updateTable', input)).message).toContain('not base64');
    expect((await viewer.try('updateTable', input)).__typename).toBe('ForbiddenError');
  });

  test('a merge that would be invalid is a conflict', async () => {
    const { editor, commitInput, save, generator } = await workbench(platform);
    const baseVersionId = await save('main', { buses: { upsert: [{ id: 'spare' }] } });
    await save('main', { buses: { remove: ['spare'] } });
    const input = commitInput(setGenerator('New', { bus: 'spare', maxOutput: 5, costIntercept: 9 }), { baseVersionId });
    const { conflicts, headVersionId } = await editor.try('commit', input);
    expect(conflicts).toMatchObject([
      { type: 'INVALID', elementId: 'New', field: 'bus', ours: null, theirs: { bus: 'spare' } },
    ]);
    await editor.do('commit', {
      ...input,
      expectedHeadId: headVersionId,
      resolutions: [{ elementKind: 'GENERATOR', elementId: 'New', field: 'bus', value: '8' }],
    });
    expect(await generator('New', 'bus')).toEqual({ bus: '8' });
  });

  test('twenty simultaneous commits through two servers all land', async () => {
    const { editor, teamId, commitInput, head } = await workbench(platform);
    const clients = [editor, second.client(editor.headers)];
    const ids = PAPER.buses.slice(0, 20).map(({ id }) => id);
    await Promise.all(
      ids.map((id, index) =>
        clients[index % 2].do('commit', commitInput({ buses: { upsert: [{ id, name: `Bus ${id}` }] } })),
      ),
    );
    const { number, network } = await head('main', 'number network { buses(first: 20) { name } }');
    expect(number).toBe(21);
    expect(network.buses).toEqual(ids.map((id) => ({ name: `Bus ${id}` })));
    expect(await editor.read('team', teamId, 'auditVerification { problem }')).toEqual({
      auditVerification: { problem: null },
    });
  });

  test('a retried request commits once, and its key cannot be used for another', async () => {
    const { editor, commitInput, head } = await workbench(platform);
    const input = commitInput(setGenerator('G8', { maxOutput: 30 }), { idempotencyKey: 'once' });
    const tries = await Promise.all(
      [editor, second.client(editor.headers), editor].map((client) => client.do('commit', input)),
    );
    expect(new Set(tries.map(({ id }) => id)).size).toBe(1);
    expect((await editor.try('commit', { ...input, message: 'Another' })).message).toContain('Use a new key');
    expect(await head('main', 'number')).toEqual({ number: 2 });
  });
});

describe('branches', () => {
  test('branch, merge, blame and history', async () => {
    const { admin, editor, viewer, scenarioId, versionId, save, merge, generator } = await workbench(platform);
    await editor.do('createBranch', { versionId, name: 'outage' });
    const onBranch = await save('outage', setGenerator('G8', { maxOutput: 12 }), admin);
    const onMain = await save('main', setGenerator('G8', { bid: 31 }));
    const numbersOf = async (name) => {
      const { branch } = await viewer.read(
        'scenario',
        scenarioId,
        `branch(name: "${name}") { versions { totalCount nodes { number } } }`,
      );
      expect(branch.versions.totalCount).toBe(branch.versions.nodes.length);
      return branch.versions.nodes.map(({ number }) => number);
    };
    expect([await numbersOf('main'), await numbersOf('outage')]).toEqual([
      [3, 1],
      [2, 1],
    ]);

    const preview = await viewer.do('previewMerge', { scenarioId, sourceVersionId: onBranch }, 'changes');
    expect(preview.changes).toEqual(setGenerator('G8', { maxOutput: 12 }));
    const merged = await merge('main', onBranch);
    expect(merged).toMatchObject({ parentIds: [onMain, onBranch], message: 'Merge outage into main' });
    expect(await generator('G8', 'maxOutput bid')).toEqual({ maxOutput: 12, bid: 31 });
    expect(await numbersOf('main')).toEqual([4, 3, 2, 1]);
    expect((await merge('main', onBranch)).message).toContain('nothing to merge');

    const { blame } = await viewer.read(
      'version',
      merged.id,
      'blame(element: { kind: GENERATOR, id: "G8" }) { field version { number } }',
    );
    const numbers = Object.fromEntries(blame.map(({ field, version }) => [field, version.number]));
    expect(numbers).toMatchObject({ maxOutput: 2, bid: 3, costIntercept: 1 });
    expect(numbers).not.toHaveProperty('inService');

    // The second merge starts from the first, so what main has since undone stays undone.
    await save('main', setGenerator('G8', { maxOutput: 40 }));
    await merge('main', await save('outage', setGenerator('G8', { fixedCost: 2 })));
    expect(await generator('G8', 'maxOutput fixedCost')).toEqual({ maxOutput: 40, fixedCost: 2 });
  });

  test('branches and tags come in pages', async () => {
    const { editor, scenarioId, versionId } = await workbench(platform);
    for (const name of ['b', 'a']) await editor.do('createBranch', { versionId, name });
    await editor.do('createTag', { versionId, name: 'filed' });
    const fields = 'totalCount nodes { name } pageInfo { hasNextPage endCursor }';
    const read = async (list) => (await editor.read('scenario', scenarioId, `page: ${list} { ${fields} }`)).page;
    const first = await read('branches(first: 2)');
    expect(first).toMatchObject({
      totalCount: 3,
      nodes: [{ name: 'main' }, { name: 'a' }],
      pageInfo: { hasNextPage: true },
    });
    expect(await read(`branches(after: "${first.pageInfo.endCursor}")`)).toMatchObject({
      nodes: [{ name: 'b' }],
      pageInfo: { hasNextPage: false },
    });
    expect((await read('branches(after: "gone")')).nodes).toEqual([]);
    expect(await read('tags')).toMatchObject({ totalCount: 1, nodes: [{ name: 'filed' }] });
  });

  test('a thread follows its branch until that is merged, and then main', async () => {
    const { editor, versionId, save, merge } = await workbench(platform);
    await editor.do('createBranch', { versionId, name: 'side' });
    const onSide = await save('side', setGenerator('G8', { bid: 31 }));
    const { id } = await editor.do('annotate', {
      versionId: onSide,
      element: { kind: 'GENERATOR', id: 'G8' },
      body: 'Why?',
    });
    const hasChanged = async () => (await editor.read('annotation', id, 'elementChanged')).elementChanged;
    expect(await hasChanged()).toBe(false);
    await merge('main', onSide);
    expect(await hasChanged()).toBe(false);
    await save('main', setGenerator('G8', { bid: 32 }));
    expect(await hasChanged()).toBe(true);
  });

  test('a run on the head of any branch is not outdated', async () => {
    const { editor, versionId, save } = await workbench(platform);
    await save('main', setGenerator('G8', { bid: 31 }));
    const { id, isOutdated } = await editor.do('startClearingRun', { versionId }, 'id isOutdated');
    expect(isOutdated).toBe(true);
    await editor.do('createBranch', { versionId, name: 'earlier' });
    expect(await editor.read('run', id, 'isOutdated')).toEqual({ isOutdated: false });
  });

  test('a criss-cross merge keeps what each side undid afterwards', async () => {
    const { editor, versionId, save, merge, generator } = await workbench(platform);
    await editor.do('createBranch', { versionId, name: 'side' });
    const [onMain, onSide] = [
      await save('main', setGenerator('G8', { bid: 31 })),
      await save('side', setGenerator('G8', { fixedCost: 2 })),
    ];
    await merge('main', onSide);
    await merge('side', onMain);
    await save('main', setGenerator('G8', { bid: null }));
    const merged = await merge('main', await save('side', setGenerator('G8', { fixedCost: null })));
    expect(merged.__typename).toBe('Version');
    expect(await generator('G8', 'bid fixedCost')).toEqual({ bid: null, fixedCost: null });
  });

  test('restore, tag, fork, delete and archive', async () => {
    const { editor, teamId, scenarioId, versionId, commitInput, save } = await workbench(platform);
    const changed = await save('main', setGenerator('G8', { maxOutput: 12 }));
    const restored = await editor.do('restoreVersion', { versionId }, 'number contentHash parentIds');
    expect(restored).toEqual({
      number: 3,
      parentIds: [changed],
      ...(await editor.read('version', versionId, 'contentHash')),
    });

    await editor.do('createTag', { versionId: changed, name: 'filed' });
    expect((await editor.try('createTag', { versionId, name: 'filed' })).message).toContain('already');
    expect(await editor.read('version', changed, 'tags { name }')).toEqual({ tags: [{ name: 'filed' }] });
    await editor.do('deleteTag', { scenarioId, name: 'filed' });
    await editor.do('createBranch', { versionId, name: 'idea' });
    await editor.do('deleteBranch', { scenarioId, name: 'idea' });
    expect((await editor.try('deleteBranch', { scenarioId, name: 'main' })).__typename).toBe('InvalidInputError');
    expect(await editor.read('scenario', scenarioId, 'tags { nodes { name } } branches { nodes { name } }')).toEqual({
      tags: { nodes: [] },
      branches: { nodes: [{ name: 'main' }] },
    });

    const fork = await editor.do(
      'forkScenario',
      { versionId: changed, name: 'Copy' },
      'forkedFrom { id } branch { head { id number } }',
    );
    expect(fork).toMatchObject({ forkedFrom: { id: changed }, branch: { head: { number: 1 } } });
    const { diff } = await editor.read('version', fork.branch.head.id, `diff(fromVersionId: "${changed}") { changes }`);
    expect(diff.changes).toEqual({ settings: { name: 'Copy' } });
    expect((await editor.try('commit', commitInput({}, { baseVersionId: fork.branch.head.id }))).message).toContain(
      'another scenario',
    );

    await editor.do('archiveScenario', { scenarioId });
    expect((await editor.try('commit', commitInput({}))).message).toContain('archived');
    const lists =
      'open: scenarios { nodes { name } } found: scenarios(archived: true, search: "ONE-way") { nodes { id } }';
    expect(await editor.read('team', teamId, lists)).toEqual({
      open: { nodes: [{ name: 'Copy' }] },
      found: { nodes: [{ id: scenarioId }] },
    });
    await editor.do('archiveScenario', { scenarioId, archived: false });
    await editor.do('commit', commitInput({}));
    expect(await editor.read('team', teamId, 'auditVerification { problem }')).toEqual({
      auditVerification: { problem: null },
    });
  });

  test('pages of history neither skip nor repeat while versions are added', async () => {
    const { viewer, scenarioId, save } = await workbench(platform);
    for (const bid of [1, 2, 3, 4]) await save('main', setGenerator('G8', { bid }));
    const numbers = [];
    for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage;) {
      const fields = `versions(first: 2, after: ${JSON.stringify(page.endCursor)}) { edges { node { number } } pageInfo { hasNextPage endCursor } }`;
      const { versions } = await viewer.read('scenario', scenarioId, fields);
      numbers.push(...versions.edges.map(({ node }) => node.number));
      page = versions.pageInfo;
      await save('main', {});
    }
    expect(numbers).toEqual([5, 4, 3, 2, 1]);
  });
});
