import type { Basis } from './basis.ts';
import type { Program } from './program.ts';
import { TOLERANCE } from './tolerances.ts';
import { clamp } from './vectors.ts';

/** Reduced costs above this magnify the rounding of the data enough to matter, and are charged for it. */
const LARGE_MULTIPLIER = 1e3;

export function objectiveAt({ size, cost, hessian }: Program, { free, input, output }: Basis): number {
  let sum = 0;
  for (let variable = 0; variable < size; variable++) {
    const value = free[variable] ? output[variable] : input[variable];
    sum += (cost[variable] + 0.5 * hessian[variable] * value) * value;
  }
  return sum;
}

/**
 * A lower bound on the program from any point on its equations, optimal or not. Every other such point lies
 * Σ (reducedCost·move + hessian·move²/2) higher, and each term has its own least value within the variable's limits.
 * So the bound rests on one sweep alone, and on none of the pivots that led to the point.
 */
export function provenBound(program: Program, basis: Basis): number {
  const { size, lower, upper, hessian } = program;
  const { free, input, output } = basis;
  let bound = objectiveAt(program, basis);
  for (let variable = 0; variable < size; variable++) {
    const value = free[variable] ? output[variable] : input[variable];
    const reducedCost = free[variable] ? input[variable] : output[variable];
    const curvature = hessian[variable];
    const magnitude = Math.abs(reducedCost);
    let best = value;
    if (magnitude > TOLERANCE.feasibility)
      best = curvature > 0 ? value - reducedCost / curvature : -reducedCost * Infinity;
    const move = clamp(best, lower[variable], upper[variable]) - value;
    if (!Number.isFinite(move)) return -Infinity;
    bound += (reducedCost + 0.5 * curvature * move) * move;
    if (magnitude > LARGE_MULTIPLIER) bound -= TOLERANCE.overshoot * magnitude;
  }
  return Number.isNaN(bound) ? -Infinity : bound;
}

/**
 * Checks a Farkas certificate. The weights are the rates of the reduced costs along a ray, and give every point on the
 * equations the same total. If every point within the limits has a higher total, none of them is on the equations.
 */
export function provesInfeasible(
  { size, lower, upper }: Program,
  basis: Basis,
  weightOf: (variable: number) => number,
): boolean {
  let excess = 0;
  let largest = 0;
  for (let variable = 0; variable < size; variable++) {
    const weight = weightOf(variable);
    if (Math.abs(weight) <= TOLERANCE.pivot) continue;
    excess += weight * ((weight > 0 ? lower[variable] : upper[variable]) - basis.value(variable));
    largest = Math.max(largest, Math.abs(weight));
  }
  return excess > TOLERANCE.infeasibility * Math.max(1, 1e-3 * largest);
}
