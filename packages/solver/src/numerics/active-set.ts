import { addScaled, clamp } from '@stackelgrid/market/algebra';
import { Basis } from './basis.ts';
import { objectiveAt, provenBound, provesInfeasible } from './certificates.ts';
import { worstReducedCost, worstValue } from './pricing.ts';
import type { Program } from './program.ts';
import { RatioTest } from './ratio-test.ts';
import { TOLERANCE } from './tolerances.ts';

/** `cutoff`: the objective is proved to be no lower than asked. `limit`: out of pivots, or told to stop. */
export type SolveStatus = 'optimal' | 'cutoff' | 'infeasible' | 'unbounded' | 'limit' | 'failed';

type DriveEnd = 'arrived' | 'cutoff' | 'ray' | 'inexact' | 'stalled' | 'limit';

export interface SolveLimits {
  cutoff?: number;
  pivots?: number;
}

/** Steps of length 0 in a row before ties are broken at random. */
const STALL = 40;
/** Phases that may end in numerical trouble, or undo each other, before the solve counts as failed. */
const MOST_SETBACKS = 40;
/** No pivots lead back from an objective this large. */
const DIVERGED = 1e20;

/**
 * An active-set method for convex quadratic and linear programs that starts from any basis. The dual method drives
 * values into their limits one at a time; the primal method drives reduced costs to 0. Both use the same principal
 * pivots (van de Panne and Whinston, 1964), and on a linear program they are the two simplex methods.
 */
export class ActiveSetSolver {
  readonly basis: Basis;
  /** After a solve, a proven lower bound on the objective; −Infinity if none was found. */
  bound = -Infinity;
  pivots = 0;
  /** Polled every few pivots. */
  shouldStop: () => boolean = () => false;
  /** After `infeasible` or `unbounded`: the variable whose input has no end in direction `raySign`. */
  driven = -1;
  raySign = 1;
  /** The change of the outputs for one unit of `driven`'s input. */
  readonly change: Float64Array;
  private readonly blockerChange: Float64Array;
  private readonly program: Program;
  private readonly ratioTest: RatioTest;
  private readonly excused: Uint8Array;
  private lastPivot = 0;
  private idleSteps = 0;
  private flipped = false;
  /** How far the objective may still rise before the cutoff. */
  private headroom = Infinity;

  constructor(program: Program) {
    this.program = program;
    this.basis = new Basis(program);
    this.ratioTest = new RatioTest(program, this.basis);
    this.change = new Float64Array(program.capacity);
    this.blockerChange = new Float64Array(program.capacity);
    this.excused = new Uint8Array(program.capacity);
  }

  objective(): number {
    return objectiveAt(this.program, this.basis);
  }

  /** After `infeasible`: a variable's weight in the Farkas certificate. */
  rayWeight(variable: number): number {
    const { basis, change, driven } = this;
    const own = variable === driven ? 1 : 0;
    return (
      this.raySign * (basis.free[variable] ? own - this.program.hessian[variable] * change[variable] : change[variable])
    );
  }

  solve({ cutoff = Infinity, pivots = 2000 + 20 * this.program.capacity }: SolveLimits = {}): SolveStatus {
    const { program, basis } = this;
    this.lastPivot = this.pivots + pivots;
    this.excused.fill(0, 0, program.size);
    basis.drift = TOLERANCE.drift;
    let end: DriveEnd = 'arrived';
    let stalls = 0;
    let inverses = 0;
    let overshoot = 1e-7;
    for (let setbacks = 0; setbacks < MOST_SETBACKS; setbacks++) {
      if (end === 'inexact') {
        basis.invert();
        // Badly scaled figures, or a very long network, may put the usual accuracy out of reach. No proof rests on it.
        if (++inverses > 1) basis.drift = Math.min(10 * basis.drift, TOLERANCE.kkt);
      }
      if (setbacks < MOST_SETBACKS / 4) this.snapInputs();
      basis.refresh();
      const lacksColumns = program.addColumns?.() ?? false;
      this.bound = lacksColumns ? -Infinity : provenBound(program, basis);
      if (this.bound >= cutoff) return 'cutoff';
      const grew = program.addLimits() || lacksColumns;
      if (grew) {
        // A program can grow only so often, so this is progress.
        setbacks = Math.max(-1, setbacks - 2);
        basis.refresh();
      }
      if (end === 'limit' || (grew && this.shouldStop())) return 'limit';
      if (!(Math.abs(this.objective()) < DIVERGED)) break;
      // The phase went past the cutoff, but the certificate does not bear it out: go further next time.
      if (end === 'cutoff' && !lacksColumns) overshoot *= 100;

      const dual = worstValue(this.program, this.basis, this.excused) >= 0;
      if (!dual && worstReducedCost(this.program, this.basis) < 0) {
        if (grew) continue;
        return 'optimal';
      }
      const reached = lacksColumns ? provenBound(program, basis) : this.bound;
      this.headroom = dual ? cutoff - reached + overshoot * (1 + Math.abs(cutoff)) : Infinity;
      if (end === 'stalled') stalls++;
      const spread = end === 'stalled' ? TOLERANCE.perturbation * stalls : 0;
      end = this.runPhase(dual, spread);
      if (end !== 'ray') continue;
      const verdict = this.judgeRay(dual);
      if (verdict === 'grown') setbacks--;
      else if (verdict === 'unsure') end = 'inexact';
      else return verdict;
    }
    this.bound = -Infinity;
    return 'failed';
  }

