import type { QuadraticProgram, Solution } from '@stackelgrid/market';
import { addScaled, clamp } from '@stackelgrid/market/algebra';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { NormalEquations } from './normal-equations.ts';

/** How hard each round pulls towards the point before it. What is left of the error shrinks by about as much. */
const PULLS = [1e-3, 1e-6, 1e-6, 1e-7, 1e-7, 1e-7];
/** An error that only rounding leaves. */
const EXACT = 1e-12;

export interface Finished extends Solution {
  /** The largest error in the KKT conditions, for the size of their terms. */
  error: number;
}

/**
 * Takes a point near the optimum exactly onto it: each level on its limit, or with a reduced cost of 0. It is the
 * proximal method of multipliers (Rockafellar, 1976), whose rounds are solved by Newton's method on the duals. Each
 * round stays near the last, so ties stay shared as the barrier left them.
 */
class Finisher {
  readonly levels: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  private readonly program: QuadraticProgram;
  private readonly equations: NormalEquations;
  /** Where each level would go without its limits, and how far that moves along the Newton step. */
  private readonly wanted: Float64Array;
  private readonly moves: Float64Array;
  private readonly weights: Float64Array;
  /** By row: how far the duals have gone in this round, and the Newton step. */
  private readonly shift: Float64Array;
  private readonly step: Float64Array;
  private readonly shortfall: Float64Array;

  constructor(equations: NormalEquations, start: Pick<Solution, 'levels' | 'duals'>) {
    this.equations = equations;
    this.program = equations.program;
    this.levels = start.levels.slice();
    this.duals = start.duals.slice();
    [this.reducedCosts, this.wanted, this.moves, this.weights] = [0, 1, 2, 3].map(
      () => new Float64Array(start.levels.length),
    );
    [this.shift, this.step, this.shortfall] = [0, 1, 2].map(() => new Float64Array(start.duals.length));
  }

  /** Updates the reduced costs, and returns the error. */
  measure(): number {
    const { levels, duals, reducedCosts, shortfall, step: rowSizes } = this;
    const { lower, upper, cost, slope, rightSide, starts, rows, coefficients } = this.program;
    shortfall.set(rightSide);
    rowSizes.fill(1);
    this.equations.poll?.();
    let error = 0;
    for (let column = 0; column < levels.length; column++) {
      const level = levels[column];
      let reduced = cost[column] + slope[column] * level;
      let size = 1 + Math.abs(reduced);
      for (let at = starts[column], end = starts[column + 1]; at < end; at++) {
        reduced -= coefficients[at] * duals[rows[at]];
        size += Math.abs(coefficients[at] * duals[rows[at]]);
        shortfall[rows[at]] -= coefficients[at] * level;
        rowSizes[rows[at]] += Math.abs(coefficients[at] * level);
      }
      reducedCosts[column] = reduced;
      if (level !== (reduced > 0 ? lower[column] : upper[column])) error = Math.max(error, Math.abs(reduced) / size);
    }
    for (let row = 0; row < duals.length; row++) error = Math.max(error, Math.abs(shortfall[row]) / rowSizes[row]);
    return error;
  }

  /** False if it did not end within `mostSteps`, and the point is as it was. */
  round(pull: number, mostSteps: number): boolean {
    const { levels, wanted, moves, shift, step, reducedCosts } = this;
    const { lower, upper, slope } = this.program;
    for (let column = 0; column < levels.length; column++) {
      wanted[column] = levels[column] - reducedCosts[column] / (slope[column] + pull);
    }
    shift.fill(0);
    for (let steps = 0, arrived = false; !arrived; steps++) {
      if (steps === mostSteps) return false;
      this.equations.poll?.();
      this.linearise(pull);
      if (!this.equations.factor(this.weights, pull)) return false;
      step.set(this.shortfall);
      this.equations.solve(step);
      const search = this.search(pull);
      addScaled(wanted, search.length, moves, wanted.length);
      addScaled(shift, search.length, step, shift.length);
      arrived = search.arrived;
    }
    for (let column = 0; column < levels.length; column++) {
      levels[column] = clamp(wanted[column], lower[column], upper[column]);
    }
    addScaled(this.duals, 1, shift, shift.length);
    return true;
  }

