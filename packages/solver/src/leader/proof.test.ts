import { afterEach, expect, test, vi } from 'vitest';
import { clearMarket } from '../clearing/clear.ts';
import { bestProfitByEnumeration } from '../testing/enumeration.ts';
import { illScaled, rescaled, shuffled, withParallelLines } from '../testing/markets.ts';
import { randomMarket } from '../testing/random-market.ts';
import { Conflicts } from './conflicts.ts';
import { pathOf } from './decisions.ts';
import { Incumbent } from './incumbent.ts';
import { NodeSolver } from './node-solver.ts';
import { LeaderProblem } from './problem.ts';
import { solveLeaderGlobally } from './solve.ts';
import { faultAtSampledBids, faultBesideOptimum, faultInBids } from './testing/faults.ts';
import { flattened, spreadOut, withPatience, withSteps } from './testing/variants.ts';

const GAP = 1e-4;
const MEDIUM = { buses: 30, generators: 15, demands: 15 };
const lead = (scenario) => solveLeaderGlobally(scenario, { firm: 'A', gap: GAP });
const size = (profit) => Math.max(1, Math.abs(profit));
const seeds = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

afterEach(() => vi.restoreAllMocks());

/** Without the local search, the optimum must be found at a leaf, so a wrongly closed node cannot go unnoticed. */
function switchOffLocalSearch() {
  vi.spyOn(Incumbent.prototype, 'climbFromOffers').mockImplementation(() => {});
  vi.spyOn(Incumbent.prototype, 'climbFrom').mockImplementation(Incumbent.prototype.settleOn);
}

const plain = (work) => work();
const eager = (work) => withPatience(0, work);

test.each([
  ['tiny', seeds(0, 200), (seed) => randomMarket(seed), plain],
  ['small', seeds(200, 230), (seed) => randomMarket(seed, { buses: 5, generators: 6, demands: 3 }), plain],
  ['stepped', seeds(0, 50), (seed) => withSteps(randomMarket(seed, { buses: 3, generators: 3 }), seed), plain],
  ['flat', seeds(300, 380), (seed) => flattened(randomMarket(seed)), eager],
])('agrees with enumerating every active set, on %s markets', (_, chosen, marketOf, run) => {
  for (const seed of chosen) {
    const scenario = marketOf(seed);
    const optimum = bestProfitByEnumeration(scenario, 'A');
    for (const prepare of [() => {}, switchOffLocalSearch]) {
      prepare();
      const result = run(() => lead(scenario));
      expect(faultBesideOptimum(result, optimum, GAP), `seed ${seed}`).toBeUndefined();
      expect(faultInBids(scenario, result.bids ?? []), `seed ${seed}`).toBeUndefined();
    }
    vi.restoreAllMocks();
  }
});

test.each([
  ['ordinary', (scenario) => scenario],
  ['ill-scaled', illScaled],
])('on %s markets, no sampled bids beat the bound, and the profit is that of a plain clearing', (_, change) => {
  let solved = 0;
  for (const seed of seeds(0, 80)) {
    const scenario = change(randomMarket(seed, MEDIUM), seed);
    const result = lead(scenario);
    if (result.reason) continue;
    solved++;
    expect(result.profit).toBe(clearMarket(scenario, { bids: result.bids }).firms[0].profit);
    expect(faultAtSampledBids(scenario, result, seed), `seed ${seed}`).toBeUndefined();
  }
  expect(solved).toBeGreaterThan(50);
});

test.each([
  ['prices × 1,000', (scenario) => rescaled(scenario, { price: 1000 }), 1000],
  ['MW × 1,000', (scenario) => rescaled(scenario, { power: 1000 }), 1000],
  ['the elements reordered', shuffled, 1],
  ['each line split in two', withParallelLines, 1],
  ['no local search', (scenario) => (switchOffLocalSearch(), scenario), 1],
])('the answer is the same with %s', (_, change, factor) => {
  for (const seed of seeds(100, 160)) {
    const scenario = randomMarket(seed, MEDIUM);
    const original = lead(scenario);
    const changed = lead(change(scenario, seed));
    vi.restoreAllMocks();
    expect(changed.status, `seed ${seed}`).toBe(original.status);
    if (original.reason) continue;
    for (const figure of original.status === 'optimal' ? ['profit', 'bound'] : ['bound']) {
      expect(Math.abs(changed[figure] / factor - original[figure]), `seed ${seed}`).toBeLessThan(
        GAP * size(original[figure]),
      );
    }
  }
});

test.each([
  ['general relaxation', (scenario) => scenario, plain],
  ['two clearings', flattened, eager],
])('every conflict that the search learns from the %s holds when solved by itself', (_, change, run) => {
  const add = vi.spyOn(Conflicts.prototype, 'add');
  let checked = 0;
  for (const seed of seeds(200, 350)) {
    const scenario = change(randomMarket(seed, MEDIUM));
    add.mockClear();
    const result = run(() => lead(scenario));
    if (result.reason) continue;
    const problem = new LeaderProblem(scenario, 'A');
    const { replay, best } = new Incumbent(problem, GAP);
    const nodeSolver = new NodeSolver(problem, replay.clear(best.offers));
    for (const [decisions] of add.mock.calls) {
      nodeSolver.solve(pathOf(decisions), -Infinity);
      expect(nodeSolver.relaxation.bound(), `seed ${seed}`).toBeLessThan(result.bound + 1e-7 * size(result.bound));
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(300);
});

test.each([
  ['a clearing breaks down on the way', spreadOut, [571, 1076, 2031]],
  ['nodes fail in the first units tried', spreadOut, [1119, 1332, 2610, 2991]],
  ['nearly every node fails', spreadOut, [109362]],
  ['prices lie far below most costs', spreadOut, [148, 1028, 4011]],
  ['rounding could keep a climb going for ever', illScaled, [561]],
])('markets are proved in which %s', (_, change, chosen) => {
  for (const seed of chosen) {
    const scenario = change(randomMarket(seed, MEDIUM), seed);
    const result = lead(scenario);
    expect(result.status, `seed ${seed}`).toBe('optimal');
    expect(faultAtSampledBids(scenario, result, seed), `seed ${seed}`).toBeUndefined();
  }
});

test('lines that are left out of a node could not raise its bound', () => {
  let compared = 0;
  for (const seed of seeds(0, 400)) {
    const problem = new LeaderProblem(randomMarket(seed, MEDIUM), 'A');
    const { replay, best } = new Incumbent(problem, GAP);
    const start = replay.clear(best.offers);
    if (!start) continue;
    const [lazy, full] = [0, 1].map(() => new NodeSolver(problem, start));
    for (let branch = 0; branch < problem.market.grid.branchCount; branch++) full.relaxation.program.watch(branch);
    if (full.solve(undefined, -Infinity) !== 'optimal') continue;
    const bound = full.relaxation.bound();
    // Were a needed line missed, the solve would reach this floor.
    expect(lazy.solve(undefined, bound - 1e-6 * size(bound)), `seed ${seed}`).toBe('optimal');
    expect(Math.abs(lazy.relaxation.bound() - bound), `seed ${seed}`).toBeLessThan(1e-6 * size(bound));
    compared++;
  }
  expect(compared).toBeGreaterThan(250);
});
