import { expect, test } from 'vitest';
import { costedBids } from './wider-leader.ts';

test('a bid is set against the cost that is expected in its period, or over all hours', () => {
  const scenario = {
    generators: [{ id: 'G', maxOutput: 1, costIntercept: 10, costInterceptProfile: 'fuel' }],
    periods: [{ id: 'night', hours: 3 }, { id: 'peak' }],
    outcomes: [
      { id: 'mild', probability: 0.75 },
      { id: 'cold', probability: 0.25 },
    ],
    profiles: [{ id: 'fuel', values: [1, 2], outcomes: { cold: [1, 6] } }],
  };
  const bids = ['night', 'peak', undefined].map((period) => ({ generatorId: 'G', period, bid: 50 }));
  expect(costedBids(scenario, bids).map(({ cost }) => cost)).toEqual([10, 30, 15]);
});
