import type { Nlp } from './problem.ts';

/** A slope, times the barrier parameter, that keeps a variable with one bound from drifting off. */
const DAMPING = 1e-1;

/** The finite bounds of a problem, each as `sign·(x − at) ≥ 0`. */
export class Bounds {
  private readonly variable: number[] = [];
  private readonly sign: number[] = [];
  private readonly at: number[] = [];
  readonly damping: Float64Array;

  constructor({ lower, upper }: Nlp) {
    const damping: number[] = [];
    lower.forEach((low, i) => {
      for (const [at, sign] of [
        [low, 1],
        [upper[i], -1],
      ]) {
        if (!Number.isFinite(at) || low === upper[i]) continue;
        this.variable.push(i);
        this.sign.push(sign);
        this.at.push(at);
        damping.push(Number.isFinite(upper[i] - low) ? 0 : DAMPING);
      }
    });
    this.damping = Float64Array.from(damping);
  }

  distances(x: Float64Array): Float64Array {
    return this.damping.map((_, k) => this.sign[k] * (x[this.variable[k]] - this.at[k]));
  }

  rates(step: Float64Array): Float64Array {
    return this.damping.map((_, k) => this.sign[k] * step[this.variable[k]]);
  }

  /** `slope` less each bound's push on its variable. */
  pushed(slope: Float64Array, push: (bound: number) => number): Float64Array {
    const total = slope.slice();
    this.variable.forEach((i, k) => (total[i] -= this.sign[k] * push(k)));
    return total;
  }

  gathered(size: number, value: (bound: number) => number): Float64Array {
    const total = new Float64Array(size);
    this.variable.forEach((i, k) => (total[i] += value(k)));
    return total;
  }
}
