import type { QuadraticProgram } from '@stackelgrid/market';
import { clamp } from '@stackelgrid/market/algebra';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { NormalEquations } from './normal-equations.ts';

/** Each step is pulled a little towards the point before it, which keeps free columns and dependent rows harmless. */
const DUAL_PULL = 1e-8;
const LEVEL_PULL = 1e-7;
/** A column whose range is below `NARROW` cannot stray, and a harder pull would slow the choice between near ties. */
const NARROW_PULL = 1e-11;
const NARROW = 1e4;
/** The start lies in the middle of a column's range, but no further from its limits than this, or the largest right side. */
const START_ROOM = 10;
/** Rounding may put a level on its limit, which nothing can then be divided by. */
const LEAST_SLACK = 1e-30;
/** The gap at the start, in units of what a column typically costs over that room. */
const START_GAP = 10;
/** In the test of infeasibility, a column without a limit may go this many times as far as it has. */
const FAR = 1e3;
/** A pass over the columns polls once in a million. */
const POLL_MASK = 2 ** 20 - 1;
/** A step goes this share of the way to the nearest limit. */
const STRIDE = 0.995;

/**
 * Mehrotra's (1992) primal-dual interior-point method. Levels stay strictly within their limits, and `down` and `up`,
 * the multipliers of those limits, stay positive, while their products with the slacks fall together towards 0.
 */
export class Barrier {
  readonly levels: Float64Array;
  readonly duals: Float64Array;
  /** The mean product of a slack and its multiplier. */
  private gap = 0;
  /** The largest errors in the rows, and in the columns' optimality conditions. */
  private rowError = 0;
  private columnError = 0;
  /** The duals show that no levels can meet the rows, though rounding may deceive. */
  seemsInfeasible = false;
  private readonly program: QuadraticProgram;
  private readonly equations: NormalEquations;
  private readonly down: Float64Array;
  private readonly up: Float64Array;
  private readonly limitCount: number;
  /** `cost + slope·level − Aᵀ·duals`, to which the corrector adds its aims. */
  private readonly gradient: Float64Array;
  /** How far a level moves for one unit of gradient. */
  private readonly weights: Float64Array;
  private readonly levelStep: Float64Array;
  private readonly downStep: Float64Array;
  private readonly upStep: Float64Array;
  private readonly dualStep: Float64Array;
  /** `rightSide − A·levels`. */
  private readonly shortfall: Float64Array;
  private readonly isLinear: boolean;

  constructor(equations: NormalEquations) {
    const { lower, upper, slope, rightSide } = (this.program = equations.program);
    this.equations = equations;
    const byColumn = () => new Float64Array(lower.length);
    this.levels = byColumn();
    this.down = byColumn();
    this.up = byColumn();
    this.gradient = byColumn();
    this.weights = byColumn();
    this.levelStep = byColumn();
    this.downStep = byColumn();
    this.upStep = byColumn();
    this.duals = new Float64Array(rightSide.length);
    this.dualStep = new Float64Array(rightSide.length);
    this.shortfall = new Float64Array(rightSide.length);
    this.isLinear = !slope.some((entry) => entry > 0);
    let limits = 0;
    for (let column = 0; column < lower.length; column++) {
      limits += Number(lower[column] > -Infinity) + Number(upper[column] < Infinity);
    }
    this.limitCount = Math.max(1, limits);
    this.start();
    equations.poll?.();
    this.advance(0, 0);
  }

  /** One figure for how far the optimum is. The finish mends an error far more easily than it closes a gap. */
  get distance(): number {
    return Math.max(this.gap, this.rowError / 1e3, this.columnError / 1e3);
  }