  /** Inputs that rounding left beside a limit, or beside 0, go exactly there. */
  private snapInputs(): void {
    const { size, lower, upper } = this.program;
    const { free, input } = this.basis;
    for (let variable = 0; variable < size; variable++) {
      const given = input[variable];
      if (given === 0) continue;
      const exact = free[variable]
        ? 0
        : given - lower[variable] < upper[variable] - given
          ? lower[variable]
          : upper[variable];
      if (Math.abs(given - exact) <= TOLERANCE.feasibility) input[variable] = exact;
    }
  }

  private runPhase(dual: boolean, spread: number): DriveEnd {
    this.ratioTest.begin(dual ? 'reducedCosts' : 'values', spread);
    this.idleSteps = 0;
    for (;;) {
      this.driven = dual
        ? worstValue(this.program, this.basis, this.excused)
        : worstReducedCost(this.program, this.basis);
      if (this.driven < 0) return 'arrived';
      this.flipped = false;
      this.ratioTest.release(this.driven);
      if (!this.basis.direction(this.driven, this.change)) return 'inexact';
      const end = dual ? this.driveValue() : this.driveReducedCost();
      if (end !== 'arrived') return end;
      if (this.flipped) this.basis.refresh();
      this.ratioTest.guard(this.driven);
    }
  }

  /** Brings the driven variable's value to the limit that it breaks, freeing the variables that stand in the way. */
  private driveValue(): DriveEnd {
    const { basis, driven, change, ratioTest } = this;
    const target = clamp(basis.value(driven), this.program.lower[driven], this.program.upper[driven]);
    const sign = (this.raySign = Math.sign(target - basis.value(driven)));
    for (;;) {
      const distance = sign * (target - basis.value(driven));
      if (distance <= TOLERANCE.feasibility) return 'arrived';
      const valueRate = basis.free[driven] ? change[driven] : 1;
      const costRate = basis.free[driven] ? 1 : change[driven];
      const blocker = ratioTest.blocker(change, sign, distance / valueRate);
      const { step } = ratioTest;
      // The dual objective rises by costRate·(distance·t − valueRate·t²/2) over a step t.
      const rise = step === Infinity ? Infinity : costRate * step * (distance - 0.5 * valueRate * step);
      if (rise > this.headroom) {
        const needed = this.headroom / costRate;
        this.move(sign * ((2 * needed) / (distance + Math.sqrt(Math.max(0, distance ** 2 - 2 * valueRate * needed)))));
        return 'cutoff';
      }
      if (step === Infinity && this.flipped) basis.refresh();
      if (step === Infinity) return basis.free[worstValue(this.program, basis, this.excused)] ? 'ray' : 'arrived';
      this.headroom -= rise;
      this.move(sign * step);
      if (blocker < 0) {
        if (basis.free[driven] && change[driven] > 0) basis.toggle(driven, change);
        return this.countPivot(step);
      }
      if (this.flip(blocker, distance)) continue;
      const end = this.pivotOn(blocker, step);
      if (end !== 'arrived') return end;
    }
  }

  /**
   * In a linear program, sends the blocker to its other limit instead of freeing it, if that leaves some of the driven
   * value's `distance` to go. No reduced cost changes, and the other values can wait until the drive has ended.
   */
  private flip(blocker: number, distance: number): boolean {
    const { basis, driven, change, raySign } = this;
    const { lower, upper, curved } = this.program;
    if (curved.length > 0 || !basis.free[driven]) return false;
    const other = raySign * change[blocker] < 0 ? upper[blocker] : lower[blocker];
    const gain = -raySign * change[blocker] * (other - basis.input[blocker]);
    if (!(gain > 0 && gain < distance - TOLERANCE.kkt)) return false;
    basis.input[blocker] = other;
    basis.output[driven] += raySign * gain;
    this.ratioTest.guard(blocker);
    return (this.flipped = true);
  }

