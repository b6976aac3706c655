import type { Nlp } from './problem.ts';
import type { ModelMinimum } from './quadratic-model.ts';
import { largest } from './vectors.ts';

/** The box around a point within which its quadratic model is believed. */
export class TrustRegion {
  private radius = 10;

  get collapsed(): boolean {
    return this.radius < 1e-13;
  }

  /** The bounds of a step from `x`. */
  box({ lower, upper }: Nlp, x: Float64Array): { lower: Float64Array; upper: Float64Array } {
    return {
      lower: x.map((value, i) => Math.max(lower[i] - value, -this.radius)),
      upper: x.map((value, i) => Math.min(upper[i] - value, this.radius)),
    };
  }

  /** Resizes the box after a step that achieved `agreement` of its promise, and says whether to take that step. */
  accepts({ step }: ModelMinimum, agreement: number): boolean {
    if (!(agreement >= 0.1)) this.radius = Math.min(this.radius, largest(step)) / 4;
    else if (agreement > 0.7) this.radius = Math.max(this.radius, 3 * largest(step));
    return agreement >= 0.01;
  }
}

/** The share of the model's decrease that the merit function made. It is 1 where both are lost in `rounding`. */
export function agreement(before: number, after: number, { decrease }: ModelMinimum, rounding: number): number {
  return (before - after + rounding) / (decrease + rounding);
}

/** `x + step`, exactly on each bound that the step reaches. */
export function stepped({ lower, upper }: Nlp, x: Float64Array, step: Float64Array): Float64Array {
  return x.map((value, i) => {
    if (step[i] <= lower[i] - value) return lower[i];
    return step[i] >= upper[i] - value ? upper[i] : value + step[i];
  });
}