  private start(): void {
    const { levels, down, up } = this;
    const { lower, upper, cost, slope, rightSide } = this.program;
    // A start far smaller than the solution sends the duals wild.
    const mostRoom = rightSide.reduce((most, side) => Math.max(most, Math.abs(side)), START_ROOM);
    let sum = 0;
    for (let column = 0; column < levels.length; column++) {
      const room = Math.min(mostRoom, (upper[column] - lower[column]) / 2);
      levels[column] = clamp(0, lower[column] + room, upper[column] - room);
      sum += room * Math.abs(cost[column] + slope[column] * levels[column]);
    }
    const gap = START_GAP * Math.max(1, sum / Math.max(1, levels.length));
    for (let column = 0; column < levels.length; column++) {
      const gradient = cost[column] + slope[column] * levels[column];
      if (lower[column] > -Infinity)
        down[column] = gap / Math.max(LEAST_SLACK, levels[column] - lower[column]) + Math.max(0, gradient);
      if (upper[column] < Infinity)
        up[column] = gap / Math.max(LEAST_SLACK, upper[column] - levels[column]) + Math.max(0, -gradient);
    }
  }

  /** One predictor and one corrector. False if the figures have run wild. */
  step(): boolean {
    const { equations, dualStep } = this;
    if (!equations.factor(this.weights, DUAL_PULL)) return false;
    equations.solve(dualStep);
    const predicted = this.predict();
    this.aim(this.gap * Math.min(1, (predicted / this.gap) ** 3 || 0));
    equations.solve(dualStep);
    const { primal, dual } = this.correct();
    if (this.isLinear) this.advance(primal, dual);
    else this.advance(Math.min(primal, dual), Math.min(primal, dual));
    return Number.isFinite(this.gap + this.rowError + this.columnError);
  }

  /** Takes the step, measures the new point, and leaves the predictor's right side in `dualStep`. */
  private advance(primal: number, dual: number): void {
    const { levels, duals, down, up, gradient, weights, levelStep, downStep, upStep, dualStep, shortfall } = this;
    const { lower, upper, cost, slope, rightSide, starts, rows, coefficients } = this.program;
    // No levels meet the rows if even the best for each column leaves `dualsᵀ·(rightSide − A·levels)` above 0.
    let [proof, proofSize] = [0, 0];
    for (let row = 0; row < duals.length; row++) {
      duals[row] += dual * dualStep[row];
      proof += duals[row] * rightSide[row];
      proofSize += Math.abs(duals[row]);
    }
    shortfall.set(rightSide);
    dualStep.fill(0);
    let [products, columnError] = [0, 0];
    for (let column = 0; column < levels.length; column++) {
      if ((column & POLL_MASK) === POLL_MASK) this.equations.poll?.();
      const level = (levels[column] += primal * levelStep[column]);
      const below = (down[column] += dual * downStep[column]);
      const above = (up[column] += dual * upStep[column]);
      const first = starts[column];
      const end = starts[column + 1];
      let worth = 0;
      for (let at = first; at < end; at++) worth += coefficients[at] * duals[rows[at]];
      const pull = (gradient[column] = cost[column] + slope[column] * level - worth);
      let stiffness = slope[column] + (upper[column] - lower[column] < NARROW ? NARROW_PULL : LEVEL_PULL);
      if (below > 0) {
        const slack = level - lower[column] + LEAST_SLACK;
        products += slack * below;
        stiffness += below / slack;
      }
      if (above > 0) {
        const slack = upper[column] - level + LEAST_SLACK;
        products += slack * above;
        stiffness += above / slack;
      }
      const error = Math.abs(pull - below + above);
      if (error > columnError) columnError = error;
      const best = worth > 0 ? upper[column] : lower[column];
      proof -= worth * (Number.isFinite(best) ? best : level + Math.sign(worth) * FAR * (1 + Math.abs(level)));
      const push = pull * (weights[column] = 1 / stiffness);
      for (let at = first; at < end; at++) {
        shortfall[rows[at]] -= coefficients[at] * level;
        dualStep[rows[at]] += coefficients[at] * push;
      }
    }
    let rowError = 0;
    for (let row = 0; row < duals.length; row++) {
      dualStep[row] += shortfall[row];
      if (Math.abs(shortfall[row]) > rowError) rowError = Math.abs(shortfall[row]);
    }
    this.gap = products / this.limitCount;
    this.rowError = rowError;
    this.columnError = columnError;
    this.seemsInfeasible = proof > TOLERANCE.infeasibility * proofSize;
  }

