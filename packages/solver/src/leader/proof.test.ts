import { clamp, seededRandom } from '@stackelgrid/market/algebra';
import { afterEach, expect, test, vi } from 'vitest';
import { clearMarket, MarketClearer } from '../clearing/clear.ts';
import { buildMarket } from '../network/market.ts';
import { bestProfitByEnumeration } from '../testing/enumeration.ts';
import { illScaled, rescaled, shuffled, withParallelLines } from '../testing/markets.ts';
import { randomMarket } from '../testing/random-market.ts';
import { Conflicts } from './conflicts.ts';
import { pathOf } from './decisions.ts';
import { Incumbent } from './incumbent.ts';
import { NodeSolver } from './node-solver.ts';
import { LeaderProblem } from './problem.ts';
import { solveLeaderGlobally } from './solve.ts';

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

function expectOptimum(result, optimum, seed) {
  if (optimum === Infinity || optimum === -Infinity)
    return expect(result.status, `seed ${seed}`).toBe(optimum > 0 ? 'unbounded' : 'infeasible');
  expect(result.status, `seed ${seed}`).toBeOneOf(['optimal', 'tie_dependent']);
  // The enumeration's tangents overstate a profit by up to 1e-4 $/h.
  expect(result.bound, `seed ${seed}`).toBeGreaterThan(optimum - 1e-4 - 1e-7 * size(optimum));
  expect(result.bound, `seed ${seed}`).toBeLessThan(optimum + GAP * size(optimum));
  if (result.status === 'optimal')
    expect(result.profit, `seed ${seed}`).toBeGreaterThan(optimum - 1e-4 - GAP * size(optimum));
}

test.each([
  ['tiny', seeds(0, 200), {}],
  ['small', seeds(200, 230), { buses: 5, generators: 6, demands: 3 }],
])('agrees with enumerating every active set, on %s markets', (_, chosen, sizes) => {
  for (const seed of chosen) {
    const scenario = randomMarket(seed, sizes);
    const optimum = bestProfitByEnumeration(scenario, 'A');
    expectOptimum(lead(scenario), optimum, seed);
    switchOffLocalSearch();
    expectOptimum(lead(scenario), optimum, seed);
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
    const clearer = new MarketClearer(buildMarket(scenario));
    const random = seededRandom(seed);
    const own = scenario.generators.filter(({ firm }) => firm === 'A');
    for (let sample = 0; sample < 30; sample++) {
      const spread = [300, 10, 0.1][sample % 3];
      const bids = result.bids.map(({ generatorId, bid }, k) => ({
        generatorId,
        bid: clamp(bid + spread * (random() - 0.5), own[k].minBid, own[k].maxBid),
      }));
      expect(clearer.clear(bids).firms[0].profit, `seed ${seed}`).toBeLessThan(
        result.bound + 1e-7 * size(result.bound),
      );
    }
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

test('every conflict that the search learns holds when solved by itself', () => {
  const add = vi.spyOn(Conflicts.prototype, 'add');
  let checked = 0;
  for (const seed of seeds(200, 350)) {
    const scenario = randomMarket(seed, MEDIUM);
    add.mockClear();
    const result = lead(scenario);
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
