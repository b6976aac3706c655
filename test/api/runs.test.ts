import { RunFailure } from '@stackelgrid/store';
import { solveRun } from '@stackelgrid/solver';
import { once } from 'node:events';
import { PgBoss } from 'pg-boss';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { setGenerator, solveForReal, startPlatform } from './testing/platform.ts';
import { everyField } from './testing/selections.ts';

let platform, worker;
beforeAll(async () => {
  platform = await startPlatform({ store: { limits: { unfinishedRuns: 4, unfinishedPoints: 10 } } });
});
afterEach(async () => {
  await worker?.stop();
  expect(platform.faults.splice(0)).toEqual([]);
});
afterAll(() => platform.stop());

const demandStudy = (versionId, values) => ({
  versionId,
  run: { kind: 'CLEARING' },
  parameter: 'DEMAND_SCALE',
  values,
});
const stateOf = async (client, id) => (await client.read('run', id, 'state')).state;

/** The real solver, except that the tasks which `isHeld` picks wait until they are aborted. */
function holding(isHeld) {
  const held = [];
  const solve = async (task) => {
    if (!isHeld(task)) return solveForReal(task);
    held.push(task);
    await once(task.signal, 'abort');
    throw new Error('Aborted');
  };
  return { solve, held, untilHeld: () => expect.poll(() => held.length, { timeout: 60_000 }).toBe(1) };
}

