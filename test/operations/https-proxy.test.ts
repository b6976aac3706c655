import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import { createTestDatabase } from '@stackelgrid/store/postgres/testing';
import getPort from 'get-port';
import { createClient } from 'graphql-ws';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { ADMIN, useServer } from '../support/per-test.ts';

const CLIENT_ADDRESS = '192.0.2.7';

/**
 * Ends TLS and, as nginx does unless told otherwise, replaces the Host header. It gives WebSockets to another
 * server than requests, so whatever is heard live has crossed between the two. Returns its certificate.
 */
async function useProxy(port, target, socketTarget) {
  const pem = execFileSync(
    'openssl',
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=proxy -addext subjectAltName=IP:127.0.0.1'.split(
      ' ',
    ),
    { encoding: 'utf8', stdio: 'pipe' },
  );
  const forwarded = ({ headers }) => ({
    ...headers,
    host: target.host,
    'x-forwarded-proto': 'https',
    'x-forwarded-for': CLIENT_ADDRESS,
  });
  const proxy = https.createServer({ key: pem, cert: pem }, (request, response) => {
    const options = { method: request.method, path: request.url, headers: forwarded(request) };
    request.pipe(
      http.request(target, options, (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers))),
    );
  });
  proxy.on('upgrade', (request, socket) => {
    const headers = Object.entries(forwarded(request)).map(([name, value]) => `${name}: ${value}\r\n`);
    const upstream = connect(socketTarget.port, socketTarget.hostname).on('error', () => socket.destroy());
    upstream.write(`GET ${request.url} HTTP/1.1\r\n${headers.join('')}\r\n`);
    socket
      .on('error', () => upstream.destroy())
      .pipe(upstream)
      .pipe(socket);
  });
  await once(proxy.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  return pem;
}

test('behind an HTTPS proxy, the login cookie is secure, and live updates cross two servers until the logout', async () => {
  const port = await getPort({ host: '127.0.0.1' });
  const origin = `https://127.0.0.1:${port}`;
  const env = {
    DATABASE_URL: (await createTestDatabase()).url,
    STACKELGRID_PUBLIC_URL: origin,
    STACKELGRID_TRUSTED_PROXIES: '1',
    STACKELGRID_LOG_LEVEL: 'debug',
  };
  const [server, other] = await Promise.all([useServer({ env }), useServer({ env })]);
  const ca = await useProxy(port, new URL(server.url), new URL(other.url));
  const send = async (route, body, extra) => {
    const headers = { origin, 'content-type': 'application/json', ...extra };
    const request = https.request(origin + route, { method: body ? 'POST' : 'GET', ca, headers });
    return (await once(request.end(JSON.stringify(body)), 'response'))[0].resume();
  };

  const home = await send('/');
  expect(home.statusCode).toBeLessThan(400);
  expect(new URL(home.headers.location ?? '/', origin).origin).toBe(origin);

  const [setCookie] = (await send('/auth/sign-up', { email: ADMIN, password: 'long enough' })).headers['set-cookie'];
  expect(setCookie).toMatch(/; Secure/);
  const cookie = setCookie.split(';')[0];
  const query = '{ viewer { email } }';
  expect((await send('/graphql', { query }, { cookie })).statusCode).toBe(200);
  expect((await send('/graphql', { query }, { cookie, origin: 'https://elsewhere.example.org' })).statusCode).toBe(403);

  const socket = createClient({
    url: `wss://127.0.0.1:${port}/graphql`,
    webSocketImpl: class extends WebSocket {
      constructor(url, protocols) {
        super(url, protocols, { ca, headers: { origin, cookie } });
      }
    },
  });
  onTestFinished(() => socket.dispose());
  expect((await socket.iterate({ query }).next()).value).toEqual({ data: { viewer: { email: ADMIN } } });
  expect(server.output.stderr).toContain(`"client":"${CLIENT_ADDRESS}"`);

  const teams = socket.iterate({ query: 'subscription { inboxChanged { teams { name } } }' });
  const nextTeams = async () => (await teams.next()).value?.data.inboxChanged.teams.map(({ name }) => name);
  expect(await nextTeams()).toEqual(['My team']);
  await send('/graphql', { query: 'mutation { createTeam(input: { name: "Live" }) { __typename } }' }, { cookie });
  expect(await nextTeams()).toEqual(['My team', 'Live']);

  const { value } = await socket.iterate({ query: '{ viewer { teams { scenarios { nodes { id } } } } }' }).next();
  const on = `scenarioId: "${value.data.viewer.teams[0].scenarios.nodes[0].id}"`;
  const notes = socket.iterate({ query: `subscription { annotationChanged(${on}) { body } }` });
  let heard;
  void notes.next().then(({ value }) => (heard = value));
  // The protocol does not say when a subscription is ready, so notes are written until one is heard of.
  const write = () =>
    send('/graphql', { query: `mutation { annotate(input: { ${on}, body: "Live" }) { __typename } }` }, { cookie });
  await expect
    .poll(async () => heard ?? void (await write()), { timeout: 60_000 })
    .toEqual({ data: { annotationChanged: { body: 'Live' } } });

  await send('/auth/log-out', {}, { cookie });
  expect(await teams.next()).toMatchObject({ done: true });
});
