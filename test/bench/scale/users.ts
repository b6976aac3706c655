import { setTimeout as sleep } from 'node:timers/promises';
import { openStore } from '@stackelgrid/store';
import { connectAs } from '../../support/client.ts';
import { paperMarket } from '../../support/markets.ts';
import { withDeployment } from './deployment.ts';
import { watchMemory } from './memory.ts';

const TEAMS = 5;
const TEAM_SIZE = 10;

const READS = [
  'branch { head { id network { buses { id } lines { id from to maxFlow } generators { id bus maxOutput } demands { id } } } }',
  'versions(first: 20) { totalCount nodes { id message author { email } } }',
  'runs(first: 10) { nodes { id state status profit author { email } } }',
  'latestRun(filter: { state: DONE }) { result { ... on LeaderResult { profit clearing { buses { id price } } } } }',
].map((fields) => `query ($scenarioId: ID!) { scenario(id: $scenarioId) { ${fields} } }`);

const pick = (choices) => choices[Math.floor(Math.random() * choices.length)];

/** Each team shares one scenario, and each person has a connection to every server. */
async function createPeople({ servers, databaseUrl }) {
  const store = await openStore({ databaseUrl });
  const people = [];
  for (let team = 0; team < TEAMS; team++) {
    let shared;
    for (let member = 0; member < TEAM_SIZE; member++) {
      const email = `editor-${team}-${member}@example.org`;
      const token = await store.operator.issueToken({ email });
      const connections = servers.map(({ url }) => connectAs(url, token));
      if (shared)
        await shared.admin.mutate('addMember', { teamId: shared.teamId, email, role: 'EDITOR' }, 'Member { id }');
      shared ??= {
        ...(await connections[0].importScenario(paperMarket())),
        admin: connections[0],
        commits: [],
        places: {},
        runs: [],
      };
      people.push({ email, connections, shared, scenarioId: shared.scenarioId, versionId: shared.versionId });
    }
  }
  await store.close();
  return people;
}

/** 80 % reads, 15 % commits on the person's own last version, which is mostly stale, and 5 % leader runs. */
function nextAction(person, count) {
  const { shared, scenarioId, versionId } = person;
  const user = pick(person.connections);
  const chance = Math.random();
  if (chance < 0.8) return ['read', () => user.query(pick(READS), { scenarioId })];
  if (chance < 0.85)
    return [
      'start a run',
      async () => shared.runs.push(await user.startRun('startLeaderRun', { versionId, firm: 'A' })),
    ];
  return [
    'commit',
    async () => {
      const changes = { buses: { upsert: [{ id: person.email, x: count, y: 0 }] } };
      const input = { scenarioId, baseVersionId: versionId, message: 'Move my bus', changes };
      person.versionId = (await user.mutate('commit', input, 'Version { id }')).id;
      shared.commits.push(person.versionId);
      shared.places[person.email] = count;
    },
  ];
}

/** Each commit moves its author's own bus. One that changed anything else would have undone another's. */
async function countLostCommits({ admin, scenarioId, commits, places }) {
  const query = `query ($scenarioId: ID!, $after: String) { scenario(id: $scenarioId) { branch {
    head { network { buses { id x } } }
    versions(first: 500, after: $after) { nodes { id changeCounts { added changed removed } } pageInfo { endCursor } }
  } } }`;
  const missing = new Set(commits);
  for (let after = null; ;) {
    const { head, versions } = (await admin.query(query, { scenarioId, after })).scenario.branch;
    for (const { id, changeCounts } of versions.nodes) {
      if (changeCounts.added + changeCounts.changed === 1 && changeCounts.removed === 0) missing.delete(id);
    }
    after = versions.pageInfo.endCursor;
    const isAtHead = ([bus, place]) => head.network.buses.some(({ id, x }) => id === bus && x === place);
    if (!after) return missing.size + Object.entries(places).filter((entry) => !isAtHead(entry)).length;
  }
}

async function countLosses(teams) {
  const losses = { 'lost commits': 0, 'runs not done': 0 };
  for (const team of teams) {
    losses['lost commits'] += await countLostCommits(team);
    for (const id of team.runs) if ((await team.admin.awaitRun(id)).state !== 'DONE') losses['runs not done']++;
  }
  return losses;
}

function summarise(times) {
  const sorted = times.toSorted((first, second) => first - second);
  const at = (share) => Math.round(sorted[Math.ceil(share * sorted.length) - 1]);
  return { count: sorted.length, 'median ms': at(0.5), '95 % ms': at(0.95), 'most ms': at(1) };
}

export function benchUsers({ seconds, pauseMs }) {
  return withDeployment({ servers: 2, workers: 2 }, async (deployment) => {
    const people = await createPeople(deployment);
    const [times, errors] = [{}, []];
    const end = performance.now() + seconds * 1000;
    async function act(person) {
      for (let count = 0; performance.now() < end; count++) {
        await sleep(Math.random() * 2 * pauseMs);
        const [kind, action] = nextAction(person, count);
        const start = performance.now();
        await action().catch((error) => errors.push(`${kind}: ${error.message}`));
        (times[kind] ??= []).push(performance.now() - start);
      }
    }
    const [memory] = await Promise.all([watchMemory(deployment, seconds), ...people.map(act)]);

    const failures = { errors: errors.length, ...(await countLosses(new Set(people.map(({ shared }) => shared)))) };
    await deployment.cli(['audit', 'verify']);
    console.log(
      `${people.length} users for ${seconds} s, pausing ${pauseMs} ms on average; 2 API processes, 2 workers`,
    );
    console.table(Object.fromEntries(Object.entries(times).map(([kind, all]) => [kind, summarise(all)])));
    console.table(memory);
    console.log(failures, 'The audit trail is intact.', ...new Set(errors));
    if (Object.values(failures).some((count) => count > 0)) process.exitCode = 1;
  });
}