  private linearise(pull: number): void {
    const { wanted, weights, shortfall, shift } = this;
    const { lower, upper, slope, rightSide, starts, rows, coefficients } = this.program;
    for (let row = 0; row < shift.length; row++) shortfall[row] = rightSide[row] - pull * shift[row];
    for (let column = 0; column < wanted.length; column++) {
      const level = clamp(wanted[column], lower[column], upper[column]);
      weights[column] = level === wanted[column] ? 1 / (slope[column] + pull) : 0;
      for (let at = starts[column], end = starts[column + 1]; at < end; at++) {
        shortfall[rows[at]] -= coefficients[at] * level;
      }
    }
  }

  /** The best length of the Newton step. It has `arrived` if no level meets or leaves a limit on the way. */
  private search(pull: number): { length: number; arrived: boolean } {
    const { wanted, moves, weights, step, shortfall } = this;
    const { lower, upper, slope, starts, rows, coefficients } = this.program;
    let [descent, curvature] = [0, 0];
    for (let row = 0; row < step.length; row++) {
      descent += step[row] * shortfall[row];
      curvature += pull * step[row] ** 2;
    }
    const turning: number[] = [];
    for (let column = 0; column < wanted.length; column++) {
      let worth = 0;
      for (let at = starts[column], end = starts[column + 1]; at < end; at++)
        worth += coefficients[at] * step[rows[at]];
      const move = (moves[column] = worth / (slope[column] + pull));
      const before = clamp(wanted[column], lower[column], upper[column]);
      const change = clamp(wanted[column] + move, lower[column], upper[column]) - before;
      if (Math.abs(change - (weights[column] > 0 ? move : 0)) > EXACT * (1 + Math.abs(before))) turning.push(column);
      else if (weights[column] > 0) curvature += worth * move;
    }
    const overshoots = (length: number) => {
      let rise = length * curvature - descent;
      for (const column of turning) {
        const levelAt = (way: number) => clamp(wanted[column] + way * moves[column], lower[column], upper[column]);
        rise += moves[column] * (slope[column] + pull) * (levelAt(length) - levelAt(0));
      }
      return rise > 0;
    };
    if (turning.length === 0 || !overshoots(1)) return { length: 1, arrived: turning.length === 0 };
    let [short, long] = [0, 1];
    for (let halvings = 0; halvings < 60; halvings++) {
      if (overshoots((short + long) / 2)) long = (short + long) / 2;
      else short = (short + long) / 2;
    }
    return { length: long, arrived: false };
  }

  /** Levels that rounding left beside a limit go onto it, and figures that are only rounding become 0. */
  tidy(): void {
    const { levels, reducedCosts, duals } = this;
    const { lower, upper, cost } = this.program;
    for (let row = 0; row < duals.length; row++) if (Math.abs(duals[row]) < EXACT) duals[row] = 0;
    for (let column = 0; column < levels.length; column++) {
      const level = levels[column];
      const reduced = reducedCosts[column];
      const reach = 100 * EXACT * (1 + Math.abs(level));
      // A range may be so narrow that both limits are within reach, and the one that binds comes first.
      const pressed = reduced > 0 ? lower[column] : upper[column];
      const other = reduced > 0 ? upper[column] : lower[column];
      if (Math.abs(level - pressed) < reach) levels[column] = pressed;
      else if (Math.abs(level - other) < reach) levels[column] = other;
      else if (Math.abs(level) < EXACT) levels[column] = 0;
      const binds =
        levels[column] === pressed && Math.abs(reduced) >= TOLERANCE.feasibility * (1 + Math.abs(cost[column]));
      if (!binds) reducedCosts[column] = 0;
    }
  }
}

/** Gives up on a round that takes more than `mostSteps` Newton steps. */
export function finish(
  equations: NormalEquations,
  start: Pick<Solution, 'levels' | 'duals'>,
  mostSteps: number,
): Finished {
  const finisher = new Finisher(equations, start);
  finisher.measure();
  let error = Infinity;
  for (const pull of PULLS) {
    const before = error;
    if (!finisher.round(pull, mostSteps)) break;
    error = finisher.measure();
    if (!(error > EXACT) || (error < TOLERANCE.feasibility && error > before / 2)) break;
  }
  finisher.tidy();
  const { levels, reducedCosts, duals } = finisher;
  return { levels, reducedCosts, duals, error };
}
