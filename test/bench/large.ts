// Times the built server on large inputs, and how long another team's smallest request has to wait meanwhile.
//
//   node test/bench/large.ts year FILE [--repeat 52]    a market with periods, repeated: versions, a clearing, reads
//   node test/bench/large.ts network [--buses 100000]   a large one-hour network: import, commits, set-up
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { connectAs } from '../support/client.ts';
import { meshMarket } from '../support/markets.ts';
import { startServer } from '../support/server.ts';

const {
  values: options,
  positionals: [what, file],
} = parseArgs({
  allowPositionals: true,
  options: { repeat: { type: 'string', default: '52' }, buses: { type: 'string', default: '100000' } },
});

/** Each round differs a little, or the store would keep the repeated values only once. */
function repeated(market, times) {
  const rounds = Array.from({ length: times }, (_, round) => round);
  const series = (values) => rounds.flatMap((round) => values.map((value) => +(value * (1 - round / 1000)).toFixed(5)));
  return {
    ...market,
    periods: rounds.flatMap((round) =>
      market.periods.map((period) => ({ ...period, id: `${round + 1}/${period.id}` })),
    ),
    profiles: market.profiles.map(({ id, values }) => ({ id, values: series(values) })),
  };
}

const server = await startServer();
const token = await server.token('analyst@example.org');
const client = connectAs(server.url, token);
const bystander = connectAs(server.url, await server.token('bystander@example.org'));
const table = {};

async function time(name, work, samples = 1) {
  let [isWorking, longest, answer] = [true, 0, undefined];
  const asking = (async () => {
    while (isWorking) {
      const start = performance.now();
      await bystander.query('{ viewer { id } }');
      longest = Math.max(longest, performance.now() - start);
      await sleep(20);
    }
  })();
  const times = [];
  try {
    for (let sample = 0; sample < samples; sample++) {
      const start = performance.now();
      answer = await work(sample);
      times.push(performance.now() - start);
    }
  } finally {
    isWorking = false;
    await asking;
  }
  const [first, median] = [times[0], times.sort((a, b) => a - b)[samples >> 1]].map(Math.round);
  table[name] = {
    'first (ms)': first,
    ...(samples > 1 && { 'median (ms)': median }),
    'longest wait (ms)': Math.round(longest),
  };
  return answer;
}

/** The request is made up beforehand, so that this process is free to time the bystander's. */
async function importMarket(market) {
  const { id: teamId } = await client.mutate('createTeam', { name: 'Analysts' }, 'Team { id }');
  const input = { teamId, fileName: 'case.json', base64: Buffer.from(JSON.stringify(market)).toString('base64') };
  const query = `mutation ($input: ImportScenarioInput!) { importScenario(input: $input) {
    ... on Scenario { id branch { head { id } } } ... on Error { message } } }`;
  const body = Buffer.from(JSON.stringify({ query, variables: { input } }));
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const { data } = await time('import', async () =>
    (await fetch(`${server.url}/graphql`, { method: 'POST', headers, body })).json(),
  );
  const { id: scenarioId, branch, message } = data.importScenario;
  if (message) throw new Error(message);
  const ids = [branch.head.id];
  async function save(name, more, base = ids.at(-1)) {
    ids.push(
      (await client.mutate(name, { scenarioId, baseVersionId: base, message: 'Change', ...more }, 'Version { id }')).id,
    );
  }
  const read = (fields) => client.query(`{ version(id: "${ids.at(-1)}") { ${fields} } }`);
  return { teamId, scenarioId, ids, save, read };
}

const DIFF = 'diff { elements { elementId fields { field before after periods { period before after } } } }';

async function timeYear() {
  const market = repeated(JSON.parse(readFileSync(file, 'utf8')), Number(options.repeat));
  const { teamId, scenarioId, ids, save, read } = await importMarket(market);
  const periodAt = (sample) => market.periods[(sample * 997) % market.periods.length].id;
  const cell = (sample) => ({
    profiles: { setValues: [{ id: market.profiles[0].id, period: periodAt(sample), value: 0.5 }] },
  });
  await time('commit one value', (sample) => save('commit', { changes: cell(sample) }), 9);
  await time('its diff', () => read(DIFF), 9);
  await time(
    'a page of history',
    () => client.query(`{ scenario(id: "${scenarioId}") { versions { nodes { message } } } }`),
    9,
  );
  await time('open the network', () => read('network { document(profileValues: false) }'), 9);

  const runId = await client.startRun('startClearingRun', { versionId: ids[0] });
  await time('clear and save', () => client.awaitRun(runId, ['DONE'], 200));
  const clearing = async (fields) =>
    (await client.query(`{ run(id: "${runId}") { result { ... on ClearingResult { ${fields} } } } }`)).run.result;
  const { seconds, constraintCount } = await time('count the limits that bind', () =>
    clearing('seconds constraintCount'),
  );
  const busAt = (sample) => JSON.stringify(market.buses[(sample * 17) % market.buses.length].id);
  await time("one bus's prices", (sample) => clearing(`timelines { buses(ids: [${busAt(sample)}]) { price } }`), 5);
  const map = '{ buses { id price } lines { id flow shadowPrice } generators { id output } }';
  await time(
    "one period's map",
    (sample) => clearing(`timelines(periods: { from: "${periodAt(sample)}", first: 1 }) ${map}`),
    5,
  );
  async function download(ending) {
    const headers = { authorization: `Bearer ${token}` };
    const response = await fetch(`${server.url}/download/runs/${runId}.${ending}`, { headers });
    if (!response.ok) throw new Error(await response.text());
    let length = 0;
    for await (const chunk of response.body) length += chunk.length;
    return length;
  }
  const bytes = await time('download as JSON', () => download('json'));
  await time('download as CSV files', () => download('zip'));
  const { team } = await time('verify the audit', () =>
    client.query(`{ team(id: "${teamId}") { auditVerification { problem } } }`),
  );
  if (team.auditVerification.problem) throw new Error(team.auditVerification.problem);
  console.log(
    `${market.periods.length} periods and ${market.profiles.length} profiles, solved in ${seconds.toFixed(1)} s; ` +
      `${constraintCount} limits bind, and the download has ${Math.round(bytes / 1e6)} MB.`,
  );
}

async function timeNetwork() {
  const market = meshMarket(Number(options.buses));
  const { ids, save, read } = await importMarket(market);
  const field = (sample) => ({ changes: { lines: { upsert: [{ id: market.lines[sample * 97].id, maxFlow: 99 }] } } });
  await time('commit one field', (sample) => save('commit', field(sample)), 5);
  await time('the same on a stale base', (sample) => save('commit', field(sample + 5), ids.at(-2)), 3);
  await time('its diff', () => read(DIFF), 3);
  await time(
    'set a price cap with prepareMarket',
    (sample) => save('prepareMarket', { setup: { priceCap: 200 + sample } }),
    2,
  );
}

try {
  await (what === 'year' ? timeYear() : timeNetwork());
} finally {
  console.table(table);
  const { stderr } = await server.stop();
  if (/error/i.test(stderr)) console.error(stderr);
}
