import { buildProgram, Layout } from '@stackelgrid/market';
import { expect, test } from 'vitest';
import { solveProgram } from '../interior/solve.ts';
import { buildMarket } from '../network/market.ts';
import { faultsOf } from '../testing/plain-horizon.ts';
import { randomHorizon } from '../testing/random-horizon.ts';
import { randomMarket } from '../testing/random-market.ts';
import { clearMarket } from './clear.ts';
import { FoldedClearing } from './folded-clearing.ts';
import { SparseClearing } from './sparse-clearing.ts';

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const noPoll = () => {};
const objectiveOf = ({ cost, slope }, levels) =>
  levels.reduce((sum, x, k) => sum + x * (cost[k] + (slope[k] * x) / 2), 0);

function expectSame(first, second, seed) {
  expect(second.status, `seed ${seed}`).toBe(first.status);
  if (first.status !== 'optimal') return;
  const figures = (result) => [result.hours, result.consumerSurplus, ...result.buses.map(({ price }) => price)];
  expect(figures(second), `seed ${seed}`).toEqual(figures(first).map((figure) => expect.closeTo(figure, 3)));
}

test('random markets agree with a plain formulation, in dispatch, prices and feasibility', () => {
  const seen = new Set();
  for (const seed of seeds(200)) {
    const scenario = randomHorizon(seed);
    const result = clearMarket(scenario);
    expect(faultsOf(scenario, result), `seed ${seed}`).toEqual([]);
    seen.add(result.status);
    for (const { kind } of result.constraints ?? []) seen.add(kind);
  }
  expect(seen).toEqual(new Set(['optimal', 'infeasible', 'line', 'interface', 'post-outage']));
});

test('the plain formulation tells a wrong dispatch, and a wrong price', () => {
  const scenario = randomHorizon(seeds(50).find((seed) => clearMarket(randomHorizon(seed)).timelines));
  for (const [list, field, fault] of [
    ['generators', 'output', /not feasible/],
    ['buses', 'price', /prices leave a gain/],
  ]) {
    const result = clearMarket(scenario);
    for (const element of result.timelines[0][list]) element[field][0] += 100;
    expect(faultsOf(scenario, result)).toEqual([expect.stringMatching(fault)]);
  }
});

test('the fast path and the sparse method give one hour the same cost and the same prices', () => {
  let open = 0;
  for (const seed of seeds(150)) {
    const scenario = randomMarket(seed, { buses: 10, generators: 6, demands: 4 });
    const fast = new FoldedClearing(buildMarket(scenario), noPoll).clear();
    const sparse = new SparseClearing(new Layout(scenario), noPoll).clear({ outcome: null, periods: [0, 1] });
    expect('reason' in sparse, `seed ${seed}`).toBe(!fast);
    if (!fast) continue;
    const [expected, found] = [fast, sparse].map(({ program, solution }) => objectiveOf(program, solution.levels));
    expect(found, `seed ${seed}`).toBeCloseTo(expected, 5);
    expect(sparse.openBalances, `seed ${seed}`).toEqual(expect.arrayContaining(fast.openBalances));
    open += Number(fast.openBalances.length > 0);
    // In choosing among open prices, only the sparse method counts a link's shadow price as congestion.
    const hasRoom = (bus) => sparse.openBalances.includes(bus) && sparse.program.layout.grid.links.length > 0;
    scenario.buses.forEach(
      (_, bus) =>
        hasRoom(bus) || expect(sparse.solution.duals[bus], `seed ${seed}`).toBeCloseTo(fast.solution.duals[bus], 5),
    );
  }
  expect(open).toBeGreaterThan(5);
});

test('the program in full, in angles and with every post-outage limit, has the optimum of the one that is solved', () => {
  for (const seed of seeds(120)) {
    const scenario = randomHorizon(seed);
    if (scenario.security !== 'n-1') continue;
    const layout = new Layout(scenario);
    const full = buildProgram(layout);
    const lazy = new SparseClearing(layout, noPoll).clear({ outcome: full.outcome, periods: [0, full.hours.length] });
    if ('reason' in lazy) continue;
    const { levels } = solveProgram(full, { scales: lazy.scales });
    expect(objectiveOf(full, levels), `seed ${seed}`).toBeCloseTo(objectiveOf(lazy.program, lazy.solution.levels), 4);
  }
});

test('one period of 2 hours equals two equal periods of 1 hour', () => {
  for (const seed of seeds(80)) {
    const random = randomHorizon(seed, { periods: 1 });
    // A start from given levels, and a standing loss, would make the two hours differ.
    const generators = random.generators.map(({ initialOutput: _, ...generator }) => generator);
    const storage = random.storage?.map(({ standingLoss: _, ...store }) => store);
    const long = { ...random, generators, storage, periods: [{ id: 'both', hours: 2 }] };
    const twice = (values) => [values[0], values[0]];
    const profiles = random.profiles?.map(({ id, values, outcomes }) => ({
      id,
      values: twice(values),
      ...(outcomes && { outcomes: { o1: twice(outcomes.o1) } }),
    }));
    expectSame(
      clearMarket(long),
      clearMarket({ ...long, profiles, periods: [{ id: 'first' }, { id: 'second' }] }),
      seed,
    );
  }
});

test('two identical outcomes equal one', () => {
  for (const seed of seeds(60)) {
    const { outcomes: _, profiles, ...random } = randomHorizon(seed);
    const certain = { ...random, profiles: profiles?.map(({ id, values }) => ({ id, values })) };
    const outcomes = [0.3, 0.7].map((probability, k) => ({ id: `o${k}`, probability }));
    const [one, two] = [clearMarket(certain), clearMarket({ ...certain, outcomes })];
    expectSame(one, two, seed);
    if (one.status === 'optimal') expect(two.cost).toBeCloseTo(one.cost, 6);
  }
});
