import { resultTableNames } from '@stackelgrid/formats';
import { parseScenario } from '@stackelgrid/model';
import { solveRun } from '@stackelgrid/solver';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { importMarket, inventedClearing, longMarket, periodIds } from './testing/horizon.ts';
import { solveForReal } from './testing/platform.ts';
import { everyField } from './testing/selections.ts';
import { twoServers } from './testing/workbench.ts';

const [platform, second] = await twoServers();
const { editor, viewer, admin, teamId } = await platform.team();
const LONG = longMarket({ buses: 40, periods: 600 });

const INVENTED = { kind: 'clearing', ...inventedClearing(LONG) };
await platform.work(async (task) => (task.scenario.name === LONG.name ? INVENTED : solveForReal(task)));

const sql = (text, ...values) => platform.database.query(text, values);
const storedSize = async () => (await sql('SELECT sum(length(text))::int AS n FROM "Blob"'))[0].n;
const auditProblem = async () =>
  (await viewer.read('team', teamId, 'auditVerification { problem }')).auditVerification.problem;

/** Alters the one blob that holds `text`, as the database's owner could, until the test ends. */
async function tamperWith(text) {
  const change = (to, where) =>
    sql(`SET session_replication_role = replica; UPDATE "Blob" SET text = ${to} WHERE ${where}`);
  await change(`text || ' '`, `strpos(text, '${text}') > 0`);
  onTestFinished(() => change('rtrim(text)', `text LIKE '% '`));
}

describe('profiles', () => {
  async function history() {
    const { scenarioId, versionId } = await importMarket(editor, teamId, LONG);
    const input = (setValues, more) => ({
      scenarioId,
      baseVersionId: versionId,
      message: 'Set',
      changes: { profiles: { setValues } },
      ...more,
    });
    return { versionId, input };
  }
  const value = (period, factor, outcome) => ({ id: 'load0', period, value: factor, outcome });

  test('read back whole on another server, in pages, or not at all', async () => {
    const { versionId } = await history();
    const { network } = await second.client(viewer.headers).read(
      'version',
      versionId,
      `network { document outline: document(profileValues: false) counts { periods profiles plants }
        profiles(ids: ["load0"]) { outcomeIds values(offset: 255, first: 2) own: values(outcome: "__proto__", offset: 599) } }`,
    );
    const [{ values, outcomes }] = LONG.profiles;
    expect(network.document).toEqual(LONG);
    expect(network.outline).toEqual({ ...LONG, profiles: LONG.profiles.map(({ id }) => ({ id, values: [] })) });
    expect(network.counts).toEqual({ periods: 600, profiles: 2, plants: LONG.generators.length });
    expect(network.profiles).toEqual([
      { outcomeIds: ['__proto__'], values: values.slice(255, 257), own: Object.values(outcomes)[0].slice(599) },
    ]);
  });

  test('are stored once, and a changed value stores little and is found if it is altered', async () => {
    const { input } = await history();
    const before = await storedSize();
    await editor.do('commit', input([value('t300', 0.987654)]));
    const changed = await storedSize();
    expect(changed - before).toBeLessThan(4000);
    const copy = { profiles: { upsert: [{ ...LONG.profiles[0], id: 'copy' }] } };
    await editor.do('commit', { ...(await history()).input(), changes: copy });
    expect((await storedSize()) - changed).toBeLessThan(2500);

    expect(await auditProblem()).toBeNull();
    await tamperWith('0.987654');
    expect(await auditProblem()).toMatch(/^The content of the version 2 /);
  });

  test('merge period by period, and diffs, conflicts and blame name the periods', async () => {
    const { versionId, input } = await history();
    await editor.do('commit', input([value('t1', 2), value('t2', 3)]));
    const merged = await admin.do('commit', input([value('t500', 4), value('t1', 5, '__proto__')]));
    const [{ values, outcomes }] = LONG.profiles;
    const diff = await viewer.get(`{ diff(fromVersionId: "${versionId}", toVersionId: "${merged.id}") { changes
      elements(ids: ["load0"]) { fields { field after periodCount periods(first: 2) { period outcome before after } } } } }`);
    expect(diff.elements[0].fields).toEqual([
      {
        field: 'values',
        after: null,
        periodCount: 3,
        periods: [
          { period: 't1', outcome: null, before: values[1], after: 2 },
          { period: 't2', outcome: null, before: values[2], after: 3 },
        ],
      },
      {
        field: 'outcomes',
        after: null,
        periodCount: 1,
        periods: [{ period: 't1', outcome: '__proto__', before: Object.values(outcomes)[0][1], after: 5 }],
      },
    ]);
    const replayed = await editor.do('commit', { ...(await history()).input(), changes: diff.changes }, 'contentHash');
    expect(replayed).toEqual(await viewer.read('version', merged.id, 'contentHash'));

    const clash = input([value('t1', 6), value('t2', 7), value('t3', 8)]);
    const { headVersionId, conflicts } = await editor.get(
      `mutation ($input: CommitInput!) { commit(input: $input) { ... on ConflictError {
        headVersionId conflicts { field ours periods { period base ours theirs } } } } }`,
      { input: clash },
    );
    expect(conflicts).toEqual([
      {
        field: 'values',
        ours: null,
        periods: [
          { period: 't1', base: values[1], ours: 2, theirs: 6 },
          { period: 't2', base: values[2], ours: 3, theirs: 7 },
        ],
      },
    ]);
    const place = { elementKind: 'PROFILE', elementId: 'load0', field: 'values' };
    const resolutions = [
      { ...place, period: 't1', take: 'OURS' },
      { ...place, period: 't2', value: 9 },
    ];
    const { id } = await editor.do('commit', { ...clash, resolutions, expectedHeadId: headVersionId });
    const blamed = async (args) => {
      const fields = `blame(element: { kind: PROFILE, id: "load0" }, ${args}) { value version { number } }`;
      return (await viewer.read('version', id, fields)).blame.map((each) => [each.value, each.version.number]);
    };
    const periods = ['t0', 't1', 't2', 't3', 't500', 'never'];
    expect(await Promise.all(periods.map((period) => blamed(`period: "${period}"`)))).toEqual([
      [[values[0], 1]],
      [[2, 2]],
      [[9, 4]],
      [[8, 4]],
      [[4, 3]],
      [],
    ]);
    expect(await blamed('period: "t1", outcome: "__proto__"')).toEqual([[5, 3]]);
    expect(await blamed('period: "t1", outcome: "mild"')).toEqual([[2, 2]]);
  });

  test('refuse a value for a period that is not there, and a series of the wrong length', async () => {
    const { input } = await history();
    expect((await editor.try('commit', input([value('t600', 1)]))).message).toContain('"t600"');
    const changes = { profiles: { upsert: [{ id: 'load1', values: [1, 2] }] } };
    expect(await editor.try('commit', { ...input(), changes })).toMatchObject({
      problems: [{ elementKind: 'PROFILE', elementId: 'load1', field: 'values' }],
    });
  });
});

