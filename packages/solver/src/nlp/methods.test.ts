import { describe, expect, test } from 'vitest';
import { solveByAugmentedLagrangian } from './augmented-lagrangian.ts';
import { solveByInteriorPoint } from './interior-point.ts';
import { polynomialNlp } from './polynomial.ts';
import { solveBySqp } from './sqp.ts';
import { TEXTBOOK_PROBLEMS } from './testing/textbook.ts';

describe.each([
  ['augmented Lagrangian', solveByAugmentedLagrangian],
  ['interior point', solveByInteriorPoint],
  ['SQP', solveBySqp],
])('%s', (_, method) => {
  function solve(problem, options) {
    const nlp = polynomialNlp(problem);
    const start = { x: Float64Array.from(problem.start), multipliers: new Float64Array(problem.residuals.length) };
    const result = method(nlp, start, options);
    return { ...result, objective: nlp.values(result.x).objective };
  }

  test.each(TEXTBOOK_PROBLEMS)('solves $name', (problem) => {
    const { status, objective, x } = solve(problem);
    expect(status).toBe('converged');
    expect(objective).toBeCloseTo(problem.optimum, 6);
    problem.at.forEach((value, i) => expect(x[i]).toBeCloseTo(value, 5));
  });

  test('claims nothing where no point is feasible', () => {
    const residuals = [[[1, 0, 0], [1]]];
    const { status } = solve({ lower: [-5], upper: [5], objective: [[1, 0]], residuals, start: [1] });
    expect(['infeasible', 'stalled']).toContain(status);
  });

  test('claims nothing where the objective has no floor', () => {
    const problem = { lower: [0], upper: [Infinity], objective: [[-1, 0]], residuals: [], start: [1] };
    expect(solve(problem).status).toBe('diverged');
  });

  test('stops when told to', () => {
    expect(solve(TEXTBOOK_PROBLEMS[0], { shouldStop: () => true })).toMatchObject({ status: 'stopped', iterations: 0 });
  });
});
