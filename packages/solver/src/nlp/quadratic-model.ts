import { addSymmetricProduct, type NewtonSystem } from './newton-system.ts';
import {
  lagrangianGradient,
  residualChange,
  shiftedMultipliers,
  withinBounds,
  type Derivatives,
  type Nlp,
} from './problem.ts';
import { along, dot, largest } from './vectors.ts';

/**
 * `gradientᵀd + dᵀ·H·d/2 + Σ (multiplier·r + r² / (2·softness))` with `r = residuals + J·d`, over `lower ≤ d ≤ upper`.
 * As the softness goes to 0 it is the quadratic program with the constraints `r = 0`. It need not be convex.
 */
export interface QuadraticModel extends Derivatives {
  hessian: Float64Array;
  residuals: Float64Array;
  multipliers: Float64Array;
  softness: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

export interface ModelMinimum {
  step: Float64Array;
  /** The multipliers of the linearised constraints. */
  multipliers: Float64Array;
  /** How far the model fell. */
  decrease: number;
}

/** Slopes below this, relative to the multipliers, are rounding. */
const FLAT = 2e-9;

const DAMPINGS = [0, 1e-4, 1e-2, 1];

/** A primal active-set method: Newton steps on the variables that are off their bounds. */
class ActiveSetSearch {
  private readonly nlp: Nlp;
  private readonly system: NewtonSystem;
  private readonly model: QuadraticModel;
  private readonly held: Uint8Array;
  private step: Float64Array;
  private residuals: Float64Array;
  private multipliers: Float64Array;
  private slope: Float64Array;
  private decrease = 0;

  constructor(nlp: Nlp, system: NewtonSystem, model: QuadraticModel) {
    [this.nlp, this.system, this.model] = [nlp, system, model];
    this.step = new Float64Array(model.lower.length);
    this.held = Uint8Array.from(model.lower, (lower, i) => Number(lower === 0 || model.upper[i] === 0));
    this.residuals = model.residuals;
    this.multipliers = shiftedMultipliers(this.residuals, model.multipliers, model.softness);
    this.slope = lagrangianGradient(nlp, model, this.multipliers);
  }

  private slopeAt(multipliers: Float64Array): Float64Array {
    const slope = lagrangianGradient(this.nlp, this.model, multipliers);
    return addSymmetricProduct(this.nlp.hessianPattern, this.model.hessian, this.step, slope);
  }

  private curvature(direction: Float64Array): number {
    const { hessian, jacobian, softness } = this.model;
    const bend = addSymmetricProduct(this.nlp.hessianPattern, hessian, direction, new Float64Array(direction.length));
    const change = residualChange(this.nlp, jacobian, direction);
    return change.reduce((sum, value, i) => sum + (value * value) / softness[i], dot(bend, direction));
  }

  private gain(step: Float64Array): number {
    const move = along(step, this.step, -1);
    return -dot(this.slope, move) - this.curvature(move) / 2;
  }

  /** How far each variable can go along `direction`. */
  private room(direction: Float64Array): Float64Array {
    const { lower, upper } = this.model;
    return direction.map((rate, i) => (rate === 0 ? Infinity : ((rate > 0 ? upper : lower)[i] - this.step[i]) / rate));
  }

  /** Goes down `direction`, and holds the variables that reach a bound. Returns whether any did. */
  private advance(direction: Float64Array): boolean {
    const { lower, upper, jacobian, softness } = this.model;
    const [fall, curvature] = [-dot(this.slope, direction), this.curvature(direction)];
    if (!(fall > 0)) return false;
    const room = this.room(direction);
    const nearest = room.reduce((least, value) => Math.min(least, value), Infinity);
    const ideal = curvature > 0 ? fall / curvature : Infinity;
    const at = (length: number) => withinBounds(this.model, along(this.step, direction, length));
    let length = Math.min(ideal, nearest);
    let gain = length * (fall - (length * curvature) / 2);
    // Sliding along the bounds can take in many of them at once.
    for (let trial = Math.min(ideal, 1), tries = 0; trial > nearest && tries < 4; trial /= 4, tries++) {
      const slidingGain = this.gain(at(trial));
      if (slidingGain > gain) [length, gain] = [trial, slidingGain];
    }
    this.step = at(length);
    room.forEach((reach, i) => {
      if (reach > length * (1 + 1e-12)) return;
      this.step[i] = direction[i] > 0 ? upper[i] : lower[i];
      this.held[i] = 1;
    });
    this.decrease += gain;
    this.residuals = along(this.model.residuals, residualChange(this.nlp, jacobian, this.step));
    this.multipliers = shiftedMultipliers(this.residuals, this.model.multipliers, softness);
    this.slope = this.slopeAt(this.multipliers);
    return length >= nearest;
  }

  /** Lets go of the bounds that the slope pulls away from: all of them, or only the one pulled hardest. */
  private release(flat: number, all: boolean): boolean {
    const { lower, upper } = this.model;
    let [hardest, most] = [-1, flat];
    for (let i = 0; i < lower.length; i++) {
      if (!this.held[i] || lower[i] === upper[i]) continue;
      const pull = this.step[i] === lower[i] ? -this.slope[i] : this.slope[i];
      if (all && pull > flat) this.held[i] = 0;
      if (pull > most) [hardest, most] = [i, pull];
    }
    if (hardest >= 0) this.held[hardest] = 0;
    return hardest >= 0;
  }

  /** An exact step goes downhill. One that climbs comes from pivots lost in rounding, which damping enlarges. */
  private newtonStep(): Float64Array | undefined {
    const { system, model, held } = this;
    let step: Float64Array | undefined;
    for (const damping of DAMPINGS) {
      const curvature = damping > 0 ? new Float64Array(held.length).fill(damping) : undefined;
      if (!system.prepare({ ...model, held, curvature })) break;
      ({ step } = system.solve(this.slopeAt(model.multipliers), this.residuals));
      if (dot(this.slope, step) <= FLAT) break;
    }
    return step;
  }

  run(shouldStop: () => boolean): ModelMinimum {
    const { held } = this;
    let [polishes, idleReleases, decreaseAtRelease] = [0, 0, -1];
    for (let pivots = 0; pivots < 50 + 5 * held.length && !shouldStop(); pivots++) {
      const direction = this.newtonStep();
      if (!direction) break;
      if (this.advance(direction)) continue;
      const flat = FLAT * Math.max(1, largest(this.multipliers));
      const unsettled = this.slope.reduce((most, slope, i) => (held[i] ? most : Math.max(most, Math.abs(slope))), 0);
      idleReleases = this.decrease > decreaseAtRelease ? 0 : idleReleases + 1;
      decreaseAtRelease = this.decrease;
      if (idleReleases > 2) break;
      if (this.release(Math.max(flat, 2 * unsettled), idleReleases === 0)) polishes = 0;
      else if (unsettled <= flat || ++polishes > 3) break;
    }
    return { step: this.step, multipliers: this.multipliers, decrease: this.decrease };
  }
}

/** A local minimum of the model, reached downhill from `d = 0`, which must lie within its bounds. */
export function minimiseModel(nlp: Nlp, system: NewtonSystem, model: QuadraticModel, shouldStop: () => boolean) {
  return new ActiveSetSearch(nlp, system, model).run(shouldStop);
}