describe('a stored course', () => {
  let runId;
  const reader = second.client(viewer.headers);
  const clearing = async (fields) =>
    (await reader.read('run', runId, `result { ... on ClearingResult { ${fields} } }`)).result;
  beforeAll(async () => {
    const { versionId } = await importMarket(editor, teamId, LONG);
    runId = (await editor.do('startClearingRun', { versionId })).id;
    await editor.finished(runId);
  });

  test("gives one bus's prices, or one period's map, while the rest cannot even be read", async () => {
    const [mild, other] = INVENTED.timelines;
    await tamperWith(`${other.buses[0].price[3]},`);
    expect(await clearing('timelines { outcome buses(ids: ["N33"]) { id price } }')).toEqual({
      timelines: [mild, other].map(({ outcome, buses }) => ({ outcome, buses: [buses[33]] })),
    });
    const map = 'timelines(outcome: "__proto__", periods: { from: "t599" }) { periods buses { price } lines { flow } }';
    expect((await clearing(map)).timelines).toEqual([
      {
        periods: ['t599'],
        buses: other.buses.map(({ price }) => ({ price: [price[599]] })),
        lines: other.lines.map(({ flow }) => ({ flow: [flow[599]] })),
      },
    ]);
    expect(await auditProblem()).toMatch(/^The result of the clearing run /);
  });

  test.each([
    ['from: "t255", to: "t256"', 255, 257],
    ['offset: 200, first: 330', 200, 530],
    ['from: "t510", offset: 2, first: 500', 512, 600],
    ['to: "t0"', 0, 1],
    ['offset: 900', 0, 0],
  ])('gives the periods { %s }', async (range, start, end) => {
    const periods = periodIds(600).slice(start, end);
    const asked = `outcome: "mild", periods: { ${range} }`;
    const binding = INVENTED.constraints.filter(
      ({ outcome, period }) => outcome === 'mild' && periods.includes(period),
    );
    expect(
      await clearing(`timelines(${asked}) { periods demands(offset: 15, first: 2) { id shed } }
        constraintCount(${asked}) constraints(${asked}) { flow }`),
    ).toEqual({
      timelines: [
        {
          periods,
          demands: INVENTED.timelines[0].demands
            .slice(15, 17)
            .map(({ id, shed }) => ({ id, shed: shed.slice(start, end) })),
        },
      ],
      constraintCount: binding.length,
      constraints: binding.map(({ flow }) => ({ flow })),
    });
  });

  test('sorts and filters the limits that bind', async () => {
    const dearest = INVENTED.constraints.findLast(({ kind }) => kind === 'post-outage');
    const where = 'where: { field: KIND, equals: "post-outage" }';
    expect(
      await clearing(`constraintCount(${where})
        constraints(${where}, orderBy: SHADOW_PRICE, descending: true, first: 1) { ${everyField('ConstraintResult')} }`),
    ).toEqual({ constraintCount: 400, constraints: [{ ...dearest, kind: 'post_outage' }] });
  });

  test.each([
    ['timelines(outcome: "wet") { outcome }', 'no outcome \\"wet\\"'],
    ['timelines(periods: { to: "noon" }) { outcome }', 'no period \\"noon\\". Name one from'],
    ['constraintCount(periods: { from: "t9", to: "t8" })', 'ends before it begins'],
    ['timelines(periods: { offset: -1 }) { outcome }', 'cannot be negative'],
    [
      Array.from({ length: 14 }, (_, at) => `t${at}: timelines { lines { flow shadowPrice } }`).join(' '),
      'more than 2000000',
    ],
  ])('is not read past its ends or limits: %#', async (fields, message) => {
    await expect(clearing(fields)).rejects.toThrow(message);
  });

  test('is given whole as a document and a download, to its team alone', async () => {
    const { timelines, constraints, ...outline } = INVENTED;
    const run = await reader.read(
      'run',
      runId,
      'resultDocument outline: resultDocument(byPeriod: false) download(format: JSON) { url }',
    );
    const file = await (await reader.fetch(run.download.url)).json();
    // Vitest takes seconds to compare so many figures one by one.
    expect([run.resultDocument, file].map((result) => isDeepStrictEqual(result, INVENTED))).toEqual([true, true]);
    expect(run.outline).toEqual(outline);

    const stranger = await platform.person('stranger');
    expect(await stranger.read('run', runId, 'result { __typename }')).toBeNull();
    expect((await stranger.fetch(run.download.url)).status).toBe(404);
  });
});

