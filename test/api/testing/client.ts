import { createClient } from 'graphql-ws';
import { readFileSync } from 'node:fs';
import WebSocket from 'ws';

export const SDL = readFileSync(new URL('../../../apps/api/schema.graphql', import.meta.url), 'utf8');

/** The member of an operation's payload that is no error. */
function successTypeOf(payload) {
  const members = new RegExp(`^union ${payload} = (.*)$`, 'm').exec(SDL)[1].split(' | ');
  return members.find((member) => !member.endsWith('Error'));
}

function operationText(name, fields = '__typename') {
  const title = name[0].toUpperCase() + name.slice(1);
  const conflicts = ['commit', 'merge', 'previewMerge', 'updateTable', 'prepareMarket'].includes(name)
    ? '... on ConflictError { headVersionId conflicts { type elementKind elementId field base ours theirs } }'
    : '';
  return `${name.startsWith('preview') ? 'query' : 'mutation'} ($input: ${title}Input!) { ${name}(input: $input) {
    __typename ... on ${successTypeOf(`${title}Payload`)} { ${fields} } ... on Error { message } ${conflicts}
    ... on InvalidInputError { problems { elementKind elementId field } } } }`;
}

/** A subscription whose events are awaited one at a time. `next` gives 'complete' once it has ended. */
function watch(socket, query, variables) {
  const events = socket.iterate({ query, variables });
  return {
    async next() {
      const { value, done } = await events.next().catch((errors) => ({ value: { errors } }));
      if (done) return 'complete';
      return value.errors ? { errors: value.errors } : Object.values(value.data)[0];
    },
    stop: () => events.return(),
  };
}

export function clientOf(url, headers) {
  let socket;
  const client = {
    headers,
    fetch: (path, init = {}) => fetch(url + path, { ...init, headers: { ...headers, ...init.headers } }),
    post: (path, body, more = {}) =>
      client.fetch(path, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...more },
        body: JSON.stringify(body),
      }),

    /** The whole GraphQL response. */
    send: async (query, variables) => (await client.post('/graphql', { query, variables })).json(),

    /** The value of the one root field. Any GraphQL error throws. */
    async get(query, variables) {
      const { data, errors } = await client.send(query, variables);
      if (errors) throw new Error(JSON.stringify(errors));
      return Object.values(data)[0];
    },

    /** A mutation's or a preview's payload, refusal or not. */
    try: (name, input, fields) => client.get(operationText(name, fields), { input }),

    /** As `try`, but a refusal throws. */
    async do(name, input, fields = 'id') {
      const { __typename, ...payload } = await client.try(name, input, fields);
      if (__typename.endsWith('Error')) throw new Error(`${name}: ${__typename}: ${JSON.stringify(payload)}`);
      return payload;
    },

    /** Fields of the team, scenario, version, run or annotation with this id. */
    read: (root, id, fields) => client.get(`query ($id: ID!) { ${root}(id: $id) { ${fields} } }`, { id }),

    subscribe(query, variables) {
      const webSocketImpl = class extends WebSocket {
        constructor(address, protocol) {
          super(address, protocol, { headers });
        }
      };
      socket ??= createClient({ url: `${url.replace('http', 'ws')}/graphql`, webSocketImpl, retryAttempts: 0 });
      return watch(socket, query, variables);
    },

    /** Waits for the run to end, and returns its fields. */
    async finished(runId, fields = 'state') {
      const updates = client.subscribe('subscription ($runId: ID!) { runUpdated(runId: $runId) { state } }', { runId });
      for (let update; update !== 'complete'; update = await updates.next()) {
        if (update?.errors) throw new Error(`Following a run failed: ${JSON.stringify(update.errors)}`);
      }
      return client.read('run', runId, fields);
    },

    close: () => socket?.dispose(),
  };
  return client;
}
