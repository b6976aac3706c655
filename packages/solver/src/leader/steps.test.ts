import { LEADER_METHODS } from '@stackelgrid/model';
import { expect, test } from 'vitest';
import { solveRun } from '../run.ts';
import { market } from '../testing/markets.ts';
import { randomMarket } from '../testing/random-market.ts';
import { faultInBids } from './testing/faults.ts';
import { withSteps } from './testing/variants.ts';

const step = { bus: '1', firm: 'A', maxOutput: 100, costSlope: 1, maxBid: 100 };
// Alone, the cheap second step would sell 30 MW for 1,350 $/h. It may not bid below the dear first one, so it can sell
// only as much as that: q each earns 120·q − 5·q², at most 720 $/h, for 12 MW at a price of 76 and bids of 64.
const stepped = (more = {}) =>
  market({
    generators: [
      { ...step, id: 'G', costIntercept: 70 },
      { ...step, id: 'G2', stepOf: 'G', costIntercept: 10, ...more },
    ],
    demands: [{ id: 'D', bus: '1', priceIntercept: 100, priceSlope: 1 }],
  });

test.each(LEADER_METHODS)('%s keeps the bids in order where falling ones would pay more', (method) => {
  const result = solveRun(stepped(), { kind: 'leader', firm: 'A', method, curveGeneratorId: 'G2' });
  expect(result.profit).toBeCloseTo(720, 1);
  const [first, second] = result.bids.map(({ bid }) => bid);
  expect(first).toBeCloseTo(64, 1);
  expect(second).toBeGreaterThanOrEqual(first);
  expect(result.bidRanges[0].high).toBeLessThanOrEqual(second);
  expect(result.profitCurve.points[0].bid).toBe(first);
});

test('bid limits that leave a plant no rising bids are refused', () => {
  const scenario = stepped({ maxBid: 20 });
  scenario.generators[0].minBid = 30;
  expect(() => solveRun(scenario, { kind: 'leader', firm: 'A' })).toThrow(/"G2" may bid no higher than 20.*never fall/);
});

test('no round of a Nash search has bids that fall', () => {
  let rounds = 0;
  for (let seed = 0; seed < 30; seed++) {
    const scenario = withSteps(randomMarket(seed, { buses: 2, generators: 3 }), seed);
    for (const { bids } of solveRun(scenario, { kind: 'nash' }).rounds ?? []) {
      expect(faultInBids(scenario, bids), `seed ${seed}`).toBeUndefined();
      rounds++;
    }
  }
  expect(rounds).toBeGreaterThan(20);
});

test('concentration counts the steps of an unowned plant together', () => {
  const fringe = { bus: '1', maxOutput: 50, costIntercept: 30 };
  const scenario = stepped();
  scenario.generators.push({ ...fringe, id: 'F' }, { ...fringe, id: 'F2', stepOf: 'F' });
  const { hhiByCapacity } = solveRun(scenario, { kind: 'leader', firm: 'A' }).marketPower;
  expect(hhiByCapacity).toBeCloseTo((200 / 3) ** 2 + (100 / 3) ** 2, 6);
});
