import { once } from 'node:events';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import WebSocket from 'ws';
import { withConnection } from '../../packages/store/src/postgres/connection.ts';
import { startPlatform } from './testing/platform.ts';

const password = 'correct horse';
const VIEWER = { query: '{ viewer { email } }' };

let platform, open, founder, teamId;
beforeAll(async () => {
  const store = { limits: { loginAttempts: 3 } };
  platform = await startPlatform({ store });
  open = await startPlatform({
    database: platform.database,
    store,
    api: { openSignUp: true, publicUrl: 'https://grid.example.org' },
  });
});
afterAll(async () => {
  await Promise.all([platform.stop(), open.stop()]);
  expect([...platform.faults, ...open.faults]).toEqual([]);
});

/** Signs up or logs in, and returns the response with a client that has its cookie. */
async function enter(route, body, server = platform) {
  const response = await server.client().post(`/auth/${route}`, body);
  const cookie = response.headers.get('set-cookie');
  return Object.assign(server.client(cookie ? { cookie: cookie.split(';')[0] } : {}), {
    status: response.status,
    cookie,
    ...(await response.json()),
  });
}

const status = async (client, search = '') => (await client.fetch(`/auth/status${search}`)).json();
const invite = async (more = {}) =>
  founder.do('createInvitation', { teamId, role: 'EDITOR', ...more }, 'secret path invitation { id }');

