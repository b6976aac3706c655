import { afterEach, describe, expect, test, vi } from 'vitest';
import { clearMarket } from '../clearing/clear.ts';
import { searchHelpers } from '../threads/index.ts';
import { example, market } from '../testing/markets.ts';
import { syntheticNetwork } from '../testing/synthetic-network.ts';
import { Relaxation } from './relaxation.ts';
import { solveLeaderGlobally } from './solve.ts';

const lead = (scenario, options = {}) => solveLeaderGlobally(scenario, { firm: 'A', ...options });
const profitAt = (scenario, bids) => clearMarket(scenario, { bids }).firms[0].profit;

afterEach(() => vi.restoreAllMocks());

describe("the paper's market", () => {
  test('firm A: profit, bid, every output and every demand', () => {
    const { status, profit, bids, clearing } = lead(example('paper30'));
    expect([status, profit.toFixed(2)]).toEqual(['optimal', '37.53']);
    // G11 and G13 sell nothing whatever they bid, so they are left at their cost.
    expect(bids.map(({ generatorId, bid }) => `${generatorId} ${bid.toFixed(2)}`)).toEqual([
      'G8 35.83',
      'G11 30.00',
      'G13 30.00',
    ]);
    expect(clearing.generators.map(({ output }) => output.toFixed(2))).toEqual([
      '44.31',
      '10.09',
      '41.04',
      '10.01',
      '0.00',
      '0.00',
    ]);
    const served = clearing.demands
      .map(({ id, quantity }) => [id, quantity.toFixed(2)])
      .filter(([, quantity]) => quantity !== '0.00');
    expect(Object.fromEntries(served)).toEqual({ D2: '44.98', D3: '2.55', D4: '6.87', D5: '41.04', D8: '10.01' });
  });

  test.each([
    ['paper30', 'B', '827.859'],
    ['paper30-two-way', 'A', '26.010'],
  ])('%s, firm %s', (name, firm, expected) => {
    const { status, profit } = lead(example(name), { firm });
    expect([status, profit.toFixed(3)]).toEqual(['optimal', expected]);
  });
});

describe('ties', () => {
  test.each([
    ['pjm5-fixed', 52028.65],
    ['withholding', 20000],
  ])('the bids on %s are off the tie, so a slightly inexact clearing pays the same', (name, optimum) => {
    const scenario = example(name);
    const { status, profit, bound, bids } = lead(scenario);
    expect(status).toBe('optimal');
    expect(profit).toBeGreaterThan(optimum * (1 - 1e-4));
    expect(bound).toBeGreaterThan(optimum - 0.01);
    for (const { generatorId } of bids) {
      for (const error of [-1e-5, 1e-5]) {
        const moved = bids.map((entry) =>
          entry.generatorId === generatorId ? { ...entry, bid: entry.bid + error } : entry,
        );
        expect(profitAt(scenario, moved)).toBeCloseTo(profit, 1);
      }
    }
  });

  const duel = (own, rival, quantity) =>
    market({
      generators: [
        { id: 'Own', bus: '1', firm: 'A', maxOutput: 100, costIntercept: 10, maxBid: 90, ...own },
        { id: 'Rival', bus: '1', firm: 'B', maxOutput: 100, costIntercept: 30, ...rival },
      ],
      demands: [{ id: 'D', bus: '1', quantity }],
    });

  // It may bid no lower than its rival, so it earns 50 × (30 − 10) only if the operator prefers it.
  test('a tie that no bid escapes is reported as such', () => {
    const result = lead(duel({ minBid: 30 }, {}, 50));
    expect(result).toMatchObject({ status: 'tie_dependent', warnings: [expect.stringContaining('earn 0.00')] });
    expect(result.bound).toBeCloseTo(1000, 6);
  });

  // The firm's units differ in cost by a hair, yet the operator must still be made to prefer the cheaper one.
  test("a tie between the firm's own units is broken too", () => {
    const scenario = duel({}, { costSlope: 0.3 }, 50);
    scenario.generators.unshift({ ...scenario.generators[0], id: 'Twin', costIntercept: 10.2 });
    for (const ordered of [scenario, { ...scenario, generators: scenario.generators.toReversed() }]) {
      const { status, bids, profit } = lead(ordered);
      const bidOf = (id) => bids.find(({ generatorId }) => generatorId === id).bid;
      expect(status).toBe('optimal');
      expect(profit).toBeCloseTo(1000, 1);
      expect(bidOf('Twin') - bidOf('Own')).toBeGreaterThan(1e-6);
    }
  });

  test('units that cost next to nothing do not shrink the step off the tie', () => {
    const scenario = duel({}, {}, 50);
    for (const id of ['Wind1', 'Wind2', 'Wind3', 'Wind4', 'Wind5', 'Wind6', 'Wind7', 'Wind8']) {
      scenario.generators.push({ id, bus: '1', maxOutput: 5, costIntercept: 1e-4 });
    }
    const { status, bids } = lead(scenario);
    expect(status).toBe('optimal');
    expect(30 - bids[0].bid).toBeGreaterThan(1e-5);
  });

  test('demand that takes all capacity leaves the price without a limit', () => {
    expect(lead(duel({}, {}, 200))).toMatchObject({ status: 'unbounded', reason: expect.stringContaining('priceCap') });
  });
});