  /** The levels' step that follows from the duals' step. */
  private stepLevels(): void {
    const { gradient, weights, levelStep, dualStep } = this;
    const { starts, rows, coefficients } = this.program;
    for (let column = 0; column < levelStep.length; column++) {
      if ((column & POLL_MASK) === POLL_MASK) this.equations.poll?.();
      let worth = 0;
      for (let at = starts[column], end = starts[column + 1]; at < end; at++) {
        worth += coefficients[at] * dualStep[rows[at]];
      }
      levelStep[column] = weights[column] * (worth - gradient[column]);
    }
  }

  /** The Newton step towards a gap of 0. Returns the gap that it reaches before a slack or a multiplier does. */
  private predict(): number {
    const { levels, down, up, levelStep, downStep, upStep } = this;
    const { lower, upper } = this.program;
    this.stepLevels();
    // The fastest falls, as shares of what is there, and the terms of the products' sum in the two step lengths.
    let [primalFall, dualFall, byPrimal, byDual, byBoth] = [1, 1, 0, 0, 0];
    for (let column = 0; column < levels.length; column++) {
      const move = levelStep[column];
      const below = down[column];
      const above = up[column];
      if (below > 0) {
        const slack = levels[column] - lower[column] + LEAST_SLACK;
        const rise = move / slack;
        const change = (downStep[column] = -below * (1 + rise));
        if (-rise > primalFall) primalFall = -rise;
        if (1 + rise > dualFall) dualFall = 1 + rise;
        byPrimal += below * move;
        byDual += change * slack;
        byBoth += change * move;
      }
      if (above > 0) {
        const slack = upper[column] - levels[column] + LEAST_SLACK;
        const rise = -move / slack;
        const change = (upStep[column] = -above * (1 + rise));
        if (-rise > primalFall) primalFall = -rise;
        if (1 + rise > dualFall) dualFall = 1 + rise;
        byPrimal -= above * move;
        byDual += change * slack;
        byBoth -= change * move;
      }
    }
    const change = byPrimal / primalFall + byDual / dualFall + byBoth / (primalFall * dualFall);
    return Math.max(0, this.gap + change / this.limitCount);
  }

  /** Aims each product at `gap`, less the predictor's error in it, and leaves the corrector's right side in `dualStep`. */
  private aim(gap: number): void {
    const { levels, down, up, gradient, weights, levelStep, downStep, upStep, dualStep } = this;
    const { lower, upper, starts, rows, coefficients } = this.program;
    dualStep.set(this.shortfall);
    for (let column = 0; column < levels.length; column++) {
      const move = levelStep[column];
      let pull = gradient[column];
      if (down[column] > 0) {
        pull -= downStep[column] = (gap - move * downStep[column]) / (levels[column] - lower[column] + LEAST_SLACK);
      }
      if (up[column] > 0) {
        pull += upStep[column] = (gap + move * upStep[column]) / (upper[column] - levels[column] + LEAST_SLACK);
      }
      const push = weights[column] * (gradient[column] = pull);
      for (let at = starts[column], end = starts[column + 1]; at < end; at++) {
        dualStep[rows[at]] += coefficients[at] * push;
      }
    }
  }

  /** Completes the corrector, and finds how far it may go. */
  private correct(): { primal: number; dual: number } {
    const { levels, down, up, levelStep, downStep, upStep } = this;
    const { lower, upper } = this.program;
    this.stepLevels();
    let [primalFall, dualFall] = [0, 0];
    for (let column = 0; column < levels.length; column++) {
      const move = levelStep[column];
      const below = down[column];
      const above = up[column];
      if (below > 0) {
        const rise = move / (levels[column] - lower[column] + LEAST_SLACK);
        const change = (downStep[column] -= below * (1 + rise));
        if (-rise > primalFall) primalFall = -rise;
        if (-change > dualFall * below) dualFall = -change / below;
      }
      if (above > 0) {
        const rise = -move / (upper[column] - levels[column] + LEAST_SLACK);
        const change = (upStep[column] -= above * (1 + rise));
        if (-rise > primalFall) primalFall = -rise;
        if (-change > dualFall * above) dualFall = -change / above;
      }
    }
    return { primal: Math.min(1, STRIDE / primalFall), dual: Math.min(1, STRIDE / dualFall) };
  }
}
