import { clamp } from '@stackelgrid/market/algebra';
import { decisionsOn, isBinding, pairOf, type Decision, type Path } from '../leader/decisions.ts';
import { ActiveSetSolver, type SolveStatus } from '../numerics/active-set.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Poll } from '../sparse/graph.ts';
import { limitOf, type PairedProgram } from './convex-form.ts';
import { ExplicitProgram } from './explicit-program.ts';

/** How far a point is from each side of a pair. */
export interface Breach {
  pair: number;
  slack: number;
  multiplier: number;
}

/** The firm's problem with some pairs decided and the others dropped. */
export class NodeRelaxation {
  readonly solver: ActiveSetSolver;
  private readonly form: PairedProgram;
  private readonly program: ExplicitProgram;
  private readonly start: Float64Array;
  private applied: Path | undefined;

  /** `start` is any point of the form. */
  constructor(form: PairedProgram, start: Float64Array, poll: Poll) {
    [this.form, this.start] = [form, start];
    this.program = new ExplicitProgram(form.program, start, poll);
    this.solver = new ActiveSetSolver(this.program);
    this.solver.shouldStop = () => {
      poll();
      return false;
    };
    this.restart();
  }

  /** After a solve: no point of the node earns more. */
  get bound(): number {
    return this.form.profitAt(this.solver.bound);
  }

  /** Solves from the current basis, until it is proved that the node earns no more than `floor`. */
  solve(path: Path | undefined, floor: number, pivots?: number): SolveStatus {
    this.apply(path);
    const cutoff = this.form.lossAt(floor);
    const status = this.solver.solve({ cutoff, pivots });
    if (status !== 'failed' || pivots !== undefined) return status;
    this.restart();
    return this.solver.solve({ cutoff });
  }

  /** The current point, with each lone bid taking over what it can of its multipliers; after `unbounded`, far along the ray. */
  point(alongRay = false): Float64Array {
    const { basis, change, driven, raySign } = this.solver;
    const { program, multiplierOf } = this.form;
    const rate = (variable: number) => (basis.free[variable] ? change[variable] : variable === driven ? 1 : 0);
    const point = program.lower.map(
      (_, variable) => basis.value(variable) + (alongRay ? 1e4 * raySign * rate(variable) : 0),
    );
    for (const [level, bid] of this.form.loneBids) {
      const [up, down] = [multiplierOf[2 * level], multiplierOf[2 * level + 1]];
      if (up < 0 || down < 0) continue;
      const rent = point[bid] + point[up] - point[down];
      point[bid] = clamp(rent, program.lower[bid], program.upper[bid]);
      point[up] = Math.max(0, rent - point[bid]);
      point[down] = Math.max(0, point[bid] - rent);
    }
    return point;
  }

  breachesAt(point: Float64Array): Breach[] {
    const { program, pairs, multiplierOf } = this.form;
    const found: Breach[] = [];
    for (const pair of pairs) {
      const multiplier = point[multiplierOf[pair]];
      const slack = Math.abs(limitOf(program, pair) - point[pair >> 1]);
      if (Math.min(slack, multiplier) > TOLERANCE.complementary) found.push({ pair, slack, multiplier });
    }
    return found;
  }

  /** The decisions that the last solve's bound rests on: without any other, the same certificate proves it. */
  decisionsUsed(status: SolveStatus): Decision[] {
    const { solver, program, form } = this;
    const weight = (variable: number) => {
      if (variable < 0) return 0;
      return status === 'infeasible' ? solver.rayWeight(variable) : solver.basis.reducedCost(variable);
    };
    // A sloped variable that has not yet reached its limit adds its curvature to the bound.
    const isShort = (pair: number) =>
      program.hessian[pair >> 1] > 0 && solver.basis.value(pair >> 1) !== limitOf(form.program, pair);
    return decisionsOn(this.applied).filter((decision) => {
      const pair = pairOf(decision);
      if (-weight(form.multiplierOf[isBinding(decision) ? pair ^ 1 : pair]) > TOLERANCE.feasibility) return true;
      return isBinding(decision) && (isShort(pair) || (pair & 1 ? -1 : 1) * weight(pair >> 1) > TOLERANCE.feasibility);
    });
  }

  private restart(): void {
    const { lower, upper, solvesValue } = this.program;
    this.solver.basis.reset((variable) =>
      solvesValue[variable] ? undefined : clamp(this.start[variable] ?? 0, lower[variable], upper[variable]),
    );
  }

  private apply(path: Path | undefined): void {
    const { lower, upper } = this.program;
    const { program, multiplierOf } = this.form;
    lower.set(program.lower);
    upper.set(program.upper);
    for (let step = path; step; step = step.before) {
      const [pair, binds] = [pairOf(step.decision), isBinding(step.decision)];
      const zeroed = multiplierOf[binds ? pair ^ 1 : pair];
      if (zeroed >= 0) upper[zeroed] = 0;
      if (binds) lower[pair >> 1] = upper[pair >> 1] = limitOf(program, pair);
    }
    this.applied = path;
  }
}
