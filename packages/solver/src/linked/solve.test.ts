import { parseScenario } from '@stackelgrid/model';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { solveProgram } from '../interior/solve.ts';
import { solveLeaderGlobally } from '../leader/solve.ts';
import { solveRun } from '../run.ts';
import { example, market } from '../testing/markets.ts';
import { randomHorizon } from '../testing/random-horizon.ts';
import { randomMarket } from '../testing/random-market.ts';
import { brokenRules, paidFor, strategiesNear } from '../testing/sampled-strategies.ts';
import { convexFormOf, objectiveOf } from './convex-form.ts';
import { Forest } from './forest.ts';
import { LinkedProblem } from './problem.ts';
import { solveLinkedLeader } from './solve.ts';

/** Random markets, each with the optimum that SCIP proved for firm A in two formulations. */
const PROVED = readFileSync(new URL('../testing/data/small-markets.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const lead = (scenario, options) => solveRun(scenario, { kind: 'leader', firm: 'A', ...options });
const within = (profit, share = 1e-4) => share * Math.max(1, Math.abs(profit));

test('every small market is proved, at the optimum that SCIP found, and its bids are paid', () => {
  for (const { scenario, options, optimum } of PROVED) {
    const result = lead(parseScenario(scenario), options);
    expect(result.status, scenario.name).toBe('optimal');
    expect(Math.abs(result.profit - optimum), scenario.name).toBeLessThan(within(optimum));
    expect(result.bound, scenario.name).toBeGreaterThan(optimum - 1e-3);
    expect(paidFor(scenario, result, options), scenario.name).toBeCloseTo(result.profit, 4);
  }
});

test('the bound from a tree for each period holds, and is tighter than the relaxation', () => {
  let tightened = 0;
  for (const { scenario, options, optimum } of PROVED.filter(({ scenario }) => scenario.periods || scenario.outcomes)) {
    const problem = new LinkedProblem(parseScenario(scenario), { firm: 'A', ...options }, () => {});
    const form = convexFormOf(problem.model.mpcc, problem.units, new Float64Array());
    const root = solveProgram(form.program, { scales: { level: 1, cost: 1 } });
    if (!root) continue;
    const forest = new Forest(form, root, () => {});
    while (!forest.isSettled) forest.step();
    expect(forest.bound, scenario.name).toBeGreaterThan(optimum - 1e-3);
    tightened += Number(forest.bound < 0.99 * form.profitAt(objectiveOf(form.program, root.levels)));
  }
  expect(tightened).toBeGreaterThan(3);
});

test('on one hour it agrees with the search that is made for that', () => {
  let compared = 0;
  for (let seed = 1; seed < 40; seed++) {
    const scenario = randomMarket(seed);
    const expected = solveLeaderGlobally(scenario, { firm: 'A' });
    if (expected.status !== 'optimal') continue;
    // A contract of 0 MW changes nothing, but keeps the periods from being handed to that search.
    const contracts = [{ id: 'C', firm: 'A', kind: 'forward', quantity: 0, bus: 'N0', price: 0 }];
    const found = solveLinkedLeader({ ...scenario, contracts }, { firm: 'A' });
    expect(Math.abs(found.bound - expected.bound), `seed ${seed}`).toBeLessThan(2 * within(expected.bound));
    compared += Number(found.status === 'optimal');
  }
  expect(compared).toBeGreaterThan(25);
});

test('on random markets with every feature, the bids are allowed and paid, and no sampled ones beat the bound', () => {
  let proved = 0;
  for (let seed = 0; seed < 40; seed++) {
    const scenario = randomHorizon(seed, { periods: 3, buses: 4, generators: 4 });
    const options = {
      bids: seed % 5 === 1 ? 'constant' : 'per-period',
      strategy: ['bids', 'bids', 'capacity', 'both'][(seed >> 1) % 4],
    };
    const result = solveLinkedLeader(scenario, { firm: 'A', ...options });
    if ('reason' in result) continue;
    const { profit, bound, explanation, competitive } = result;
    expect(brokenRules(scenario, result, options), `seed ${seed}`).toEqual([]);
    expect(explanation.gain, `seed ${seed}`).toBeCloseTo(profit - competitive.firms[0].profit, 4);
    expect(explanation.priceEffect + explanation.volumeEffect + explanation.contracts).toBeCloseTo(explanation.gain, 4);
    if (result.status === 'optimal')
      expect(Math.abs(paidFor(scenario, result, options) - profit)).toBeLessThan(within(profit));
    proved += Number(result.status === 'optimal');
    for (const strategy of strategiesNear(scenario, result, options, 8, seed)) {
      expect(paidFor(scenario, strategy, options) ?? -Infinity, `seed ${seed}`).toBeLessThan(
        bound + within(bound, 1e-6),
      );
    }
  }
  expect(proved).toBeGreaterThan(30);
});

describe('a firm with a cost of 10 that faces the demand 100 − q', () => {
  const monopoly = (more) =>
    market({
      generators: [{ id: 'G', bus: '1', firm: 'A', maxOutput: 200, costIntercept: 10 }],
      demands: [{ id: 'D', bus: '1', priceIntercept: 100, priceSlope: 1 }],
      ...more,
    });
  const forward = (quantity) => ({
    contracts: [{ id: 'F', firm: 'A', kind: 'forward', quantity, bus: '1', price: 30 }],
  });
  const priceOf = (result) => result.clearing.buses[0].price;

  test.each([
    [0, 55],
    [40, 35],
    [90, 10],
  ])('with a forward on %d MW, sets the price at %d', (quantity, price) => {
    const result = lead(monopoly(forward(quantity)), { gap: 1e-8 });
    expect([result.status, priceOf(result)]).toEqual(['optimal', expect.closeTo(price, 2)]);
    expect(result.explanation.contracts).toBeCloseTo(-quantity * (price - 10), 0);
  });

  test('under a markup limit can only withhold', () => {
    const capped = monopoly({ maxMarkup: 0.5 });
    expect(lead(capped).profit).toBeCloseTo(5 * 85, 1);
    const { profit, bids, explanation } = lead(capped, { strategy: 'capacity', gap: 1e-8 });
    expect(profit).toBeCloseTo(45 * 45, 2);
    expect(bids).toEqual([{ generatorId: 'G', bid: 10, offered: expect.closeTo(45, 2) }]);
    expect(explanation.periods).toMatchObject([
      { period: null, markup: 0, withheld: expect.closeTo(45, 2), priceRise: expect.closeTo(45, 2) },
    ]);
  });

  const varying = (horizon) =>
    monopoly({
      demands: [{ id: 'D', bus: '1', priceIntercept: 100, priceSlope: 1, priceInterceptProfile: 'worth' }],
      ...horizon,
    });

  test('bids anew in each period, or once for all', () => {
    const day = varying({
      periods: [{ id: 'night' }, { id: 'day', hours: 3 }],
      profiles: [{ id: 'worth', values: [0.6, 1] }],
    });
    const bidsOf = (options) =>
      lead(day, { gap: 1e-8, ...options }).bids.map(({ period, bid }) => [period, Math.round(bid)]);
    expect(bidsOf()).toEqual([
      ['night', 35],
      ['day', 55],
    ]);
    expect(bidsOf({ bids: 'constant' })).toEqual([[undefined, 50]]);
  });

  test('bids before it knows the outcome, and is told the profit in each', () => {
    const outcomes = ['mild', 'cold'].map((id) => ({ id, probability: 0.5 }));
    const result = lead(varying({ outcomes, profiles: [{ id: 'worth', values: [0.6], outcomes: { cold: [1] } }] }), {
      gap: 1e-8,
    });
    expect(result.bids).toEqual([{ generatorId: 'G', bid: expect.closeTo(45, 2) }]);
    expect(result.explanation.outcomes.map(({ profit }) => Math.round(profit))).toEqual([35 * 15, 35 * 55]);
  });
});

test('a firm that can withhold from fixed demand without a price cap has no highest profit', () => {
  const scenario = market({
    generators: [{ id: 'G', bus: '1', firm: 'A', maxOutput: 200, costIntercept: 10 }],
    demands: [{ id: 'D', bus: '1', quantity: 50 }],
  });
  expect(lead(scenario, { strategy: 'capacity' })).toMatchObject({
    status: 'unbounded',
    reason: expect.stringContaining('Set a priceCap'),
  });
});

test('a stopped run keeps its best bids, claims no more, and says so plainly', () => {
  const day = example('day-with-storage');
  const firm = day.storage[0].firm;
  let reports = 0;
  const hooks = { onProgress: ({ profit }) => (reports += Number(profit !== null)), shouldStop: () => reports > 0 };
  const result = solveLinkedLeader(day, { firm, gap: 0, ...hooks });
  expect(result).toMatchObject({
    status: 'time_limit',
    warnings: [expect.stringContaining('not proved to be the best')],
  });
  expect(result.clearing.firms.find(({ id }) => id === firm).profit).toBe(result.profit);
  expect(result.bound ?? Infinity).toBeGreaterThan(result.profit);
});
