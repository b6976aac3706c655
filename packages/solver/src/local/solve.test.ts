import { strategicGenerators } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { clearMarket } from '../core.ts';
import { solveRun } from '../run.ts';
import { randomMarket } from '../testing/random-market.ts';
import { example, market, paid, seeds, stopAfter } from './testing/markets.ts';

const sizeOf = (profit) => Math.max(1, Math.abs(profit));

describe.each(['augmented-lagrangian', 'interior-point', 'sqp'])('%s', (method) => {
  const solve = (scenario, more = {}, hooks = {}) =>
    solveRun(scenario, { kind: 'leader', firm: 'A', method, ...more }, hooks);

  test("reaches the paper's profit, bid and outputs from one start", () => {
    const result = solve(example('paper30'), { starts: 1 });
    expect(result).toMatchObject({ status: 'local', method, bound: null, gap: null, nodes: null });
    expect(result.profit).toBeCloseTo(37.53, 2);
    expect(result.bids[0].bid).toBeCloseTo(35.83, 2);
    const outputs = [44.31, 10.09, 41.04, 10.01, 0, 0].map((output) => ({ output: expect.closeTo(output, 2) }));
    expect(result.clearing.generators).toMatchObject(outputs);
    expect(result.convergence.stronglyStationary).toBe(true);
    expect(result.convergence.iterations).toBeGreaterThan(0);
    expect(result.convergence.complementarityResidual).toBeLessThan(1e-4);
  });

  test.each([
    ['paper30', 'B', 827.859],
    ['paper30-two-way', 'A', 26.01],
  ])('reaches the optimum of %s for firm %s', (name, firm, profit) => {
    expect(solve(example(name), { firm, starts: 1 }).profit).toBeCloseTo(profit, 2);
  });

  test.each([
    ['pjm5-fixed', 52_028.6],
    ['withholding', 20_000],
  ])('moves off the tie at the optimum of %s', (name, optimum) => {
    const scenario = example(name);
    const { profit, bids, warnings } = solve(scenario);
    expect(Math.abs(profit / optimum - 1)).toBeLessThan(1e-4);
    expect(warnings).toEqual([]);
    for (const { generatorId, bid } of bids) {
      for (const nudge of [-1e-6, 1e-6]) {
        expect(paid(scenario, 'A', bids, { [generatorId]: bid + nudge }) / profit).toBeCloseTo(1, 6);
      }
    }
  });

  test('gives the same answer in other units of money and power', () => {
    // A's best reply to a rival at cost: p = 55 − q/2, so it sells 22.5 MW at 43.75 for 506.25 $/h.
    for (const [price, power] of [
      [1, 1],
      [1000, 1],
      [1, 1000],
      [0.001, 1000],
    ]) {
      const unit = { bus: '1', maxOutput: 100 * power, costIntercept: 10 * price, costSlope: price / power };
      const scenario = market({
        generators: [
          { ...unit, id: 'GA', firm: 'A' },
          { ...unit, id: 'GB', firm: 'B' },
        ],
        demands: [{ id: 'D', bus: '1', priceIntercept: 100 * price, priceSlope: price / power }],
      });
      expect(solve(scenario, { starts: 1 }).profit / (price * power)).toBeCloseTo(506.25, 4);
    }
  });

  test('repeats exactly with a seed, and reports each start', () => {
    const run = (seed) => solve(example('pjm5-fixed'), { starts: 5, seed });
    const [first, again] = [run(7), run(7)];
    expect(first.convergence.starts).toHaveLength(5);
    expect([again.bids, again.convergence]).toEqual([first.bids, first.convergence]);
    expect(run(8).convergence.starts).not.toEqual(first.convergence.starts);
  });

  test('claims no convergence when stopped or out of time, and still gives real bids', () => {
    const scenario = example('paper30');
    for (const result of [solve(scenario, {}, { shouldStop: stopAfter(4) }), solve(scenario, { timeLimit: 0 })]) {
      expect(result).toMatchObject({ status: 'time_limit', convergence: { stronglyStationary: false } });
      expect(result.profit).toBe(paid(scenario, 'A', result.bids));
    }
  });

  test('does not converge where prices have no limit', () => {
    // Demand takes all there is, so any price from the bid upwards clears the market.
    const generators = [{ id: 'G', bus: '1', firm: 'A', maxOutput: 50, costIntercept: 10, maxBid: 100 }];
    const result = solve(market({ generators, demands: [{ id: 'D', bus: '1', quantity: 50 }] }), { starts: 1 });
    expect(result).toMatchObject({ status: 'not_converged', convergence: { stronglyStationary: false } });
  });

  test('names the cause of an infeasible market', () => {
    expect(solve(example('infeasible'))).toMatchObject({
      status: 'infeasible',
      reason: expect.stringContaining('50 MW'),
    });
  });

  test('converges on a random network of over 100 buses', () => {
    const scenario = seeds(50)
      .map((seed) => randomMarket(seed, { buses: 130, generators: 30, demands: 90 }))
      .find((found) => found.buses.length > 100 && solveRun(found, { kind: 'clearing' }).status === 'optimal');
    expect(solve(scenario, { starts: 1 })).toMatchObject({
      status: 'local',
      convergence: { stronglyStationary: true },
    });
  });

  test('on random markets, is paid what it says, stays under the bound, and is stationary where it says so', () => {
    let [solved, best] = [0, 0];
    for (const seed of seeds(60)) {
      const scenario = randomMarket(seed);
      const global = solveRun(scenario, { kind: 'leader', firm: 'A' });
      if (global.status !== 'optimal') continue;
      const { status, profit, bids, clearing, convergence, warnings } = solve(scenario, { starts: 3 });
      expect(status, `seed ${seed}`).toBe('local');
      expect(profit, `seed ${seed}`).toBe(paid(scenario, 'A', bids));
      expect(profit, `seed ${seed}`).toBeLessThanOrEqual(global.bound + 1e-6 * sizeOf(profit));
      solved++;
      if (profit >= global.profit - 1e-3 * sizeOf(profit)) best++;
      if (!convergence.stronglyStationary || warnings.length > 0) continue;
      strategicGenerators(scenario, 'A').forEach(({ generator, minBid, maxBid }, index) => {
        for (const bid of [bids[index].bid - 0.05, bids[index].bid + 0.05].filter((b) => b >= minBid && b <= maxBid)) {
          const near = clearMarket(scenario, { bids: bids.with(index, { generatorId: generator.id, bid }) });
          // Stationarity says nothing of a bid that makes the dispatch jump.
          if (near.generators.some(({ output }, k) => Math.abs(output - clearing.generators[k].output) > 1)) continue;
          expect(near.firms[0].profit, `seed ${seed}`).toBeLessThanOrEqual(profit + 1e-4 * sizeOf(profit));
        }
      });
    }
    expect(solved).toBeGreaterThan(45);
    expect(best / solved).toBeGreaterThan(0.9);
  });
});
