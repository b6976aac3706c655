import { describe, expect, test } from 'vitest';
import { complementarityResidual, solveMpcc } from './mpcc.ts';
import { isStronglyStationary } from './stationarity.ts';
import { square } from './testing/textbook.ts';

const atZero = (variable) => ({ variable, bound: 'lower' });
const pair = (a, b) => [atZero(a), atZero(b)];
const nonNegative = (size) => ({ lower: Array(size).fill(0), upper: Array(size).fill(Infinity) });

// The names are those of the MacMPEC collection.
const scholtes3 = {
  ...nonNegative(2),
  objective: [...square(0, 1, 0.5), ...square(1, 1, 0.5)],
  residuals: [],
  pairs: [pair(0, 1)],
};

// min (x − 1)² + y² with 0 ≤ y ⊥ y − x ≥ 0. On y = x the least is at x = 1/2.
const jr1 = {
  lower: [-Infinity, 0, 0],
  upper: [Infinity, Infinity, Infinity],
  objective: [...square(0, 1), ...square(1, 0)],
  residuals: [
    [
      [1, 1],
      [-1, 0],
      [-1, 2],
    ],
  ],
  pairs: [pair(1, 2)],
};

// min x + y − z with z ≤ 4x, z ≤ 4y and 0 ≤ x ⊥ y ≥ 0. The origin is optimal, but x = y = z/4 leads downhill from it
// once the pair is relaxed, so it is not strongly stationary.
const scholtes4 = {
  lower: [0, 0, -Infinity, 0, 0],
  upper: Array(5).fill(Infinity),
  objective: [
    [1, 0],
    [1, 1],
    [-1, 2],
  ],
  residuals: [
    [
      [-4, 0],
      [1, 2],
      [1, 3],
    ],
    [
      [-4, 1],
      [1, 2],
      [1, 4],
    ],
  ],
  pairs: [pair(0, 1)],
};

describe.each(['augmented-lagrangian', 'interior-point', 'sqp'])('%s', (method) => {
  const solve = (mpcc, start) => solveMpcc(mpcc, Float64Array.from(start), method, { weight: 0.1 });

  test('leaves the saddle between the two branches of scholtes3', () => {
    const result = solve(scholtes3, [0.3, 0.2]);
    expect(result.status).toBe('converged');
    expect(Math.max(...result.x)).toBeCloseTo(1, 6);
    expect(complementarityResidual(scholtes3, result.x)).toBeLessThan(1e-6);
    expect(isStronglyStationary(scholtes3, result)).toBe(true);
  });

  test('solves jr1', () => {
    const result = solve(jr1, [0, 0, 0]);
    expect(result.status).toBe('converged');
    expect(result.x[0]).toBeCloseTo(0.5, 6);
    expect(isStronglyStationary(jr1, result)).toBe(true);
  });

  test('nears the optimum of scholtes4, and does not call it strongly stationary', () => {
    const result = solve(scholtes4, [1, 0, 0, 4, 0]);
    expect(Math.max(...result.x)).toBeLessThan(1e-3);
    expect(isStronglyStationary(scholtes4, result)).toBe(false);
  });
});

test('a corner from which one slack can rise downhill is not strongly stationary', () => {
  const at = (...x) => ({ x: Float64Array.from(x), multipliers: new Float64Array() });
  expect(isStronglyStationary(scholtes3, at(0, 0))).toBe(false);
  expect(isStronglyStationary(scholtes3, at(0.5, 0))).toBe(false);
  expect(isStronglyStationary(scholtes3, at(1, 1))).toBe(false);
  expect(isStronglyStationary(scholtes3, at(1, 0))).toBe(true);
});

test('multipliers are looked for where the given ones prove nothing', () => {
  const useless = Float64Array.of(1000);
  expect(isStronglyStationary(jr1, { x: Float64Array.of(0.5, 0.5, 0), multipliers: useless })).toBe(true);
  expect(isStronglyStationary(jr1, { x: Float64Array.of(0.6, 0.6, 0), multipliers: useless })).toBe(false);
});
