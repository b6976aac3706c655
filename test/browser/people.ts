import { randomUUID } from 'node:crypto';
import type { BrowserContext } from '@playwright/test';
import { connectAs } from '../support/client.ts';

export const PASSWORD = 'a long password';

/** Signs up in a browser context. The account also gets an API client, to set the stage without clicking. */
export async function signUp(context: BrowserContext, url: string, name: string) {
  const email = `${name.toLowerCase().replaceAll(' ', '-')}-${randomUUID().slice(0, 8)}@example.org`;
  const post = async (path: string, data: object) => {
    const response = await context.request.post(url + path, { data, headers: { origin: url } });
    if (!response.ok()) throw new Error(await response.text());
    return response.json();
  };
  await post('/auth/sign-up', { email, name, password: PASSWORD });
  const query =
    'mutation { createApiToken(input: { name: "Set-up", scope: FULL }) { ... on CreatedApiToken { secret } } }';
  const { data } = await post('/graphql', { query });
  return { name, email, api: connectAs(url, data.createApiToken.secret) };
}

type Api = ReturnType<typeof connectAs>;

/** Commits one change to generators through the API, and returns the new version's id. */
export async function changeGenerators(
  api: Api,
  on: { scenarioId: string; versionId: string; branch?: string },
  message: string,
  upsert: object[],
): Promise<string> {
  const { scenarioId, versionId: baseVersionId, branch } = on;
  return (
    await api.mutate(
      'commit',
      { scenarioId, baseVersionId, branch, message, changes: { generators: { upsert } } },
      'Version { id }',
    )
  ).id;
}

/** The network that the server holds at the head of the main branch. */
export async function savedNetwork(api: Api, id: string) {
  const { scenario } = await api.query(
    'query ($id: ID!) { scenario(id: $id) { branch { head { network { document } } } } }',
    { id },
  );
  return scenario.branch.head.network.document;
}

export const savedGenerator = async (api: Api, scenarioId: string, id: string) =>
  (await savedNetwork(api, scenarioId)).generators.find((generator: { id: string }) => generator.id === id);