describe('results', () => {
  test('a leader run goes through the queue, and its result can be narrowed, compared and downloaded', async () => {
    worker = await platform.work();
    const { editor, viewer, scenarioId, versionId, commitInput } = await platform.team();
    const { id } = await editor.do('startLeaderRun', { versionId, firm: 'A', curveGeneratorId: 'G8' });
    const run = await viewer.finished(
      id,
      `state status profit moneyUnit isOutdated resultDocument download(format: CSV, table: "buses") { url }
      result { ... on LeaderResult { status method bids(ids: ["G8"]) { bid } profitCurve { firm } marketPower { welfareLoss }
        clearing { buses(orderBy: PRICE, descending: true, first: 3) { price } lines(where: { field: SHADOW_PRICE, above: 0 }) { id } } } }`,
    );
    expect(run).toMatchObject({
      state: 'DONE',
      status: 'optimal',
      profit: expect.closeTo(37.53, 2),
      moneyUnit: '$/h',
      isOutdated: false,
    });
    expect(run.result).toMatchObject({
      status: 'optimal',
      method: 'GLOBAL',
      bids: [{ bid: expect.closeTo(35.83, 2) }],
      profitCurve: { firm: 'A' },
    });
    const { buses, lines } = run.resultDocument.clearing;
    expect(run.result.clearing).toEqual({
      buses: buses
        .map(({ price }) => ({ price }))
        .sort((a, b) => b.price - a.price)
        .slice(0, 3),
      lines: lines.filter(({ shadowPrice }) => shadowPrice > 0).map(({ id }) => ({ id })),
    });
    expect((await (await viewer.fetch(run.download.url)).text()).trim().split('\n')).toHaveLength(31);

    const dearest = async (where) => {
      const fields = `buses(${where}, orderBy: PRICE, descending: true, first: 1) { price live }`;
      return (await viewer.read('run', id, `result { ... on LeaderResult { clearing { ${fields} } } }`)).result.clearing
        .buses;
    };
    expect(await dearest('where: []')).toMatchObject([{ live: false }]);
    const { highestPrice } = await viewer.read('run', id, 'highestPrice');
    expect(await dearest('where: { field: LIVE, equals: true }')).toEqual([{ price: highestPrice, live: true }]);

    const derated = await editor.do('commit', commitInput(setGenerator('G8', { maxOutput: 5 })));
    const { id: secondId } = await editor.do('startLeaderRun', { versionId: derated.id, firm: 'A' });
    const second = await viewer.finished(secondId, 'profit');
    const { branch } = await viewer.read(
      'scenario',
      scenarioId,
      'branch { versions { nodes { latestRun(filter: { firm: "A" }) { isOutdated profit(firm: "A") } } } }',
    );
    expect(branch.versions.nodes.map(({ latestRun }) => latestRun)).toEqual([
      { isOutdated: false, profit: second.profit },
      { isOutdated: true, profit: run.profit },
    ]);
    const comparison = await viewer.get(`{ compareRuns(firstRunId: "${id}", secondRunId: "${secondId}") {
      inputs { changes } outputs(ids: ["G8"]) { first second } profits(ids: ["A"]) { change } } }`);
    expect(comparison).toEqual({
      inputs: { changes: setGenerator('G8', { maxOutput: 5 }) },
      outputs: [{ first: expect.closeTo(10.01, 2), second: expect.closeTo(5, 2) }],
      profits: [{ change: second.profit - run.profit }],
    });
  });

  test('every field of every kind of result can be read', async () => {
    worker = await platform.work();
    const { editor, teamId, commitInput, versionId: paper } = await platform.team();
    const duopoly = await editor.do('createScenario', { teamId, exampleId: 'duopoly' }, 'branch { head { id } }');
    const versionId = duopoly.branch.head.id;
    const short = await editor.do(
      'commit',
      commitInput({ demands: { upsert: [{ id: 'Huge', bus: '2', quantity: 1e6 }] } }),
    );
    const starts = [
      ['startClearingRun', { versionId }, 'optimal'],
      ['startClearingRun', { versionId: short.id }, 'infeasible'],
      ['startLeaderRun', { versionId: short.id, firm: 'A' }, 'infeasible'],
      [
        'startLeaderRun',
        { versionId: paper, firm: 'A', method: 'INTERIOR_POINT', starts: 1, curveGeneratorId: 'G8' },
        'local',
      ],
      ['startNashRun', { versionId }, 'equilibrium'],
      ['startStudyRun', { versionId, run: { kind: 'LEADER' }, parameter: 'LEADER' }, 'complete'],
      ['startStudyRun', { ...demandStudy(versionId, [1, 0.5]), parameter: 'LOAD_PROFILE' }, 'complete'],
    ];
    for (const [name, input, status] of starts) {
      const { id } = await editor.do(name, input);
      const { result } = await editor.finished(
        id,
        `result { ${everyField('RunResult')} } progressHistory { ${everyField('RunProgress')} }`,
      );
      expect(result.status).toBe(status);
    }
  });

  test('an identical run is reused, unless it is repeated or was cut short', async () => {
    worker = await platform.work();
    const { editor, versionId } = await platform.team();
    const leader = (more) =>
      editor.do('startLeaderRun', { versionId, firm: 'A', ...more }, 'id state reusedFrom { id }');
    const first = await leader({});
    const { profit } = await editor.finished(first.id, 'profit');
    const restored = await editor.do('restoreVersion', { versionId });
    expect(await leader({ versionId: restored.id, method: 'GLOBAL' })).toMatchObject({
      state: 'DONE',
      reusedFrom: { id: first.id },
    });

    const repeated = await editor.do('repeatRun', { runId: first.id });
    expect(await editor.finished(repeated.id, 'profit reusedFrom { id }')).toEqual({ profit, reusedFrom: null });
    const hurried = await leader({ timeLimit: 0 });
    expect(await editor.finished(hurried.id, 'status')).toEqual({ status: 'time_limit' });
    const again = await leader({ timeLimit: 0 });
    expect(again.reusedFrom).toBeNull();
    await editor.finished(again.id);
    expect((await editor.try('startLeaderRun', { versionId, firm: 'Z' })).message).toContain('Choose one of "A", "B"');
  });

  test('a run is reused only by the solver code that made it', async () => {
    worker = await platform.work();
    const { editor, versionId } = await platform.team();
    const { id } = await editor.do('startClearingRun', { versionId });
    await editor.finished(id);
    const patched = await startPlatform({ database: platform.database, store: { solverFingerprint: 'patched' } });
    onTestFinished(() => patched.stop());
    const start = (client) => client.do('startClearingRun', { versionId }, 'id reusedFrom { id }');
    expect((await start(editor)).reusedFrom).toEqual({ id });
    const afresh = await start(patched.client(editor.headers));
    expect(afresh.reusedFrom).toBeNull();
    await editor.finished(afresh.id);
  });

  test('a study is reused with its points, and the audit chain vouches for each of them', async () => {
    worker = await platform.work();
    const { editor, teamId, versionId } = await platform.team();
    const { id } = await editor.do('startStudyRun', demandStudy(versionId, [1, 2]));
    const { points } = await editor.finished(id, 'points { nodes { id } }');
    const again = await editor.do('startStudyRun', demandStudy(versionId, [1, 2]), 'state points { nodes { id } }');
    expect(again).toEqual({ state: 'DONE', points });

    const problem = async () =>
      (await editor.read('team', teamId, 'auditVerification { problem }')).auditVerification.problem;
    expect(await problem()).toBeNull();
    const swap = 'UPDATE "Run" SET "resultHash" = (SELECT "resultHash" FROM "Run" WHERE id = $2) WHERE id = $1';
    await platform.database.query(
      swap,
      points.nodes.map((point) => point.id),
    );
    expect(await problem()).toContain(points.nodes[0].id);
  });

  test('a failure gives its reason only if that was written for users, and one point does not spoil a study', async () => {
    const secret = new TypeError('secret internals');
    worker = await platform.work((task) => {
      if (task.request.kind === 'clearing') return solveForReal(task);
      throw task.request.firm === 'A' ? new RunFailure('It ran out of memory.') : secret;
    });
    const { editor, versionId } = await platform.team();
    const failureOf = async (firm) =>
      editor.finished((await editor.do('startLeaderRun', { versionId, firm })).id, 'state failure');
    expect(await failureOf('A')).toEqual({ state: 'FAILED', failure: 'It ran out of memory.' });
    expect((await failureOf('B')).failure).toContain('operator');
    expect(platform.faults.splice(0)).toEqual([secret]);

    const { id } = await editor.do('startStudyRun', demandStudy(versionId, [1, -1, 2]));
    const study = await editor.finished(
      id,
      'state status progress { done total } points { nodes { state point { value } } } result { ... on StudyResult { rows { status reason } } }',
    );
    expect(study).toMatchObject({ state: 'DONE', status: 'partial', progress: { done: 3, total: 3 } });
    expect(study.points.nodes.map(({ state, point }) => [point.value, state])).toEqual([
      [1, 'DONE'],
      [-1, 'FAILED'],
      [2, 'DONE'],
    ]);
    expect(study.result.rows).toMatchObject([
      { status: 'optimal' },
      { status: 'failed', reason: expect.stringContaining('Give 0 or more') },
      { status: 'optimal' },
    ]);
  });
});