describe('a day with storage and n-1', () => {
  const example = JSON.parse(readFileSync(new URL('../../examples/day-with-storage.json', import.meta.url), 'utf8'));

  test('is imported, versioned, cleared and read back', async () => {
    const { scenarioId, versionId: baseVersionId } = await importMarket(editor, teamId, example);
    const interfaces = [{ id: 'Into town', forward: ['Hill-Town', 'Coast-Town'], maxFlow: 210 }];
    const changes = { settings: { security: 'n-1' }, interfaces: { upsert: interfaces } };
    const { id: versionId } = await editor.do('commit', { scenarioId, baseVersionId, message: 'Secure', changes });
    const { id } = await editor.do('startClearingRun', { versionId });
    const { result, ...run } = await viewer.finished(
      id,
      `meanPrice lowestPrice highestPrice resultDocument result { ${everyField('RunResult')} }`,
    );
    const expected = solveRun(parseScenario({ ...example, security: 'n-1', interfaces }), { kind: 'clearing' });
    expect(run.resultDocument).toEqual(JSON.parse(JSON.stringify({ ...expected, seconds: result.seconds })));
    expect(result).toMatchObject({ hours: 24, storage: [{ id: 'Battery' }], timelines: run.resultDocument.timelines });
    expect(result.constraints.map(({ kind }) => kind)).toContain('post_outage');

    const { download, resultTables } = await viewer.read('run', id, 'resultTables download(format: CSV) { url }');
    expect(resultTables).toEqual(resultTableNames(expected));
    expect(await (await viewer.fetch(download.url)).text()).toContain('23:00');

    // What consumers pay, worked out from the hours themselves.
    let [paid, served] = [0, 0];
    result.timelines.forEach(({ buses, demands }, outcome) => {
      demands.forEach(({ quantity }, at) => {
        const { price } = buses.find((bus) => bus.id === example.demands[at].bus);
        const { probability } = example.outcomes[outcome];
        quantity.forEach((megawatts, period) => {
          paid += probability * megawatts * price[period];
          served += probability * megawatts;
        });
      });
    });
    const prices = result.timelines.flatMap(({ buses }) => buses.flatMap(({ price }) => price));
    expect(result.consumerPayment).toBeCloseTo(paid, 3);
    expect(run).toMatchObject({
      meanPrice: expect.closeTo(paid / served, 6),
      lowestPrice: Math.min(...prices),
      highestPrice: Math.max(...prices),
    });
  });

  test('is refused to a Nash run, and a clearing without time gives no figures and is not reused', async () => {
    const { versionId } = await importMarket(editor, teamId, example);
    expect((await editor.try('startNashRun', { versionId })).message).toMatch(/^A Nash run .*storage/);
    const hurry = () => editor.do('startClearingRun', { versionId, timeLimit: 0 }, 'id reusedFrom { id }');
    const fields =
      'status result { ... on ClearingResult { cost consumerPayment constraintCount timelines { outcome } } }';
    expect(await editor.finished((await hurry()).id, fields)).toEqual({
      status: 'time_limit',
      result: { cost: null, consumerPayment: null, constraintCount: 0, timelines: [] },
    });
    expect((await hurry()).reusedFrom).toBeNull();
  });
});

