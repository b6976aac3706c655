import { clamp } from '@stackelgrid/market/algebra';
import type { Basis } from './basis.ts';
import type { Program } from './program.ts';
import { TOLERANCE } from './tolerances.ts';

/** A thousand times a typical figure. */
const LARGE = 1e3;
/** A larger multiplier could build a bound on the rounding of the data, so it is charged for that. */
const HUGE_MULTIPLIER = 1e5;
/** A sweep is exact to about this share of its figures. Every certificate is charged for that. */
const ROUNDING = 1e-14;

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
  const { size, lower, upper, cost, hessian } = program;
  const { free, input, output } = basis;
  let bound = 0;
  let turnover = 0;
  for (let variable = 0; variable < size; variable++) {
    const value = free[variable] ? output[variable] : input[variable];
    const reducedCost = free[variable] ? input[variable] : output[variable];
    const curvature = hessian[variable];
    const magnitude = Math.abs(reducedCost);
    bound += (cost[variable] + 0.5 * curvature * value) * value;
    turnover += (1 + Math.abs(value)) * (1 + Math.min(magnitude, Math.abs(reducedCost - cost[variable])));
    // Most variables are where their reduced cost wants them, and add nothing.
    if (magnitude <= HUGE_MULTIPLIER && value === (reducedCost > 0 ? lower[variable] : upper[variable])) continue;
    let best = value;
    if (magnitude > TOLERANCE.feasibility)
      best = curvature > 0 ? value - reducedCost / curvature : -reducedCost * Infinity;
    const move = clamp(best, lower[variable], upper[variable]) - value;
    if (!Number.isFinite(move)) return -Infinity;
    bound += (reducedCost + 0.5 * curvature * move) * move;
    // A costly variable that stays at 0 needs no multiplier to hold it there.
    const isPricedOut = value === 0 && move === 0 && cost[variable] > 0 && reducedCost > 0;
    const pressure = isPricedOut ? 0 : Math.min(magnitude, Math.abs(reducedCost - cost[variable]));
    const isPinned = lower[variable] === upper[variable] || move !== 0;
    if (isPinned && pressure > HUGE_MULTIPLIER) bound -= TOLERANCE.feasibility * (pressure - HUGE_MULTIPLIER);
  }
  bound -= ROUNDING * turnover;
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
  const weights = new Float64Array(size).map((_, variable) => weightOf(variable));
  const largest = weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 1);
  let excess = 0;
  let largestValue = LARGE;
  for (let variable = 0; variable < size; variable++) {
    largestValue = Math.max(largestValue, Math.abs(basis.value(variable)));
    const weight = weights[variable];
    if (weight === 0) continue;
    const term = weight * ((weight > 0 ? lower[variable] : upper[variable]) - basis.value(variable));
    // Rounding leaves tiny weights on variables without a limit. They are charged as if for a long move.
    const isNoise = Math.abs(weight) <= TOLERANCE.pivot * largest;
    excess += isNoise ? Math.max(term, -LARGE * Math.abs(weight)) : term;
  }
  excess -= (basis.residual + ROUNDING * largest) * largestValue;
  return excess > TOLERANCE.infeasibility * Math.max(1, largest / LARGE);
}