test('an infeasible market gives the reason', () => {
  expect(lead(example('infeasible'))).toMatchObject({
    status: 'infeasible',
    reason: expect.stringContaining('Feeder'),
  });
});

describe('a search with a real tree', () => {
  const scenario = syntheticNetwork(200, { elastic: false });
  const solved = lead(scenario);
  const figures = ({ status, bids, profit, bound, nodes }) => ({ status, bids, profit, bound, nodes });

  test('ends with a proof, and the same answer every time', () => {
    expect(solved.status).toBe('optimal');
    expect(solved.nodes).toBeGreaterThan(30);
    expect(solved.profit).toBe(profitAt(scenario, solved.bids));
    expect(figures(lead(scenario))).toEqual(figures(solved));
  });

  test.each([0, 3, 30, 100, 300])('stopped at check %i, it has real bids and a valid bound', (checks) => {
    const result = lead(scenario, { shouldStop: () => checks-- <= 0 });
    expect(result.status).toBe('time_limit');
    expect(result.profit).toBe(profitAt(scenario, result.bids));
    expect(result.bound ?? Infinity).toBeGreaterThanOrEqual(solved.profit);
  });

  test('reports a rising profit under a falling bound', () => {
    let clock = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (clock += 10));
    const reports = [];
    lead(scenario, { onProgress: (progress) => reports.push(progress) });
    expect(reports.length).toBeGreaterThan(10);
    expect(reports.at(-1).bound).toBeLessThan(reports.find(({ bound }) => bound !== null).bound);
    reports.slice(1).forEach(({ profit, bound, nodes }, before) => {
      expect(profit).toBeGreaterThanOrEqual(reports[before].profit);
      expect(bound ?? Infinity).toBeLessThanOrEqual((reports[before].bound ?? Infinity) + 1e-6);
      expect(bound ?? Infinity).toBeGreaterThanOrEqual(solved.profit);
      expect(nodes).toBeGreaterThanOrEqual(reports[before].nodes);
    });
  });

  /** Makes solves of the tree break down after a few pivots, where `fails` says so. */
  function breakSolves(fails) {
    const solve = Relaxation.prototype.solve;
    let count = 0;
    vi.spyOn(Relaxation.prototype, 'solve').mockImplementation(function (floor, pivots) {
      if (!this.program.omitsColumns || !fails(count++)) return solve.call(this, floor, pivots);
      solve.call(this, floor, 2);
      this.solver.bound = -Infinity;
      return 'failed';
    });
  }

  test('nodes that fail keep their bound', () => {
    breakSolves((count) => count % 11 >= 9);
    const result = lead(scenario);
    expect(result.bound).toBeGreaterThanOrEqual(solved.profit);
    expect(result.profit).toBeLessThanOrEqual(solved.bound);
  });

  test('a bound that real bids beat is void', () => {
    const bound = Relaxation.prototype.bound;
    vi.spyOn(Relaxation.prototype, 'bound').mockImplementation(function () {
      return bound.call(this) - 1e6;
    });
    expect(lead(scenario)).toMatchObject({
      status: 'time_limit',
      bound: null,
      warnings: [expect.stringContaining('void')],
    });
  });

  test('if every node fails, nothing is claimed', () => {
    breakSolves(() => true);
    expect(lead(example('pjm5-fixed'))).toMatchObject({
      status: 'time_limit',
      bound: null,
      warnings: [expect.stringContaining('numerically')],
    });
  });

  test('helper threads take part of the tree, and the proof agrees', () => {
    // The clock runs fast so that helpers start at once, and the search waits for each one's first letter.
    const now = performance.now.bind(performance);
    vi.spyOn(performance, 'now').mockImplementation(() => 1000 * now());
    const { count, start } = searchHelpers(3);
    const solvedByHelper = [];
    const watched = (task) => {
      const channel = start(task);
      let heard = false;
      const receive = (milliseconds) => {
        const letter = channel.receive(heard ? milliseconds : 60_000);
        heard = true;
        if (letter) solvedByHelper[task.seed] = letter.nodesSolved;
        return letter;
      };
      return { ...channel, receive };
    };
    const result = lead(scenario, { helpers: { count, start: watched } });
    expect(result.status).toBe('optimal');
    expect(solvedByHelper.filter((nodes) => nodes > 0)).toHaveLength(2);
    expect(result.bound).toBeGreaterThanOrEqual(solved.profit);
    expect(result.profit).toBeLessThanOrEqual(solved.bound);
  });
});

test('progress is reported before the first node is solved', () => {
  let clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (clock += 100));
  const reports = [];
  lead(syntheticNetwork(100, { elastic: true }), { onProgress: (progress) => reports.push(progress) });
  const early = reports.filter(({ nodes }) => nodes === 0);
  expect(early.length).toBeGreaterThan(2);
  for (const { profit, bound } of early) expect([typeof profit, bound]).toEqual(['number', null]);
});