test('a leader over two periods is read back with its offers, its store and its four clearings, and compared', async () => {
  const market = {
    format: 'stackelgrid/1',
    name: 'Two periods',
    priceCap: 100,
    firms: [{ id: 'A' }],
    buses: [{ id: 'N' }],
    lines: [],
    generators: [
      { id: 'Own', bus: 'N', firm: 'A', maxOutput: 60, costIntercept: 10, costSlope: 0.1 },
      { id: 'Rival', bus: 'N', maxOutput: 100, costIntercept: 20, costSlope: 0.5, bid: 22 },
    ],
    demands: [{ id: 'D', bus: 'N', priceIntercept: 80, priceSlope: 1, quantityProfile: 'load' }],
    storage: [{ id: 'S', bus: 'N', firm: 'A', maxCharge: 5, maxDischarge: 5, capacity: 5, initialEnergy: 0 }],
    periods: [{ id: 'night' }, { id: 'day' }],
    profiles: [{ id: 'load', values: [0.5, 1.5] }],
  };
  const { versionId } = await importMarket(editor, teamId, market);
  const lead = async (options) => (await editor.do('startLeaderRun', { versionId, firm: 'A', ...options })).id;
  const [free, constant] = [await lead({ strategy: 'BOTH' }), await lead({ bids: 'CONSTANT' })];
  const { result, whole, outline, moneyUnit } = await viewer.finished(
    free,
    `moneyUnit whole: resultDocument outline: resultDocument(byPeriod: false) result { ${everyField('RunResult')} }`,
  );
  const { bids, storageBids, explanation } = whole;
  expect([moneyUnit, bids, storageBids.length]).toEqual([
    '$',
    ['night', 'day'].map((period) => ({
      generatorId: 'Own',
      period,
      bid: expect.any(Number),
      offered: expect.any(Number),
    })),
    2,
  ]);
  expect([result, outline]).toMatchObject(Array(2).fill({ bids, storageBids, explanation }));
  for (const name of ['clearing', 'competitive', 'atCost', 'asBid']) {
    expect([result[name].timelines, outline[name].timelines]).toMatchObject([whole[name].timelines, undefined]);
  }
  expect(result.atCost.timelines).not.toEqual(result.asBid.timelines);

  await viewer.finished(constant);
  const comparison = await viewer.get(
    `{ compareRuns(firstRunId: "${free}", secondRunId: "${constant}") { bids { id } offered { id first second } } }`,
  );
  expect(comparison.bids.map(({ id }) => id)).toEqual(
    expect.arrayContaining(['Own at day', 'Own', 'S charge at night']),
  );
  expect(comparison.offered[1]).toEqual({ id: 'Own at day', first: bids[1].offered, second: null });
  expect(await auditProblem()).toBeNull();
});
