import { describe, expect, test } from 'vitest';
import { setGenerator, startPlatform } from './testing/platform.ts';
import { twoServers, workbench } from './testing/workbench.ts';

const [platform, second] = await twoServers();

/** Subscribes on the second server, and makes `probe` happen until the stream is seen to be open and drained. */
async function listen(person, field, selection, probe) {
  const stream = second.client(person.headers).subscribe(`subscription { ${field} { id ${selection} } }`);
  let seen, last;
  void stream.next().then((event) => (seen = event));
  await expect.poll(async () => seen ?? void (last = await probe()), { timeout: 60_000 }).toBeDefined();
  while (seen.id !== last.id) seen = await stream.next();
  return stream;
}

describe('annotations', () => {
  test('a thread is replied to, edited with its history, and resolved', async () => {
    const { editor, viewer, scenarioId, versionId } = await platform.team();
    const { id: annotationId } = await viewer.do('annotate', {
      versionId,
      element: { kind: 'BUS', id: '8' },
      body: 'Why so **dear**?',
    });
    const reply = await editor.do('replyToAnnotation', { annotationId, body: 'Congestion.' });
    await viewer.do('replyToAnnotation', { annotationId: reply.id, body: 'Thanks.' });
    for (const body of ['Why so dear here?', 'Why dear?']) await viewer.do('editAnnotation', { annotationId, body });
    expect((await editor.try('editAnnotation', { annotationId, body: 'Mine now' })).__typename).toBe('ForbiddenError');
    await viewer.do('resolveAnnotation', { annotationId: reply.id });
    await editor.do('annotate', { scenarioId, body: 'On the whole scenario.' });

    const { annotations } = await editor.read(
      'version',
      versionId,
      'annotations { nodes { body element { kind id } resolvedBy { id } revisions { body } replies { nodes { body } } } }',
    );
    expect(annotations.nodes).toEqual([
      {
        body: 'Why dear?',
        element: { kind: 'BUS', id: '8' },
        resolvedBy: { id: viewer.id },
        revisions: [{ body: 'Why so dear here?' }, { body: 'Why so **dear**?' }],
        replies: { nodes: [{ body: 'Congestion.' }, { body: 'Thanks.' }] },
      },
    ]);
    const count = async (filter) =>
      (await editor.read('scenario', scenarioId, `annotations(filter: ${filter}) { totalCount }`)).annotations
        .totalCount;
    expect(
      await Promise.all(
        [
          '{}',
          '{ resolved: false }',
          '{ element: { kind: BUS, id: "8" } }',
          '{ element: { kind: FIRM, id: "8" } }',
        ].map(count),
      ),
    ).toEqual([2, 1, 1, 0]);
    await editor.do('resolveAnnotation', { annotationId, resolved: false });
    expect(await count('{ resolved: false }')).toBe(2);

    for (const input of [
      {},
      { scenarioId, versionId },
      { versionId, element: { kind: 'LINE', id: 'G8' } },
      { versionId, body: '' },
    ]) {
      expect((await viewer.try('annotate', { body: 'Note', ...input })).__typename).toBe('InvalidInputError');
    }
  });

  test('a thread says when its element has changed since', async () => {
    const { editor, scenarioId, commitInput } = await platform.team();
    const { id } = await editor.do('annotate', {
      scenarioId,
      element: { kind: 'GENERATOR', id: 'G8' },
      body: 'Check its bid.',
    });
    const after = async (changes) => {
      const { branch } = await editor.read('scenario', scenarioId, 'branch { head { id } }');
      await editor.do('commit', commitInput(changes, { baseVersionId: branch.head.id }));
      return editor.read('annotation', id, 'elementChanged elementDiff { type fields { field after } }');
    };
    expect(await after(setGenerator('G11', { bid: 1 }))).toEqual({ elementChanged: false, elementDiff: null });
    expect(await after(setGenerator('G8', { bid: 2 }))).toEqual({
      elementChanged: true,
      elementDiff: { type: 'CHANGED', fields: [{ field: 'bid', after: 2 }] },
    });
    expect((await after({ generators: { remove: ['G8'] } })).elementDiff.type).toBe('REMOVED');
  });

  test('a thread is compared with a version that descends from its own, whatever becomes of its branch', async () => {
    const { editor, scenarioId, versionId, save, merge } = await workbench(platform);
    await editor.do('createBranch', { versionId, name: 'side' });
    const added = await save('side', setGenerator('New', { bus: '8', costIntercept: 1, costSlope: 0, maxOutput: 5 }));
    const pin = (versionId, id) =>
      editor.do('annotate', { versionId, element: { kind: 'GENERATOR', id }, body: 'Note' });
    const [onSide, onMain] = [await pin(added, 'New'), await pin(versionId, 'G8')];
    await save('side', setGenerator('G8', { bid: 31 }));
    const tip = await save('side', setGenerator('New', { maxOutput: 6 }));
    await save('main', setGenerator('G11', { bid: 31 }));
    async function since({ id }, branch = 'main') {
      const { elementDiff, baseVersion } = await editor.read(
        'annotation',
        id,
        `elementDiff(branch: "${branch}") { fields { before after } }
        baseVersion { successor(branch: "${branch}") { branchName version { number } } }`,
      );
      return [baseVersion.successor.branchName, baseVersion.successor.version.number, elementDiff?.fields[0]];
    }
    const raised = { before: 5, after: 6 };
    expect(await since(onSide)).toEqual(['side', 4, raised]);
    expect(await since(onMain)).toEqual(['main', 5, undefined]);
    expect(await since(onMain, 'side')).toMatchObject(['side', 4, { after: 31 }]);

    await editor.do('deleteBranch', { scenarioId, name: 'side' });
    expect(await since(onSide)).toEqual([null, 4, raised]);
    await editor.do('createBranch', { versionId, name: 'side' });
    expect(await since(onSide, 'side')).toEqual([null, 4, raised]);
    await merge('main', tip);
    expect(await since(onSide)).toEqual(['main', 6, raised]);
  });

  test('a full name is a mention, and a reply reaches the members who wrote in its thread', async () => {
    const { admin, editor, viewer, teamId, scenarioId } = await platform.team();
    await editor.do('updateProfile', { name: 'Grid Analyst' });
    const { id: annotationId } = await viewer.do('annotate', { scenarioId, body: 'Why, @grid analyst?' });
    const reply = async (author, body) => (await author.do('replyToAnnotation', { annotationId, body })).id;
    const first = await reply(admin, 'First');
    await reply(editor, `Second @${viewer.email}`);
    await admin.do('editAnnotation', { annotationId: first, body: 'First!' });
    const inboxOf = async (person) =>
      (await person.get('{ viewer { inbox { nodes { isReply annotation { body } } } } }')).inbox.nodes.map(
        ({ isReply, annotation }) => `${isReply ? 'reply' : 'mention'} ${annotation.body.split(' ')[0]}`,
      );
    expect(await Promise.all([viewer, admin, editor].map(inboxOf))).toEqual([
      ['mention Second', 'reply First!'],
      ['reply Second'],
      ['mention Why,'],
    ]);
    await viewer.do('leaveTeam', { teamId });
    const last = await editor.read('annotation', await reply(editor, 'Third'), 'mentions { id }');
    expect(last.mentions).toEqual([{ id: admin.id }]);
  });

  test('a mention reaches a member’s inbox once, live, and leaves it with the membership', async () => {
    const { admin, editor, viewer, teamId, scenarioId } = await platform.team();
    const outsider = await platform.person('outsider');
    const inbox = second.client(viewer.headers).subscribe('subscription { inboxChanged { unreadCount } }');
    expect(await inbox.next()).toEqual({ unreadCount: 0 });
    const body = `@${viewer.email.toUpperCase()}. Also @${outsider.email}, @${admin.email}.uk and ${admin.email}`;
    const note = await editor.do('annotate', { scenarioId, body }, 'id mentions { id }');
    expect([note.mentions, await inbox.next()]).toEqual([[{ id: viewer.id }], { unreadCount: 1 }]);
    await editor.do('editAnnotation', { annotationId: note.id, body: `@${viewer.email} and @${admin.email}` });

    const inboxOf = async (person) =>
      (await person.get('{ viewer { inbox { nodes { annotation { id } } } } }')).inbox.nodes;
    const one = [{ annotation: { id: note.id } }];
    expect(await Promise.all([viewer, admin, outsider].map(inboxOf))).toEqual([one, one, []]);
    await viewer.do('markMentionsRead', {});
    expect(await inbox.next()).toEqual({ unreadCount: 0 });
    await viewer.do('leaveTeam', { teamId });
    expect([await inbox.next(), await inboxOf(viewer)]).toEqual([{ unreadCount: 0 }, []]);
  });
});

