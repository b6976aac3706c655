import { createClient } from 'graphql-ws';

const RUN_FIELDS = 'id state failure status profit startedAt';

/** A user of a running server, through its public API alone. */
export function connectAs(url: string, token: string) {
  async function send(query: string, variables = {}) {
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
      body: JSON.stringify({ query, variables }),
    });
    return { status: response.status, ...(await response.json()) };
  }

  async function query(text: string, variables = {}) {
    const { data, errors } = await send(text, variables);
    if (errors) throw new Error(errors[0].message);
    return data;
  }

  /** Returns the mutation's object, and throws its refusal. `selection` is, for example, `Team { id }`. */
  async function mutate(name: string, input: object, selection: string) {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
    const text = `mutation ($input: ${type}!) { ${name}(input: $input) { ... on ${selection} ... on Error { refusal: message } } }`;
    const { [name]: outcome } = await query(text, { input });
    if (outcome.refusal) throw new Error(outcome.refusal);
    return outcome;
  }

  const run = async (id: string) => (await query(`query ($id: ID!) { run(id: $id) { ${RUN_FIELDS} } }`, { id })).run;

  return {
    send,
    query,
    mutate,
    run,
    async importScenario(scenario: object, inTeam?: string) {
      const teamId = inTeam ?? (await mutate('createTeam', { name: 'Analysts' }, 'Team { id }')).id;
      const file = { fileName: 'case.json', base64: Buffer.from(JSON.stringify(scenario)).toString('base64') };
      const { id, branch } = await mutate(
        'importScenario',
        { teamId, ...file },
        'Scenario { id branch { head { id } } }',
      );
      return { teamId, scenarioId: id, versionId: branch.head.id };
    },
    /** Adds a bus, which clashes with no other commit. Returns the new version's id. */
    async addBus({ scenarioId, versionId }: { scenarioId: string; versionId: string }, id: string): Promise<string> {
      const input = { scenarioId, baseVersionId: versionId, message: id, changes: { buses: { upsert: [{ id }] } } };
      return (await mutate('commit', input, 'Version { id }')).id;
    },
    async busIds(scenarioId: string): Promise<string[]> {
      const text =
        'query ($scenarioId: ID!) { scenario(id: $scenarioId) { branch { head { network { buses { id } } } } } }';
      const { scenario } = await query(text, { scenarioId });
      return scenario.branch.head.network.buses.map(({ id }: { id: string }) => id);
    },
    startRun: async (name: string, input: object): Promise<string> => (await mutate(name, input, 'Run { id }')).id,
    /** Waits until the run is in one of the states; by default, until it has ended. */
    async awaitRun(id: string, states = ['DONE', 'FAILED', 'CANCELLED'], pollMs = 50) {
      for (;;) {
        const now = await run(id);
        if (states.includes(now.state)) return now;
        if (!['QUEUED', 'RUNNING'].includes(now.state))
          throw new Error(`The run ended too soon: ${JSON.stringify(now)}`);
        await new Promise((resolve) => setTimeout(resolve, pollMs));
      }
    },
    /** Gathers a subscription's events. It never reconnects, so what arrives came over the first connection. */
    subscribe(text: string, variables = {}) {
      const socket = createClient({
        url: `${url.replace('http', 'ws')}/graphql`,
        connectionParams: { authorization: `Bearer ${token}` },
        retryAttempts: 0,
      });
      const events: unknown[] = [];
      socket.subscribe(
        { query: text, variables },
        { next: ({ data }) => events.push(data), error: (error) => events.push({ error }), complete: () => undefined },
      );
      return { events, close: () => socket.dispose() };
    },
  };
}
