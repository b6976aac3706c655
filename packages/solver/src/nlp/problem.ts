import { clamp } from '@stackelgrid/market/algebra';
import { largest } from './vectors.ts';

/** Where a sparse matrix has entries. Entries at one place add up. */
export interface Pattern {
  rows: readonly number[];
  columns: readonly number[];
}

export interface Values {
  objective: number;
  residuals: Float64Array;
}

export interface Derivatives {
  gradient: Float64Array;
  /** In the order of `jacobianPattern`. */
  jacobian: Float64Array;
}

/**
 * Minimise `objective(x)` subject to `residuals(x) = 0` and `lower ≤ x ≤ upper`. An inequality is a residual with a
 * slack variable. The methods expect variables and derivatives of about unit size.
 */
export interface Nlp {
  lower: Float64Array;
  upper: Float64Array;
  /** For each residual, whether it is linear. */
  linear: readonly boolean[];
  jacobianPattern: Pattern;
  /** One triangle: an entry off the diagonal stands for its mirror image too. */
  hessianPattern: Pattern;
  values(x: Float64Array): Values;
  derivatives(x: Float64Array): Derivatives;
  /** Of the Lagrangian `objective + multipliersᵀ·residuals`, in the order of `hessianPattern`. */
  hessian(x: Float64Array, multipliers: Float64Array): Float64Array;
}

export interface Iterate {
  x: Float64Array;
  multipliers: Float64Array;
}

export interface NlpResult extends Iterate {
  status: 'converged' | 'infeasible' | 'diverged' | 'stalled' | 'stopped';
  iterations: number;
}

export interface NlpOptions {
  shouldStop?: () => boolean;
}

/** A point has converged when `optimalityError` and every residual are below this. */
export const TOLERANCE = 1e-8;

/** A variable this large is taken to be running away. */
export const DIVERGED = 1e7;

/** `gradient + Jᵀ·multipliers`. */
export function lagrangianGradient(nlp: Nlp, { gradient, jacobian }: Derivatives, multipliers: Float64Array) {
  const { rows, columns } = nlp.jacobianPattern;
  const total = gradient.slice();
  for (let k = 0; k < rows.length; k++) total[columns[k]] += jacobian[k] * multipliers[rows[k]];
  return total;
}

/** `J·step`. */
export function residualChange(nlp: Nlp, jacobian: Float64Array, step: Float64Array): Float64Array {
  const { rows, columns } = nlp.jacobianPattern;
  const change = new Float64Array(nlp.linear.length);
  for (let k = 0; k < rows.length; k++) change[rows[k]] += jacobian[k] * step[columns[k]];
  return change;
}

export function withinBounds(
  { lower, upper }: Record<'lower' | 'upper', ArrayLike<number>>,
  x: Float64Array,
): Float64Array {
  return x.map((value, i) => clamp(value, lower[i], upper[i]));
}

/** How far a step down the Lagrangian's gradient moves within the bounds, relative to the multipliers' size. */
export function optimalityError(nlp: Nlp, derivatives: Derivatives, { x, multipliers }: Iterate): number {
  const slope = lagrangianGradient(nlp, derivatives, multipliers);
  const size = Math.max(1, largest(multipliers));
  const moved = withinBounds(
    nlp,
    x.map((value, i) => value - slope[i] / size),
  );
  return largest(moved.map((value, i) => value - x[i]));
}

/** `objective + Σ (multiplier·residual + residual² / (2·softness))`, the merit function of all three methods. */
export function augmentedValue({ objective, residuals }: Values, multipliers: Float64Array, softness: Float64Array) {
  return residuals.reduce(
    (sum, residual, i) => sum + residual * (multipliers[i] + residual / (2 * softness[i])),
    objective,
  );
}

/** The multipliers at which the Lagrangian has the gradient of `augmentedValue`. */
export function shiftedMultipliers(residuals: Float64Array, multipliers: Float64Array, softness: Float64Array) {
  return multipliers.map((multiplier, i) => multiplier + residuals[i] / softness[i]);
}

/** Changes of a merit function below this cannot be told from rounding. */
export function meritRounding(merit: number, { x, multipliers }: Iterate): number {
  return 1e-13 * (1 + Math.abs(merit) + largest(multipliers) * (1 + largest(x)));
}
