import { expect, test } from 'vitest';
import { provenBound, provesInfeasible } from './certificates.ts';

/** Two variables in [0, 1] without cost, both free, at the given values. */
function pointAt(values, residual = 0) {
  const zeros = new Float64Array(2);
  const program = { size: 2, lower: zeros, upper: Float64Array.of(1, 1), cost: zeros, hessian: zeros };
  const basis = { free: [1, 1], input: zeros, output: values, value: (variable) => values[variable], residual };
  return [program, basis];
}
const equalWeights = () => 1;

test('a sum that is out of reach proves infeasibility', () => {
  expect(provesInfeasible(...pointAt([1, -1.5]), equalWeights)).toBe(true);
  expect(provesInfeasible(...pointAt([1, -0.5]), equalWeights)).toBe(false);
});

test('it proves nothing if it could be the rounding of huge values, or the error of the direction', () => {
  expect(provesInfeasible(...pointAt([1e15, -1e15 - 0.5]), equalWeights)).toBe(false);
  expect(provesInfeasible(...pointAt([1, -1.5], 1e-3), equalWeights)).toBe(false);
});

test('a bound from huge values is lowered by their rounding', () => {
  expect(provenBound(...pointAt([0.5, 0.5]))).toBeCloseTo(0, 12);
  expect(provenBound(...pointAt([1e18, -1e18]))).toBeLessThan(-100);
});
