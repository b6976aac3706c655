import { createApi } from '@stackelgrid/api';
import { SOLVER_RELEASE, solveRun } from '@stackelgrid/solver';
import { openStore } from '@stackelgrid/store';
import { createTestDatabase } from '@stackelgrid/store/postgres/testing';
import express from 'express';
import { once } from 'node:events';
import { clientOf } from './client.ts';

export const solveForReal = async ({ scenario, request, onProgress }) => solveRun(scenario, request, { onProgress });

/** The store and the API on a real database and a real port. Give `database` to put a second server beside another. */
export async function startPlatform({ database = undefined, store: storeOptions = {}, api: apiOptions = {} } = {}) {
  database ??= await createTestDatabase();
  const faults = [];
  const onError = (error) => faults.push(error);
  const store = await openStore({
    databaseUrl: database.url,
    solverRelease: SOLVER_RELEASE,
    solverFingerprint: 'one solver',
    onError,
    ...storeOptions,
  });
  const api = await createApi({ store, onError, ...apiOptions });
  const server = express().use(api.router).listen(0, '127.0.0.1');
  server.on('upgrade', (request, socket, head) => api.handleUpgrade(request, socket, head) || socket.destroy());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const [clients, workers] = [[], []];
  let people = 0;

  const platform = {
    url,
    database,
    store,
    /** What the server hid from its clients. */
    faults,

    client(headers = {}) {
      clients.push(clientOf(url, headers));
      return clients.at(-1);
    },

    /** A new account, through an operator's token. */
    async person(name) {
      const email = `${name}${++people}@example.org`;
      const client = platform.client({ authorization: `Bearer ${await store.operator.issueToken({ email })}` });
      return Object.assign(client, await client.get('{ viewer { id email } }'));
    },

    /** A new team with one member in each role, and the paper's market. */
    async team() {
      const admin = await platform.person('admin');
      const [editor, viewer] = [await platform.person('editor'), await platform.person('viewer')];
      const { id: teamId } = await admin.do('createTeam', { name: 'Market monitors' });
      await admin.do('addMember', { teamId, email: editor.email, role: 'EDITOR' });
      await admin.do('addMember', { teamId, email: viewer.email, role: 'VIEWER' });
      const scenario = await admin.do('createScenario', { teamId, exampleId: 'paper30' }, 'id branch { head { id } }');
      const [scenarioId, versionId] = [scenario.id, scenario.branch.head.id];
      const commitInput = (changes, more = {}) => ({
        scenarioId,
        baseVersionId: versionId,
        message: 'Try it',
        changes,
        ...more,
      });
      return { admin, editor, viewer, teamId, scenarioId, versionId, commitInput };
    },

    async work(solve = solveForReal, concurrency = 1) {
      workers.push(await store.queue.work({ concurrency }, solve));
      return workers.at(-1);
    },

    async stop() {
      await Promise.all([...clients.map((client) => client.close()), ...workers.map((worker) => worker.stop())]);
      await api.close();
      server.closeAllConnections();
      server.close();
      await store.close();
    },
  };
  return platform;
}

export const setGenerator = (id, fields) => ({ generators: { upsert: [{ id, ...fields }] } });
