import { readFileSync } from 'node:fs';
import { test as base, expect, type BrowserContext, type Page } from '@playwright/test';
import { ROOT } from '../support/processes.ts';
import { startServer } from '../support/server.ts';
import { signUp } from './people.ts';

export const example = (name: string) => JSON.parse(readFileSync(`${ROOT}/examples/${name}.json`, 'utf8'));

type Server = Awaited<ReturnType<typeof startServer>>;
type Person = Awaited<ReturnType<typeof signUp>> & { page: Page };

interface Fixtures {
  /** Watches a context. Any script error, breach of the content security policy or call to another host fails the test. */
  watch(context: BrowserContext): void;
  admin: Person;
  /** The paper's market, in a new team of the admin's. */
  paper: { teamId: string; scenarioId: string; versionId: string; path: string };
  /** Another member of that team, in a browser context of their own. */
  colleague(name: string, role: 'VIEWER' | 'EDITOR'): Promise<Person>;
}

export const test = base.extend<Fixtures, { server: Server }>({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, provide) => {
      const server = await startServer({ env: { STACKELGRID_OPEN_SIGN_UP: 'true' } });
      await provide(server);
      await server.stop();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  baseURL: ({ server }, provide) => provide(server.url),
  watch: [
    async ({ context }, provide) => {
      const faults: string[] = [];
      function watch(watched: BrowserContext) {
        watched.on('weberror', (error) => faults.push(String(error.error().stack)));
        watched.on(
          'console',
          (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
        );
        watched.on(
          'request',
          (request) => /^https?:\/\/(?!127\.0\.0\.1|localhost)/.test(request.url()) && faults.push(request.url()),
        );
      }
      watch(context);
      await provide(watch);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
  admin: async ({ context, page, server }, provide) =>
    provide({ ...(await signUp(context, server.url, 'Admin')), page }),
  async paper({ admin }, provide) {
    const ids = await admin.api.importScenario(example('paper30'));
    await provide({ ...ids, path: `/scenarios/${ids.scenarioId}` });
  },
  async colleague({ browser, server, watch, admin, paper }, provide) {
    const contexts: BrowserContext[] = [];
    await provide(async (name, role) => {
      const context = await browser.newContext();
      contexts.push(context);
      watch(context);
      const person = await signUp(context, server.url, name);
      const { secret } = await admin.api.mutate(
        'createInvitation',
        { teamId: paper.teamId, role },
        'CreatedInvitation { secret }',
      );
      await person.api.mutate('acceptInvitation', { secret }, 'Team { id }');
      return { ...person, page: await context.newPage() };
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});

export { expect };