describe('the queue', () => {
  test('progress is live, and cancelling stops the solver', async () => {
    const { solve, held, untilHeld } = holding(() => true);
    worker = await platform.work(solve);
    const { editor, viewer, teamId, versionId } = await platform.team();
    const { id: runId } = await editor.do('startLeaderRun', { versionId, firm: 'A' });
    await untilHeld();
    const updates = viewer.subscribe(
      `subscription { runUpdated(runId: "${runId}") { state progress { profit bound } } }`,
    );
    expect(await updates.next()).toEqual({ state: 'RUNNING', progress: null });
    for (let step = 1; step <= 1000; step++)
      held[0].onProgress({ kind: 'leader', profit: 30 + step / 300, bound: 0.1 + 0.2, nodes: step, seconds: step });
    expect((await updates.next()).progress).toEqual({ profit: 30 + 1000 / 300, bound: 0.1 + 0.2 });
    const { progressHistory } = await viewer.read('run', runId, 'progressHistory { nodes }');
    expect([progressHistory[0].nodes, progressHistory.length > 50 && progressHistory.length <= 120]).toEqual([1, true]);

    await editor.do('cancelRun', { runId });
    expect([(await updates.next()).state, await updates.next()]).toEqual(['CANCELLED', 'complete']);
    await expect.poll(() => held[0].signal.aborted, { timeout: 60_000 }).toBe(true);
    expect(await viewer.read('team', teamId, 'auditVerification { problem }')).toEqual({
      auditVerification: { problem: null },
    });
  });

  test('a search that is stopped keeps its best so far, and is not reused', async () => {
    const began = Promise.withResolvers();
    worker = await platform.work(async ({ scenario, request, enough }) => {
      began.resolve();
      if (!enough.aborted) await once(enough, 'abort');
      return solveRun(scenario, request, { shouldStop: () => true });
    });
    const { editor, viewer, teamId, versionId } = await platform.team();
    const start = () => editor.do('startLeaderRun', { versionId, firm: 'A' }, 'id reusedFrom { id }');
    const { id: runId } = await start();
    await began.promise;
    const stop = (client, id) => client.try('cancelRun', { runId: id, keepBest: true }, 'state');
    const queued = await start();
    expect((await stop(viewer, runId)).__typename).toBe('ForbiddenError');
    expect([(await stop(editor, queued.id)).state, (await stop(editor, runId)).state]).toEqual([
      'CANCELLED',
      'RUNNING',
    ]);
    expect(await editor.finished(runId, 'state status stopRequested profit')).toEqual({
      state: 'DONE',
      status: 'time_limit',
      stopRequested: true,
      profit: expect.any(Number),
    });
    await worker.stop();
    const again = await start();
    expect(again.reusedFrom).toBeNull();
    await editor.do('cancelRun', { runId: again.id });
    const audit = 'auditVerification { problem } auditEvents(filter: { actions: [RUN_STOPPED] }) { totalCount }';
    expect(await viewer.read('team', teamId, audit)).toEqual({
      auditVerification: { problem: null },
      auditEvents: { totalCount: 1 },
    });
  });

  test('a result that cannot be saved fails its run, which is solved once', async () => {
    const { editor, teamId, versionId } = await platform.team();
    const refuse = `CHECK ("teamId" <> '${teamId}') NOT VALID`;
    await platform.database.query(`ALTER TABLE "Blob" ADD CONSTRAINT "full" ${refuse}`);
    let solved = 0;
    worker = await platform.work((task) => (solved++, solveForReal(task)));
    const { id } = await editor.do('startClearingRun', { versionId });
    expect((await editor.finished(id, 'failure')).failure).toContain('could not be saved');
    expect([solved, platform.faults.splice(0).length]).toEqual([1, 1]);
  });

  test('a worker whose job the queue has passed on stops solving it', async () => {
    let attempts = 0;
    const { solve, held, untilHeld } = holding(() => ++attempts === 1);
    worker = await platform.work(solve);
    const { editor, versionId } = await platform.team();
    const { id } = await editor.do('startClearingRun', { versionId });
    await untilHeld();
    await platform.database.query(`UPDATE pgboss.job SET state = 'retry' WHERE data->>'runId' = $1`, [id]);
    expect([await editor.finished(id), held[0].signal.aborted, attempts]).toEqual([{ state: 'DONE' }, true, 2]);
  });

  test("an older release's settings of the queue are replaced", async () => {
    const limit = `SELECT retry_limit FROM pgboss.queue WHERE name = 'runs'`;
    await (await platform.work()).stop();
    const settled = await platform.database.query(limit);
    await platform.database.query('UPDATE pgboss.queue SET retry_limit = 77');
    worker = await platform.work();
    expect(await platform.database.query(limit)).toEqual(settled);
  });

  test('a study does not hold up a single run, and keeps its finished points when cancelled', async () => {
    let clearings = 0;
    const { solve, untilHeld } = holding(({ request }) => request.kind === 'clearing' && ++clearings > 1);
    worker = await platform.work(solve);
    const { admin, editor, versionId } = await platform.team();
    const { id: runId } = await admin.do('startStudyRun', demandStudy(versionId, [1, 2, 3]));
    await untilHeld();
    const single = await editor.do('startLeaderRun', { versionId, firm: 'A' });
    expect([await editor.finished(single.id), await stateOf(editor, runId)]).toEqual([{ state: 'DONE' }, 'RUNNING']);
    const { result } = await admin.do('cancelRun', { runId }, 'result { ... on StudyResult { rows { status } } }');
    expect(result.rows.map(({ status }) => status)).toEqual(['optimal', 'skipped', 'skipped']);
  });

  test('people take turns, and each may queue only so much', async () => {
    const { admin, editor, versionId } = await platform.team();
    const start = (client, seed) => client.try('startLeaderRun', { versionId, firm: 'A', seed }, 'id');
    const flood = await Promise.all([1, 2, 3, 4, 5, 6].map((seed) => start(admin, seed)));
    expect(flood.filter(({ __typename }) => __typename === 'LimitError')).toHaveLength(2);
    const overSocket = admin.subscribe(
      `mutation { startClearingRun(input: { versionId: "${versionId}" }) { __typename } }`,
    );
    expect(await overSocket.next()).toEqual({ __typename: 'LimitError' });
    expect((await editor.try('startStudyRun', demandStudy(versionId, Array(11).fill(1)))).message).toContain(
      'the limit is 10',
    );

    const latecomer = await start(editor, 7);
    const order = [];
    worker = await platform.work((task) => (order.push(task.runId), solveForReal(task)));
    for (const { id } of [latecomer, ...flood.filter(({ id }) => id)]) await editor.finished(id);
    expect(order.indexOf(latecomer.id)).toBe(1);
  });

  test('a stopping worker hands its run back, and the next ones rebuild a lost queue', async () => {
    const { solve, untilHeld } = holding(() => true);
    worker = await platform.work(solve);
    const { editor, versionId, scenarioId } = await platform.team();
    const { id } = await editor.do('startClearingRun', { versionId });
    await untilHeld();
    await worker.stop();
    expect(await stateOf(editor, id)).toBe('QUEUED');

    await platform.database.query('DELETE FROM pgboss.job');
    const [first, second] = await Promise.all([platform.work(), platform.work()]);
    expect(await editor.finished(id)).toEqual({ state: 'DONE' });
    await Promise.all([first.stop(), second.stop()]);
    expect(await platform.database.query('SELECT data FROM pgboss.job')).toEqual([{ data: { runId: id } }]);
    const { auditEvents } = await editor.read('scenario', scenarioId, 'auditEvents { nodes { action } }');
    expect(auditEvents.nodes.map(({ action }) => action)).toEqual(['RUN_FINISHED', 'RUN_STARTED', 'SCENARIO_CREATED']);
  });

  test('a point that two workers solve at once, as when one was wrongly given up for dead, ends once', async () => {
    const { editor, versionId } = await platform.team();
    const { id } = await editor.do('startStudyRun', demandStudy(versionId, [1, 2]));
    const { points } = await editor.read('run', id, 'points(first: 1) { nodes { id } }');
    const runId = points.nodes[0].id;
    const boss = await new PgBoss({
      connectionString: platform.database.url,
      schedule: false,
      supervise: false,
    }).start();
    await boss.send('study-points', { runId }, { priority: 1 });
    await boss.stop();

    const together = Promise.withResolvers();
    let arrivals = 0;
    worker = await platform.work(async (task) => {
      if (task.runId === runId && ++arrivals === 2) together.resolve();
      await together.promise;
      return solveForReal(task);
    }, 2);
    expect(await editor.finished(id, 'status progress { done }')).toEqual({
      status: 'complete',
      progress: { done: 2 },
    });
  });

  test('a run that every attempt has died over fails with a reason', async () => {
    const { editor, versionId } = await platform.team();
    const { id } = await editor.do('startClearingRun', { versionId });
    const doomed = await new PgBoss({
      connectionString: platform.database.url,
      schedule: false,
      supervise: false,
    }).start();
    for (let jobs = await doomed.fetch('runs'); jobs.length > 0; jobs = await doomed.fetch('runs'))
      await doomed.fail('runs', jobs[0].id);
    await doomed.stop();
    worker = await platform.work();
    expect(await editor.finished(id, 'state failure')).toEqual({
      state: 'FAILED',
      failure: expect.stringContaining('4 workers stopped'),
    });
  });
});