describe('live, from another server', () => {
  test('versions, runs and notes arrive in order, and only those of the scenario', async () => {
    const { editor, viewer, teamId, scenarioId, versionId, commitInput } = await platform.team();
    const on = `(scenarioId: "${scenarioId}")`;
    const commit = (message) => editor.do('commit', commitInput({}, { message }));
    const versions = await listen(viewer, `versionCreated${on}`, 'message', () => commit('Probe'));
    const notes = await listen(viewer, `annotationChanged${on}`, 'body', () =>
      editor.do('annotate', { scenarioId, body: 'Probe' }),
    );
    const runs = await listen(viewer, `runUpdated${on}`, 'state', () => editor.do('startClearingRun', { versionId }));

    const other = await editor.do('createScenario', { teamId });
    await editor.do('annotate', { scenarioId: other.id, body: 'Elsewhere' });
    for (const message of ['One', 'Two']) await commit(message);
    await editor.do('annotate', { versionId, body: 'Here' });
    expect([await versions.next(), await versions.next(), await notes.next()]).toMatchObject([
      { message: 'One' },
      { message: 'Two' },
      { body: 'Here' },
    ]);
    await platform.work();
    for (let run = await runs.next(); run.state !== 'DONE'; run = await runs.next()) expect(run.state).toBe('RUNNING');
  });

  test('viewers come and go, and a dead server’s lapse', async () => {
    const { admin, editor, viewer, scenarioId } = await platform.team();
    const query = `subscription { presenceChanged(scenarioId: "${scenarioId}") { id } }`;
    await platform.database.query(`INSERT INTO "Presence" VALUES ('left behind', $1, $2, '2000-01-01')`, [
      scenarioId,
      admin.id,
    ]);
    const mine = editor.subscribe(query);
    expect(await mine.next()).toEqual([{ id: editor.id }]);
    const colleague = second.client(viewer.headers);
    await colleague.subscribe(query).next();
    expect(await mine.next()).toEqual([{ id: editor.id }, { id: viewer.id }]);
    await colleague.close();
    expect(await mine.next()).toEqual([{ id: editor.id }]);
  });

  test('a server that stops takes its people off the page first', async () => {
    const { editor, scenarioId } = await platform.team();
    const third = await startPlatform({ database: platform.database });
    await third
      .client(editor.headers)
      .subscribe(`subscription { presenceChanged(scenarioId: "${scenarioId}") { id } }`)
      .next();
    await third.stop();
    expect(await editor.read('scenario', scenarioId, 'presentUsers { id }')).toEqual({ presentUsers: [] });
    expect(third.faults).toEqual([]);
  });

  test('subscriptions end when the member is removed or the token revoked', async () => {
    const { admin, editor, viewer, teamId, scenarioId, commitInput } = await platform.team();
    const { secret, apiToken } = await editor.do(
      'createApiToken',
      { name: 'Feed', scope: 'READ_ONLY' },
      'secret apiToken { id }',
    );
    const commit = () => admin.do('commit', commitInput({}));
    const field = `versionCreated(scenarioId: "${scenarioId}")`;

    const member = await listen(viewer, field, '', commit);
    await admin.do('removeMember', { teamId, userId: viewer.id });
    await commit();
    expect(await member.next()).toBe('complete');

    const feed = await listen({ headers: { authorization: `Bearer ${secret}` } }, field, '', commit);
    await editor.do('revokeApiToken', { tokenId: apiToken.id });
    expect(await feed.next()).toBe('complete');
  });

  test('what happens while a server cannot hear the database arrives when it can', async () => {
    const { editor, viewer, scenarioId, commitInput } = await platform.team();
    const commit = (message) => editor.do('commit', commitInput({}, { message }));
    const versions = await listen(viewer, `versionCreated(scenarioId: "${scenarioId}")`, 'message', () =>
      commit('Probe'),
    );
    await platform.database.query(
      `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'`,
    );
    await commit('Unheard');
    expect((await versions.next()).message).toBe('Unheard');
    expect(second.faults.splice(0)).toHaveLength(1);
    platform.faults.splice(0);
  });
});
