import { expect, test } from 'vitest';
import { market } from '../testing/markets.ts';
import { Coupling } from './coupling.ts';
import { buildMarket } from './market.ts';
import { TwinLimits } from './twin-limits.ts';

const line = (id, from, to, maxFlow, reactance = 0.1) => ({ id, from, to, maxFlow, reactance });
const unit = (bus) => ({ id: `G${bus}`, bus, costIntercept: 10, maxOutput: 200 });

/** The limits that a twin implies, as the line's id and `+` or `-`. The hub is the reference node. */
function implied({ lines, generators, demands = [] }) {
  const spokes = ['x', 'y', 'z'].map((end) => line(end, 'hub', end, 500));
  const built = buildMarket(market({ lines: [...lines, ...spokes], generators, demands }));
  const twins = new TwinLimits(new Coupling(built));
  return lines.flatMap(({ id }, branch) =>
    ['+', '-'].filter((_, side) => twins.isImplied(branch, side)).map((sign) => id + sign),
  );
}

test('of parallel lines, the one that fills first stands for all, whichever way they point', () => {
  const lines = [line('a', '1', 'hub', 50), line('b', 'hub', '1', 30, 0.2), line('c', '1', 'hub', 50)];
  expect(implied({ lines, generators: [unit('1')] })).toEqual(['b+', 'b-', 'c+', 'c-']);
});

test('of lines in series, fixed demand between them decides which is tighter each way', () => {
  const lines = [line('a', '1', '2', 50), line('b', '2', 'hub', 50)];
  const demands = [{ id: 'D', bus: '2', quantity: 10 }];
  expect(implied({ lines, generators: [unit('1')], demands })).toEqual(['a-', 'b+']);
});

test('a unit between two lines, even a fixed one, has its own price, so both limits count', () => {
  const lines = [line('a', '1', '2', 50), line('b', '2', 'hub', 50)];
  expect(implied({ lines, generators: [unit('1'), { ...unit('2'), maxOutput: 5, minOutput: 5 }] })).toEqual([]);
});