  /** Brings the driven variable's reduced cost to 0, or its value to a limit, holding the variables that reach theirs. */
  private driveReducedCost(): DriveEnd {
    const { basis, driven, change, ratioTest } = this;
    const sign = (this.raySign = -Math.sign(basis.reducedCost(driven)));
    const limit = sign > 0 ? this.program.upper[driven] : this.program.lower[driven];
    for (;;) {
      const free = basis.free[driven] === 1;
      const costLeft = -sign * basis.reducedCost(driven);
      if (costLeft <= TOLERANCE.feasibility) return 'arrived';
      const toZero = costLeft / (free ? 1 : change[driven]);
      const room = Math.max(0, sign * (limit - basis.value(driven)));
      const toLimit = free && change[driven] === 0 ? Infinity : room / (free ? change[driven] : 1);
      const blocker = ratioTest.blocker(change, sign, Math.min(toZero, toLimit));
      const { step } = ratioTest;
      if (step === Infinity) return basis.free[worstReducedCost(this.program, this.basis)] ? 'arrived' : 'ray';
      this.move(sign * step);
      if (blocker < 0) {
        if (free === toLimit < toZero && change[driven] > 0) basis.toggle(driven, change);
        return this.countPivot(step);
      }
      const end = this.pivotOn(blocker, step);
      if (end !== 'arrived') return end;
    }
  }

  private move(step: number): void {
    if (step === 0) return;
    addScaled(this.basis.output, step, this.change, this.program.size);
    this.basis.input[this.driven] += step;
  }

  /** Toggles the blocker, with the driven variable where that is the safer pivot, and updates the direction. */
  private pivotOn(blocker: number, step: number): DriveEnd {
    const { basis, driven, change, blockerChange } = this;
    const { size } = this.program;
    if (!basis.direction(blocker, blockerChange)) return 'inexact';
    const coupling = change[blocker];
    const curvature = blockerChange[blocker];
    const opposed = basis.free[blocker] !== basis.free[driven];
    const mirrored = opposed ? -blockerChange[driven] : blockerChange[driven];
    if (Math.abs(mirrored - coupling) > 0.1 * Math.abs(coupling) || (!opposed && curvature === 0)) {
      // The two directions disagree about this entry, so it is rounding noise.
      change[blocker] = 0;
      return this.countPivot(0);
    }
    if (opposed && curvature < 0.2 * Math.abs(coupling)) {
      basis.exchange(driven, change, blocker, blockerChange);
      const determinant = change[driven] * curvature - coupling * blockerChange[driven];
      const own = curvature / determinant;
      const other = -coupling / determinant;
      for (let variable = 0; variable < size; variable++) {
        change[variable] = own * change[variable] + other * blockerChange[variable];
      }
      change[driven] = own;
      change[blocker] = other;
    } else {
      basis.toggle(blocker, blockerChange);
      addScaled(change, -coupling / curvature, blockerChange, size);
      change[blocker] = -coupling / curvature;
    }
    change[driven] = basis.curvature(driven, change);
    this.ratioTest.guard(blocker);
    return this.countPivot(step);
  }

  private countPivot(step: number): DriveEnd {
    this.pivots++;
    if (this.pivots >= this.lastPivot || (this.pivots % 8 === 0 && this.shouldStop())) return 'limit';
    this.idleSteps = step > TOLERANCE.residual ? 0 : this.idleSteps + 1;
    return this.idleSteps > STALL ? 'stalled' : 'arrived';
  }

  /** A step without end proves something only on a fresh point and direction, with no left-out variable in its way. */
  private judgeRay(dual: boolean): 'infeasible' | 'unbounded' | 'grown' | 'unsure' {
    const { program, basis, driven, change } = this;
    basis.refresh();
    if (!basis.direction(driven, change)) return 'unsure';
    if (dual ? program.addColumns?.(this.raySign) : program.addLimits(this.raySign)) return 'grown';
    if (!dual) {
      this.bound = -Infinity;
      const falls = change[driven] === 0 && this.raySign * basis.reducedCost(driven) < -TOLERANCE.feasibility;
      return falls && this.ratioTest.blocker(change, this.raySign, Infinity) < 0 ? 'unbounded' : 'unsure';
    }
    if (provesInfeasible(program, basis, (variable) => this.rayWeight(variable))) {
      this.bound = Infinity;
      return 'infeasible';
    }
    this.excused[driven] = 1;
    return 'unsure';
  }
}
