import { describe, expect, test } from 'vitest';
import { resolveBids } from './bids.ts';

const step = (id, costIntercept, more) => ({ id, bus: '1', maxOutput: 10, costIntercept, ...more });
const generators = [
  step('Gas', 40),
  step('Gas.2', 50, { stepOf: 'Gas', bid: 55 }),
  step('Gas.3', 70, { stepOf: 'Gas' }),
  step('Gas.4', 90, { stepOf: 'Gas', inService: false }),
  // As a piecewise cost is imported.
  step('G1.1', 11, { name: 'G1' }),
  step('G1.2', 15, { name: 'G1', stepOf: 'G1.1' }),
  step('Wind', 0),
];

function resolved(given) {
  const bids = Object.entries(given).map(([generatorId, bid]) => ({ generatorId, bid }));
  return Object.fromEntries(resolveBids(generators, bids).map(({ generatorId, bid }) => [generatorId, bid]));
}

describe('--bid', () => {
  test('moves all the steps of a plant by as much as its first', () => {
    expect(resolved({ Gas: 45 })).toEqual({ Gas: 45, 'Gas.2': 60, 'Gas.3': 75 });
    expect(resolved({ G1: 20 })).toEqual({ 'G1.1': 20, 'G1.2': 24 });
  });

  test.each([{ Wind: -5 }, { 'Gas.2': 60 }, { Gas: 45, 'Gas.3': 99 }, { 'G1.1': 12 }])(
    'sets only the steps in %j',
    (given) => expect(resolved(given)).toEqual(given),
  );

  test.each([
    [{ 'Gas.4': 1 }, 'no generator "Gas.4" in service'],
    [{ Winds: 1 }, 'Did you mean "Wind"?'],
    [{ G1: 1, 'G1.1': 2 }, 'both set the same step'],
  ])('refuses %j', (given, message) => expect(() => resolved(given)).toThrow(message));
});
