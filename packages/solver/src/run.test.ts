import { InputError } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { example } from './local/testing/markets.ts';
import { solveRun } from './run.ts';

const study = (name, request, hooks) => solveRun(example(name), { kind: 'study', ...request }, hooks);
const column = ({ rows }, field) => rows.map((row) => row[field]);
const near = (...values) => values.map((value) => expect.closeTo(value, 4));
const clearing = { kind: 'clearing' };
const leader = { kind: 'leader', firm: 'A' };

// In the duopoly each unit offers p − 10 MW, and consumers take 100 − p.
describe('a study', () => {
  test('scales what consumers take at any price', () => {
    // 2(p − 10) = k(100 − p).
    const result = study('duopoly', { run: clearing, parameter: 'demandScale', values: [0.5, 1, 2] });
    expect(result).toMatchObject({
      kind: 'study',
      status: 'complete',
      runKind: 'clearing',
      totals: null,
      warnings: [],
    });
    expect(column(result, 'meanPrice')).toEqual(near(28, 40, 55));
    expect(column(result, 'demand')).toEqual(near(36, 60, 90));
  });

  test("varies a unit's capacity", () => {
    // c + (p − 10) = 100 − p, until the unit is no longer full.
    const result = study('duopoly', {
      run: clearing,
      parameter: 'generatorCapacity',
      elementId: 'GA',
      values: [0, 10, 50],
    });
    expect(column(result, 'meanPrice')).toEqual(near(55, 50, 40));
  });

  test("varies a unit's cost", () => {
    // (p − c) + (p − 10) = 100 − p.
    const result = study('duopoly', { run: clearing, parameter: 'generatorCost', elementId: 'GA', values: [4, 25] });
    expect(column(result, 'meanPrice')).toEqual(near(38, 45));
  });

  test('varies the bid limit', () => {
    // A sells q = (110 − 2·bid)/3 for 45q − q², and would like to bid 21.25.
    const result = study('duopoly', { run: leader, parameter: 'bidLimit', values: [10, 17.5, 50] });
    expect(column(result, 'profit')).toEqual(near(450, 500, 506.25));
    expect(column(result, 'welfareLoss')[0]).toBeCloseTo(0, 6);
  });

  test("varies a line's limit, and a point that fails spoils no other", () => {
    // The town needs 100 MW over the one line.
    const result = study('infeasible', {
      run: clearing,
      parameter: 'lineLimit',
      elementId: 'Feeder',
      values: [80, -5, 100, 150],
    });
    expect(result).toMatchObject({ status: 'partial', warnings: [expect.stringContaining('2 of 4')] });
    expect(result.rows).toMatchObject([
      { status: 'infeasible', reason: expect.stringContaining('20 MW short'), cost: null },
      { status: 'failed', reason: expect.stringContaining('-5'), cost: null },
      { status: 'optimal', reason: null, cost: 2000 },
      { status: 'optimal', reason: null, cost: 2000 },
    ]);
  });

  test('adds up the hours of a load profile', () => {
    const result = study('duopoly', { run: clearing, parameter: 'loadProfile', values: [0.5, 1, 2, 0] });
    expect(column(result, 'label')).toEqual(['Hour 1', 'Hour 2', 'Hour 3', 'Hour 4']);
    expect(result.rows[3]).toMatchObject({ demand: 0, meanPrice: null });
    const [demand, consumerPayment] = near(36 + 60 + 90, 36 * 28 + 60 * 40 + 90 * 55);
    expect(result.totals).toMatchObject({ demand, consumerPayment, profit: null });
  });

  test('gives the range of only those prices that someone pays', () => {
    // The paper's one-way lines leave most buses without power, at prices of up to 137 $/MWh.
    const { rows } = study('paper30', { run: clearing, parameter: 'demandScale', values: [1, 0] });
    expect(rows).toMatchObject([
      { lowestPrice: expect.closeTo(19.27, 2), highestPrice: expect.closeTo(35.65, 2) },
      { lowestPrice: null, highestPrice: null },
    ]);
  });

  test('runs Nash games', () => {
    // Each firm earns (340/7 − 10)·180/7 − (180/7)²/2 = 32,400/49.
    const [row] = study('duopoly', { run: { kind: 'nash' }, parameter: 'demandScale', values: [1] }).rows;
    expect(row).toMatchObject({ status: 'equilibrium', profit: expect.closeTo((2 * 32_400) / 49, 2) });
  });

  test('makes each firm the leader in turn', () => {
    expect(study('paper30', { run: { kind: 'leader' }, parameter: 'leader' }).rows).toMatchObject([
      { label: 'A', status: 'optimal', profit: expect.closeTo(37.53, 2) },
      { label: 'B', status: 'optimal', profit: expect.closeTo(827.859, 2) },
    ]);
  });

  test('runs each method', () => {
    const result = study('duopoly', { run: leader, parameter: 'method' });
    expect(column(result, 'status')).toEqual(['optimal', 'local', 'local', 'local']);
    expect(column(result, 'profit')).toEqual(near(506.25, 506.25, 506.25, 506.25));
  });

  test('takes 1,000 points and no more', () => {
    const run = (count) => study('duopoly', { run: clearing, parameter: 'demandScale', values: Array(count).fill(1) });
    expect(run(1000).rows).toHaveLength(1000);
    expect(() => run(1001)).toThrow(InputError);
  });

  test('keeps the points that were done when it is stopped', () => {
    let done = 0;
    const hooks = { onProgress: (progress) => (done = progress.done), shouldStop: () => done === 1 };
    const result = study('duopoly', { run: clearing, parameter: 'loadProfile', values: [1, 1, 1, 1] }, hooks);
    expect(result).toMatchObject({ status: 'partial', totals: null });
    expect(column(result, 'status')).toEqual(['optimal', 'optimal', 'skipped', 'skipped']);
  });
});

test.each([clearing, leader, { ...leader, method: 'sqp' }, { kind: 'nash', timeLimit: 0 }, { kind: 'nash' }])(
  'the result of %j loses nothing as JSON, and leaves the scenario as it was',
  (request) => {
    const scenario = example('paper30');
    const result = solveRun(scenario, request);
    const lost = [];
    JSON.stringify(result, (key, value) => {
      if (value === undefined || (typeof value === 'number' && !Number.isFinite(value))) lost.push(key);
      return value;
    });
    expect(lost).toEqual([]);
    expect(scenario).toEqual(example('paper30'));
  },
);
