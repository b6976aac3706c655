// Times the API of the built server over HTTP as a scenario's history grows, one real commit at a time.
//
//   npm run bench:api -- [FOLDER] [--versions 1000,10000] [--data-dir DIR]
//
// FOLDER holds goc2000-elastic.json; without it a generated 2,000-bus mesh is used. With --data-dir, a later call goes
// on from the history that an earlier one left.
import { FIELDS, LISTS } from '@stackelgrid/model';
import { openEmbeddedDatabase } from '@stackelgrid/store/postgres';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import pg from 'pg';
import { connectAs } from '../support/client.ts';
import { meshMarket } from '../support/markets.ts';
import { temporaryFolder } from '../support/processes.ts';
import { startServer } from '../support/server.ts';

const SAMPLES = 100;
const WARM_UPS = 10;

const {
  values: options,
  positionals: [folder],
} = parseArgs({
  allowPositionals: true,
  options: { versions: { type: 'string', default: '1000,10000' }, 'data-dir': { type: 'string' } },
});
const market = folder ? JSON.parse(readFileSync(path.join(folder, 'goc2000-elastic.json'), 'utf8')) : meshMarket(2000);
const temporary = options['data-dir'] ? undefined : temporaryFolder();
const dataDir = options['data-dir'] ?? temporary.path;

let state = 2010;
function pick(items) {
  state = (state * 48271) % 2147483647;
  return items[state % items.length];
}

const EDITS = [
  ['lines', 'reactance'],
  ['generators', 'costIntercept'],
  ['buses', 'x'],
];

function commitOneField(client, { scenarioId, ids }, baseVersionId = ids.at(-1)) {
  const [list, field] = pick(EDITS);
  const changes = { [list]: { upsert: [{ id: pick(market[list]).id, [field]: 0.01 + ids.length / 1e5 }] } };
  const input = { scenarioId, baseVersionId, message: `Change ${field}`, changes };
  return client.mutate('commit', input, 'Version { id }').then(({ id }) => ids.push(id));
}

async function openHistory(client) {
  const { viewer } = await client.query('{ viewer { teams { id name scenarios { nodes { id } } } } }');
  const earlier = viewer.teams.find(({ name }) => name === 'Analysts');
  const { teamId, scenarioId } = earlier
    ? { teamId: earlier.id, scenarioId: earlier.scenarios.nodes[0].id }
    : await client.importScenario(market);
  const text =
    'query ($scenarioId: ID!, $after: String) { scenario(id: $scenarioId) { versions(first: 500, after: $after) { nodes { id } } } }';
  const ids = [];
  for (let known = -1; known < ids.length;) {
    known = ids.length;
    const { scenario } = await client.query(text, { scenarioId, after: ids.at(-1) });
    ids.push(...scenario.versions.nodes.map(({ id }) => id));
  }
  return { teamId, scenarioId, ids: ids.reverse() };
}

function readings(client, { scenarioId, ids }) {
  const version = (fields) => () =>
    client.query(`query ($id: ID!) { version(id: $id) { ${fields} } }`, { id: pick(ids) });
  const page =
    'versions(first: 50, after: $after) { totalCount nodes { id number message createdAt author { email } } }';
  const history = (fields) => () =>
    client.query(`query ($scenarioId: ID!, $after: String) { scenario(id: $scenarioId) { ${fields} } }`, {
      scenarioId,
      after: pick(ids),
    });
  const diff = (pair) => () =>
    client.query(
      'query ($from: ID!, $to: ID!) { diff(fromVersionId: $from, toVersionId: $to) { elements { elementKind elementId fields { field before after } } } }',
      { ...pair() },
    );
  const everyField = LISTS.map((list) => `${list} { ${FIELDS[list].map(({ name }) => name).join(' ')} }`).join(' ');
  return {
    'read any version, as a document': version('network { document }'),
    'read any version, every typed field': version(`network { ${everyField} }`),
    'diff of a version and its parent': version(
      'diff { elements { elementKind elementId fields { field before after } } }',
    ),
    'diff of any two versions': diff(() => ({ from: pick(ids), to: pick(ids) })),
    'a page of history': history(page),
    "a page of a branch's history": history(`branch { ${page} }`),
    'blame of an element': () =>
      version(
        `blame(element: { kind: GENERATOR, id: "${pick(market.generators).id}" }) { field version { number } }`,
      )(),
  };
}

async function percentiles(operation) {
  const times = [];
  for (let count = 0; count < WARM_UPS + SAMPLES; count++) {
    const start = performance.now();
    await operation();
    if (count >= WARM_UPS) times.push(performance.now() - start);
  }
  times.sort((a, b) => a - b);
  return {
    'median (ms)': Number(times[SAMPLES / 2].toFixed(1)),
    '95th percentile (ms)': Number(times[SAMPLES * 0.95 - 1].toFixed(1)),
  };
}

/** All tables with their indexes, so audit events count too. */
async function storedBytes() {
  const database = await openEmbeddedDatabase(dataDir);
  const client = new pg.Client(database.url);
  await client.connect();
  const { rows } = await client.query(
    "SELECT sum(pg_total_relation_size(relid))::float AS bytes FROM pg_stat_user_tables WHERE schemaname = 'public'",
  );
  await client.end();
  await database.close();
  return rows[0].bytes;
}

async function withServer(work) {
  const server = await startServer({ dataDir });
  try {
    const client = connectAs(server.url, await server.token('benchmark@example.org'));
    await work(client, await openHistory(client));
  } finally {
    await server.stop();
  }
}

async function grow(client, history, size) {
  const [bytes, versions] = [await storedBytes(), history.ids.length];
  if (versions >= size) return;
  while (history.ids.length < size) await commitOneField(client, history);
  const each = ((await storedBytes()) - bytes) / (size - versions) / 1000;
  console.log(`\nVersions ${versions + 1} to ${size} added ${each.toFixed(1)} kB each.`);
}

async function measure(client, history) {
  const [table, size] = [{}, history.ids.length];
  for (const [name, read] of Object.entries(readings(client, history))) table[name] = await percentiles(read);
  table['one-field commit'] = await percentiles(() => commitOneField(client, history));
  table['one-field commit on a stale base'] = await percentiles(() =>
    commitOneField(client, history, history.ids.at(-2)),
  );
  console.log(`${market.buses.length} buses, ${size} versions, ${SAMPLES} requests each:`);
  console.table(table);
  const start = performance.now();
  const { team } = await client.query(`{ team(id: "${history.teamId}") { auditVerification { problem } } }`);
  if (team.auditVerification.problem) throw new Error(team.auditVerification.problem);
  console.log(`The audit chain verified in ${((performance.now() - start) / 1000).toFixed(1)} s.`);
}

try {
  for (const size of options.versions.split(',').map(Number)) {
    await withServer((client, history) => grow(client, history, size));
    // On a new server, so that the reads do not start with the history in its cache.
    await withServer(measure);
  }
} finally {
  temporary?.remove();
}
