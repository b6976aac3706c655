import type { LeaderMethod } from '@stackelgrid/model';
import { solveByAugmentedLagrangian } from './augmented-lagrangian.ts';
import { solveByInteriorPoint } from './interior-point.ts';
import { polynomialNlp, type PolynomialProgram, type Term } from './polynomial.ts';
import type { Iterate, NlpOptions, NlpResult } from './problem.ts';
import { solveBySqp } from './sqp.ts';
import { joined } from './vectors.ts';

/** One bound of a variable. Its slack is how far the variable is from it. */
export interface Side {
  variable: number;
  bound: 'lower' | 'upper';
}

/** A program in which, besides, one slack of each pair must be 0: `0 ≤ a ⊥ b ≥ 0`. */
export interface Mpcc extends PolynomialProgram {
  pairs: readonly (readonly [Side, Side])[];
}

export type LocalMethod = Exclude<LeaderMethod, 'global'>;

export interface MpccOptions extends NlpOptions {
  /** The first cost of breaking complementarity. A low one lets the method roam; a high one keeps it near. */
  weight: number;
}

/** A slack below this counts as 0. */
export const COMPLEMENTARITY_TOLERANCE = 1e-6;

const LARGEST_WEIGHT = 1e8;
const MOST_PASSES = 3;

export function slack(mpcc: Mpcc, { variable, bound }: Side, x: Float64Array): number {
  return Math.abs(x[variable] - mpcc[bound][variable]);
}

/** The largest `min(a, b)`. `units` gives the size of each variable's unit. */
export function complementarityResidual(mpcc: Mpcc, x: Float64Array, units?: readonly number[]): number {
  const size = (side: Side) => slack(mpcc, side, x) * (units?.[side.variable] ?? 1);
  return mpcc.pairs.reduce((most, [a, b]) => Math.max(most, Math.min(size(a), size(b))), 0);
}

/** The terms of `weight·aᵀb`. */
function productTerms(mpcc: Mpcc, weight: number): Term[] {
  return mpcc.pairs.flatMap(([a, b]): Term[] => {
    const signed = a.bound === b.bound ? weight : -weight;
    const [atA, atB] = [mpcc[a.bound][a.variable], mpcc[b.bound][b.variable]];
    return [
      [signed, a.variable, b.variable],
      [-signed * atB, a.variable],
      [-signed * atA, b.variable],
      [signed * atA * atB],
    ];
  });
}

/** The paper's nonlinear program: the pairs become the one constraint `aᵀb ≤ 0`, with a slack as the last variable. */
function solveAsConstrained(mpcc: Mpcc, start: Float64Array, method: LocalMethod, options: MpccOptions): NlpResult {
  const nlp = polynomialNlp({
    lower: [...mpcc.lower, 0],
    upper: [...mpcc.upper, Infinity],
    objective: mpcc.objective,
    residuals: [...mpcc.residuals, [...productTerms(mpcc, 1), [1, start.length]]],
  });
  let point: Iterate = { x: joined(start, [0]), multipliers: new Float64Array(mpcc.residuals.length + 1) };
  let [{ weight }, iterations] = [options, 0];
  for (let pass = 1; ; pass++) {
    const first = { x: point.x, multipliers: joined(point.multipliers.subarray(0, -1), [weight]) };
    const result =
      method === 'sqp'
        ? solveBySqp(nlp, first, { ...options, weight })
        : solveByAugmentedLagrangian(nlp, first, { ...options, penalty: weight / Math.max(1, mpcc.pairs.length) });
    iterations += result.iterations;
    // A tiny product can still hide two small slacks. A higher multiplier presses one of them to 0.
    const loose = complementarityResidual(mpcc, result.x) > COMPLEMENTARITY_TOLERANCE;
    if (result.status !== 'converged' || !loose || pass === MOST_PASSES) {
      return { ...result, iterations, x: result.x.subarray(0, -1), multipliers: result.multipliers.subarray(0, -1) };
    }
    [point, weight] = [result, 10 * Math.max(weight, result.multipliers[mpcc.residuals.length])];
  }
}

/** `aᵀb ≤ 0` leaves no interior, so it becomes a penalty whose weight rises until the product is driven to 0. */
function solveAsPenalised(mpcc: Mpcc, start: Float64Array, options: MpccOptions): NlpResult {
  let point: Iterate = { x: start, multipliers: new Float64Array(mpcc.residuals.length) };
  let [iterations, barrier] = [0, 1e-2];
  for (let { weight } = options; ; weight *= 10) {
    const nlp = polynomialNlp({ ...mpcc, objective: [...mpcc.objective, ...productTerms(mpcc, weight)] });
    const result = solveByInteriorPoint(nlp, point, { ...options, barrier });
    iterations += result.iterations;
    const complementary = complementarityResidual(mpcc, result.x) <= COMPLEMENTARITY_TOLERANCE;
    if (result.status === 'stopped' || (result.status === 'converged' && complementary))
      return { ...result, iterations };
    if (weight * 10 > LARGEST_WEIGHT) {
      return { ...result, iterations, status: result.status === 'converged' ? 'infeasible' : result.status };
    }
    if (result.status !== 'diverged') [point, barrier] = [result, 1e-4];
  }
}

export function solveMpcc(mpcc: Mpcc, start: Float64Array, method: LocalMethod, options: MpccOptions): NlpResult {
  if (method === 'interior-point') return solveAsPenalised(mpcc, start, options);
  return solveAsConstrained(mpcc, start, method, options);
}
