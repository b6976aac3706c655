import type { Dispatch } from '../clearing/dispatcher.ts';
import { KktProgram } from '../clearing/kkt-program.ts';
import type { SolveStatus } from '../numerics/active-set.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import { decisionsOn, isBinding, pairOf, type Decision, type Path } from './decisions.ts';
import { addDualityCut } from './duality-cut.ts';
import type { LeaderProblem } from './problem.ts';
import { Relaxation } from './relaxation.ts';

/** Solves the relaxation at any node of the search tree. */
export class NodeSolver {
  readonly relaxation: Relaxation;
  private applied: Path | undefined;
  private readonly start: Dispatch;

  constructor(problem: LeaderProblem, start: Dispatch) {
    const program = new KktProgram(problem.market, problem.own, true);
    // Without fixed demand, the demand curves bound the prices and the cut only costs time.
    if (problem.market.load.some((power) => power > 0)) addDualityCut(program, problem, start.levels);
    this.relaxation = new Relaxation(problem, program);
    this.relaxation.startFrom((this.start = start));
  }

  /** Solves from the current basis, until it is proved that the node earns no more than `floor`. */
  solve(path: Path | undefined, floor: number, pivots?: number): SolveStatus {
    this.apply(path);
    const status = this.relaxation.solve(floor, pivots);
    if (status !== 'failed' || pivots !== undefined) return status;
    this.relaxation.startFrom(this.start);
    return this.relaxation.solve(floor);
  }

  /** The decisions that the last solve's bound rests on: without any other, the same certificate proves it. */
  decisionsUsed(status: SolveStatus): Decision[] {
    const { relaxation } = this;
    const { solver, program } = relaxation;
    const weight = (variable: number) =>
      variable < 0 ? 0 : status === 'infeasible' ? solver.rayWeight(variable) : solver.basis.reducedCost(variable);
    return decisionsOn(this.applied).filter((decision) => {
      const pair = pairOf(decision);
      if (-weight(relaxation.multiplierVariable(isBinding(decision) ? pair ^ 1 : pair)) > TOLERANCE.feasibility)
        return true;
      if (!isBinding(decision)) return false;
      const level = relaxation.levelVariable(pair);
      // A sloped level that has not yet reached its limit adds its curvature to the bound.
      if (program.hessian[level] > 0 && solver.basis.value(level) !== relaxation.limit(pair)) return true;
      const inwards = pair & 1 ? -1 : 1;
      const offer = relaxation.owner(pair) ? program.offerOf[pair >> 1] : -1;
      return Math.max(inwards * weight(level), inwards * weight(offer)) > TOLERANCE.feasibility;
    });
  }

  private apply(path: Path | undefined): void {
    const { relaxation } = this;
    for (let step = this.applied; step; step = step.before) relaxation.release(pairOf(step.decision) >> 1);
    for (let step = path; step; step = step.before) relaxation.decide(pairOf(step.decision), isBinding(step.decision));
    this.applied = path;
  }
}