function openSocket(headers) {
  const socket = new WebSocket(`${platform.url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws', { headers });
  socket.once('open', () => socket.send(JSON.stringify({ type: 'connection_init' })));
  return socket;
}

describe('signing up', () => {
  test('exactly one account is the first, and it finds the paper’s market', async () => {
    expect(await status(platform.client())).toEqual({ user: null, signUp: 'first', invitation: null });
    const racers = await Promise.all(
      ['First', 'Second'].map((name) => enter('sign-up', { email: `${name}@Example.org`, password })),
    );
    expect(racers.map((racer) => racer.status).sort()).toEqual([200, 403]);
    founder = racers.find((racer) => racer.status === 200);
    expect(founder.cookie).toMatch(/HttpOnly; SameSite=Lax/);
    expect(await status(founder)).toMatchObject({
      user: { email: founder.user.email.toLowerCase() },
      signUp: 'invitation',
    });

    const { teams } = await founder.get('{ viewer { teams { id viewerRole scenarios { nodes { name } } } } }');
    teamId = teams[0].id;
    expect(teams[0].viewerRole).toBe('ADMIN');
    expect(teams[0].scenarios.nodes).toEqual([
      { name: '30-bus market, one-way lines' },
      { name: '30-bus market, two-way lines' },
    ]);
  });

  test('an invitation admits one person, with its role', async () => {
    const { secret: invitation, path } = await invite();
    expect(path).toBe(`/invite/${invitation}`);
    expect((await status(platform.client(), `?invitation=${invitation}`)).invitation).toEqual({
      teamName: 'My team',
      role: 'EDITOR',
      email: null,
    });
    const guests = await Promise.all(
      ['one', 'two'].map((name) => enter('sign-up', { email: `${name}@example.org`, password, invitation })),
    );
    expect(guests.map((guest) => guest.status).sort()).toEqual([200, 404]);
    const { teams } = await guests.find((guest) => guest.status === 200).get('{ viewer { teams { id viewerRole } } }');
    expect(teams).toEqual([{ id: teamId, viewerRole: 'EDITOR' }]);
  });

  test('an invitation that is expired, withdrawn or for someone else admits nobody', async () => {
    const [expired, withdrawn, addressed] = [
      await invite(),
      await invite(),
      await invite({ email: 'someone@example.org' }),
    ];
    await platform.database.query(`UPDATE "Invitation" SET "expiresAt" = '2000-01-01' WHERE id = $1`, [
      expired.invitation.id,
    ]);
    await founder.do('revokeInvitation', { invitationId: withdrawn.invitation.id });
    const stranger = await platform.person('stranger');
    const outcomes = await Promise.all(
      [expired, withdrawn, addressed].map(({ secret }) => stranger.try('acceptInvitation', { secret })),
    );
    expect(outcomes.map(({ __typename }) => __typename)).toEqual(['NotFoundError', 'NotFoundError', 'ForbiddenError']);
  });

  test('an address that anyone could have signed up with is not added to a team until the operator vouches', async () => {
    const { admin, viewer, teamId } = await platform.team();
    const email = 'expected@example.org';
    const { id: ownTeamId } = await viewer.do('createTeam', { name: 'Own' });
    const { secret: invitation } = await viewer.do('createInvitation', { teamId: ownTeamId, role: 'VIEWER' }, 'secret');
    const holder = await enter('sign-up', { email, password, invitation });
    await holder.do('createApiToken', { name: 'Kept', scope: 'FULL' }, 'secret');
    const add = () => admin.try('addMember', { teamId, email, role: 'ADMIN' });
    const refused = { message: expect.stringContaining('Send an invitation link') };
    expect(await add()).toMatchObject(refused);

    await viewer.do('addMember', { teamId: ownTeamId, email: admin.email, role: 'ADMIN' });
    expect(await add()).toMatchObject(refused);
    await platform.store.operator.issueToken({ email });
    await platform.store.operator.resetPassword({ email, password });
    expect(await add()).toMatchObject(refused);
    await platform.store.operator.resetPassword({ email, password, revokeTokens: true });
    expect(await add()).toEqual({ __typename: 'Member' });
  });

  test('the first account, and one that came by the caller’s own link, are added by address', async () => {
    const email = 'colleague@example.org';
    await enter('sign-up', { email, password, invitation: (await invite()).secret });
    const { id } = await founder.do('createTeam', { name: 'Second' });
    expect(await founder.try('addMember', { teamId: id, email, role: 'VIEWER' })).toEqual({ __typename: 'Member' });
    const other = await platform.team();
    const input = { teamId: other.teamId, email: founder.user.email, role: 'VIEWER' };
    expect(await other.admin.try('addMember', input)).toEqual({ __typename: 'Member' });
  });

  test('the operator can open it, but an address with an account cannot be taken', async () => {
    const newcomer = await enter('sign-up', { email: 'newcomer@example.org', password }, open);
    expect(newcomer.cookie).toContain('Secure');
    expect((await newcomer.get('{ viewer { teams { id } } }')).teams).not.toContainEqual({ id: teamId });
    const { email } = await platform.person('scripts');
    expect((await enter('sign-up', { email, password }, open)).message).toContain('has an account');
    expect((await enter('sign-up', { email: 'short@example.org', password: 'short' }, open)).message).toContain(
      'at least 8',
    );
    expect((await enter('sign-up', { email: 'nobody', password }, open)).message).toContain('not an email address');
  });
});

describe('logging in', () => {
  test('nothing else is open to the anonymous', async () => {
    for (const client of [platform.client(), platform.client({ authorization: 'Bearer sg_wrong' })]) {
      expect((await client.post('/graphql', { query: '{ __schema { types { name } } }' })).status).toBe(401);
      expect((await client.fetch('/download/template.xlsx')).status).toBe(401);
      expect((await client.fetch('/graphiql', { redirect: 'manual' })).headers.get('location')).toMatch(/^\/login/);
      expect((await once(openSocket(client.headers), 'close'))[0]).toBe(4403);
    }
  });

  test('the operator resets a password, which ends the sessions; logging out ends one', async () => {
    const { email } = await platform.person('forgetful');
    expect((await enter('log-in', { email, password: '' })).status).toBe(401);
    await platform.store.operator.resetPassword({ email, password });
    const [first, second] = [
      await enter('log-in', { email, password }),
      await enter('log-in', { email: email.toUpperCase(), password }),
    ];
    await first.post('/auth/log-out', {});
    expect([(await first.post('/graphql', VIEWER)).status, (await second.post('/graphql', VIEWER)).status]).toEqual([
      401, 200,
    ]);
    await platform.store.operator.resetPassword({ email, password: 'another password' });
    expect((await second.post('/graphql', VIEWER)).status).toBe(401);
  });

  test('a login or a new token that a reset overtakes does not outlive it', async () => {
    const thief = await platform.person('robbed');
    const { email } = thief;
    await platform.store.operator.resetPassword({ email, password });
    const { query, url } = platform.database;
    const waiting = (count) =>
      expect
        .poll(
          () => query(`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`),
          { timeout: 60_000 },
        )
        .toHaveLength(count);

    // The reset is held up at the account's row, and the other two arrive while the old secrets are still good.
    const [login, token] = await withConnection(url, async (holder) => {
      await holder.query(`BEGIN; SELECT FROM "User" WHERE id = '${thief.id}' FOR UPDATE`);
      const reset = platform.store.operator.resetPassword({ email, password: 'another one', revokeTokens: true });
      await waiting(1);
      const late = [enter('log-in', { email, password }), thief.try('createApiToken', { name: 'Heir', scope: 'FULL' })];
      await waiting(3);
      await holder.query('COMMIT');
      return Promise.all([...late, reset]);
    });
    expect([login.status, token.__typename]).toEqual([401, 'ForbiddenError']);
  });

  test('failed attempts are limited across servers, even all at once', async () => {
    const { email } = await platform.person('guessed');
    await platform.store.operator.resetPassword({ email, password });
    const guesses = await Promise.all(
      [platform, open, platform, open, platform].map((server) =>
        enter('log-in', { email, password: 'a guess' }, server),
      ),
    );
    expect(guesses.map((guess) => guess.status).sort()).toEqual([401, 401, 401, 429, 429]);
    expect((await enter('log-in', { email, password })).message).toMatch(/Try again in \d+ minutes/);
    await platform.database.query(`UPDATE "Attempt" SET "resetsAt" = '2000-01-01'`);
    expect((await enter('log-in', { email, password })).status).toBe(200);
  });

  test('a cookie is refused from another origin, over HTTP and WebSocket', async () => {
    for (const headers of [
      { origin: 'https://other.example.org' },
      { origin: 'http://127.0.0.1:1' },
      { origin: 'null' },
      { 'sec-fetch-site': 'same-site' },
    ]) {
      expect((await founder.post('/graphql', VIEWER, headers)).status).toBe(403);
      expect(
        (await platform.client().post('/auth/log-in', { email: founder.user.email, password }, headers)).status,
      ).toBe(403);
      expect((await once(openSocket({ ...founder.headers, ...headers }), 'error'))[0].message).toContain('403');
    }
    expect((await founder.post('/graphql', VIEWER, { 'content-type': 'text/plain' })).status).toBe(400);
    expect((await founder.post('/graphql', VIEWER, { origin: platform.url })).status).toBe(200);
    expect(
      (await open.client(founder.headers).post('/graphql', VIEWER, { origin: 'https://grid.example.org' })).status,
    ).toBe(200);
    const socket = openSocket({ ...founder.headers, origin: platform.url });
    expect(String((await once(socket, 'message'))[0])).toContain('connection_ack');
    socket.close();
  });
});

describe('tokens and members', () => {
  test('a token is stored hashed, and stops working when it expires or is revoked', async () => {
    const create = () =>
      founder.do('createApiToken', { name: 'Nightly', scope: 'FULL', expiresInDays: 1 }, 'secret apiToken { id }');
    const [expiring, revoked] = [await create(), await create()];
    const statusWith = async ({ secret }) =>
      (await platform.client({ authorization: `Bearer ${secret}` }).post('/graphql', VIEWER)).status;
    expect([await statusWith(expiring), await statusWith(revoked)]).toEqual([200, 200]);
    const stored = JSON.stringify(
      await Promise.all(
        ['Credential', 'AuditEvent', 'User'].map((table) => platform.database.query(`SELECT * FROM "${table}"`)),
      ),
    );
    for (const secret of [revoked.secret, founder.headers.cookie.split('=')[1], password])
      expect(stored).not.toContain(secret);

    const tokenId = revoked.apiToken.id;
    expect((await (await platform.person('other')).try('revokeApiToken', { tokenId })).__typename).toBe(
      'NotFoundError',
    );
    await founder.do('revokeApiToken', { tokenId });
    await platform.database.query(`UPDATE "Credential" SET "expiresAt" = '2000-01-01' WHERE id = $1`, [
      expiring.apiToken.id,
    ]);
    expect([await statusWith(expiring), await statusWith(revoked)]).toEqual([401, 401]);
    expect(await founder.get('{ viewer { apiTokens { id } } }')).toEqual({ apiTokens: [] });
    const { auditEvents } = await founder.read('team', teamId, 'auditEvents(first: 3) { nodes { action } }');
    expect(auditEvents.nodes.map(({ action }) => action)).toEqual(['TOKEN_REVOKED', 'TOKEN_CREATED', 'TOKEN_CREATED']);
  });

  test('a team keeps an admin, even when two leave at once', async () => {
    const { admin, editor, viewer, teamId } = await platform.team();
    const self = { teamId, userId: admin.id };
    for (const [name, input] of [
      ['leaveTeam', { teamId }],
      ['removeMember', self],
      ['changeMemberRole', { ...self, role: 'EDITOR' }],
    ]) {
      expect((await admin.try(name, input)).message).toContain('must keep one admin');
    }
    await admin.do('changeMemberRole', { teamId, userId: editor.id, role: 'ADMIN' });
    const outcomes = await Promise.all(
      [admin, open.client(editor.headers)].map((leaver) => leaver.try('leaveTeam', { teamId })),
    );
    expect(outcomes.map(({ __typename }) => __typename).sort()).toEqual(['Deleted', 'InvalidInputError']);
    const { members } = await viewer.read('team', teamId, 'members { role }');
    expect(members.map(({ role }) => role).sort()).toEqual(['ADMIN', 'VIEWER']);
  });

  test('removal ends every way back in, and leaves the invitations of others', async () => {
    const { admin, teamId } = await platform.team();
    const [guest, other] = [await platform.person('guest'), await platform.person('other')];
    const link = (from, email) => from.do('createInvitation', { teamId, role: 'ADMIN', email }, 'secret');
    const [used, spare] = [await link(admin, guest.email), await link(admin, guest.email.toUpperCase())];
    const [forAnyone, forOther] = [await link(admin), await link(admin, other.email)];
    await guest.do('acceptInvitation', used);
    const own = await link(guest);
    const obstacle = async (person, { secret }) => (await status(person, `?invitation=${secret}`)).invitation.obstacle;
    expect(await obstacle(guest, spare)).toEqual({ kind: 'member', teamId });
    expect(await obstacle(other, spare)).toEqual({ kind: 'address' });

    await admin.do('removeMember', { teamId, userId: guest.id });
    const outcomes = await Promise.all([spare, own, forAnyone].map((each) => guest.try('acceptInvitation', each)));
    expect(outcomes.map(({ __typename }) => __typename)).toEqual(['NotFoundError', 'NotFoundError', 'ForbiddenError']);
    expect([await obstacle(guest, forAnyone), await obstacle(other, forAnyone)]).toEqual([
      { kind: 'removed' },
      undefined,
    ]);
    expect(
      await admin.read('team', teamId, 'formerMembers { id } auditEvents(first: 1) { nodes { summary } }'),
    ).toEqual({
      formerMembers: [{ id: guest.id }],
      auditEvents: { nodes: [{ summary: `Removed ${guest.email}, which withdrew 2 invitations.` }] },
    });

    await other.do('acceptInvitation', forOther);
    await guest.do('acceptInvitation', await link(admin));
    expect(await admin.read('team', teamId, 'formerMembers { id }')).toEqual({ formerMembers: [] });
  });

  test('a demotion cannot be undone by leaving and coming back, and a promotion withdraws nothing', async () => {
    const { admin, editor, teamId } = await platform.team();
    const link = (email) => admin.do('createInvitation', { teamId, role: 'ADMIN', email }, 'secret');
    const links = [await link(editor.email), await link()];
    const openAfter = async (role) => {
      await admin.do('changeMemberRole', { teamId, userId: editor.id, role });
      return (await admin.read('team', teamId, 'invitations { email }')).invitations.map(({ email }) => email);
    };
    expect(await openAfter('ADMIN')).toEqual([null, editor.email]);
    expect(await openAfter('VIEWER')).toEqual([null]);
    await editor.do('leaveTeam', { teamId });
    for (const each of links) expect((await editor.try('acceptInvitation', each)).__typename).toMatch(/Error$/);
  });

  test('whoever joins a team waits for their account’s lock without holding the team’s', async () => {
    const { admin, teamId } = await platform.team();
    const [added, invited] = [await platform.person('added'), await platform.person('invited')];
    const link = await admin.do('createInvitation', { teamId, role: 'VIEWER' }, 'secret');
    const { query, url } = platform.database;
    await withConnection(url, async (holder) => {
      // As a change to an account does, this takes the account's lock first and its teams' afterwards.
      await holder.query('BEGIN');
      for (const { id } of [added, invited])
        await holder.query('SELECT pg_advisory_xact_lock(hashtext($1))', [`account ${id}`]);
      const joining = [
        admin.do('addMember', { teamId, email: added.email, role: 'VIEWER' }),
        invited.do('acceptInvitation', link),
      ];
      const waiting = () =>
        query(`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`);
      await expect.poll(waiting, { timeout: 60_000 }).toHaveLength(2);
      await holder.query('SELECT FROM "Team" WHERE id = $1 FOR NO KEY UPDATE NOWAIT', [teamId]);
      await holder.query('COMMIT');
      await Promise.all(joining);
    });
    expect((await admin.read('team', teamId, 'members { id }')).members).toHaveLength(5);
  });

  test('a name cannot pass for another’s address', async () => {
    const { admin, editor } = await platform.team();
    for (const name of [`admin (${admin.email})`, admin.email.replace('@', '＠'), 'admin\u202e', 'admin\nmore']) {
      expect((await editor.try('updateProfile', { name })).__typename).toBe('InvalidInputError');
    }
    for (const name of [editor.email, 'Desk @ night'])
      expect(await editor.do('updateProfile', { name }, 'name')).toEqual({ name });
  });
});

describe('expiry', () => {
  const DAY_MS = 86_400_000;
  /** The database is real, and only this process's clock is moved. */
  function moveClockBy(days) {
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + days * DAY_MS, shouldAdvanceTime: true });
  }
  afterEach(() => vi.useRealTimers());

  test('invitations, tokens and logins work for as long as was said, and no longer', async () => {
    const email = 'expiring@example.org';
    const browser = await enter('sign-up', { email, password }, open);
    const [{ id: teamId }] = (await browser.get('{ viewer { teams { id } } }')).teams;
    const { secret: link } = await browser.do('createInvitation', { teamId, role: 'VIEWER' }, 'secret');
    const { secret } = await browser.do(
      'createApiToken',
      { name: 'Brief', scope: 'FULL', expiresInDays: 10 },
      'secret',
    );
    const script = platform.client({ authorization: `Bearer ${secret}` });
    const feeds = [script, browser].map((client) => client.subscribe('subscription { inboxChanged { id } }'));
    await Promise.all(feeds.map((feed) => feed.next()));
    const works = async () => [
      (await status(platform.client(), `?invitation=${link}`)).invitation !== null,
      ...(await Promise.all([script, browser].map(async (client) => (await client.post('/graphql', VIEWER)).ok))),
    ];

    const timeline = [];
    for (const days of [6.99, 0.02, 2.98, 0.02, 19.98, 0.02]) {
      moveClockBy(days);
      timeline.push(await works());
    }
    expect(timeline).toEqual([
      [true, true, true],
      [false, true, true],
      [false, true, true],
      [false, false, true],
      [false, false, true],
      [false, false, false],
    ]);
    expect((await enter('sign-up', { email: 'late@example.org', password, invitation: link })).status).toBe(404);
    expect((await script.fetch(`/download/audit/${teamId}.csv`)).status).toBe(401);
    expect((await once(openSocket(browser.headers), 'close'))[0]).toBe(4403);

    // What would be news to the open subscriptions ends them instead.
    await (await enter('log-in', { email, password })).do('createTeam', { name: 'News' });
    expect(await Promise.all(feeds.map((feed) => feed.next()))).toEqual(['complete', 'complete']);
  });
});
