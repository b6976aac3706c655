import type { Dispatch } from '../clearing/dispatcher.ts';
import type { SolveStatus } from '../numerics/active-set.ts';
import type { BasisSnapshot } from '../numerics/basis.ts';
import type { Decision, Path } from './decisions.ts';
import { NetworkRows } from './flat/network-rows.ts';
import { TwoClearings, type FlatStart } from './flat/two-clearings.ts';
import { NodeSolver } from './node-solver.ts';
import type { LeaderProblem } from './problem.ts';
import type { Violation } from './relaxation.ts';

/** A pivot of the two clearings costs about this share of a general one. */
const FLAT_EFFORT = 0.15;
/** A trial by the general method stops after this many pivots. */
const TRIAL_PIVOTS = 300;

/** Where the children of a node begin, for each of the two methods. */
export interface NodeStart {
  general?: BasisSnapshot;
  flat?: FlatStart;
}

/** Bounds the profit at any node: by two small clearings where all offers are flat, and else by the general relaxation. */
export class Bounder {
  readonly problem: LeaderProblem;
  /** After a solve: no point of the node earns more. */
  bound = Infinity;
  private readonly general: NodeSolver;
  private readonly levels: Float64Array;
  private awaitsFlat: boolean;
  private flat: TwoClearings | undefined;
  /** Set if the last solve was theirs. */
  private solvedFlat: TwoClearings | undefined;
  private flatViolations: Violation[] = [];
  /** The snapshot that the general basis is still equal to. */
  private loaded: BasisSnapshot | undefined;

  /** `first` is any clearing of the market. */
  constructor(problem: LeaderProblem, first: Dispatch, shouldStop: () => boolean) {
    [this.problem, this.levels] = [problem, first.levels];
    this.general = new NodeSolver(problem, first);
    this.general.relaxation.solver.shouldStop = shouldStop;
    this.awaitsFlat = problem.market.units.every(({ slope }) => slope === 0);
  }

  /** General pivots before the two clearings are set up. A search that ends sooner would not repay that. */
  get patience(): number {
    return 1000;
  }

  /** The work done so far, in pivots of the general method. */
  get effort(): number {
    return this.general.relaxation.solver.pivots + FLAT_EFFORT * (this.flat?.pivots ?? 0);
  }

  /** Whether the last solve was by the two clearings, whose trials are cheap. */
  get isQuick(): boolean {
    return this.solvedFlat !== undefined;
  }

  /** Solves, but only until it is proved that the node earns no more than `floor`. */
  solve(path: Path | undefined, start: NodeStart | undefined, floor: number): SolveStatus {
    const { problem } = this;
    const { program, solver } = this.general.relaxation;
    if (this.awaitsFlat && this.effort >= this.patience) {
      this.flat = new TwoClearings(problem, new NetworkRows(problem, program, solver.shouldStop), this.levels);
      this.awaitsFlat = false;
    }
    const status = this.solveFlat(path, start, floor);
    this.flatViolations = (status === 'optimal' && this.flat?.violations()) || [];
    // A node without a broken pair is a leaf, and the general method settles those.
    if (!status || (status === 'optimal' && this.flatViolations.length === 0))
      return this.solveGenerally(path, start, floor);
    return status;
  }

  /** The same, as far as is quick, for the bound alone. */
  try(path: Path | undefined, start: NodeStart, floor: number): SolveStatus {
    return this.solveFlat(path, start, floor) ?? this.solveGenerally(path, start, floor, TRIAL_PIVOTS);
  }

  private solveFlat(path: Path | undefined, start: NodeStart | undefined, floor: number) {
    const { flat } = this;
    const status = flat?.solve(path, start?.flat, floor);
    if (!flat || status === 'unknown') return undefined;
    [this.solvedFlat, this.bound] = [flat, flat.bound];
    return status;
  }

  private solveGenerally(path: Path | undefined, start: NodeStart | undefined, floor: number, pivots?: number) {
    const { relaxation } = this.general;
    if (start?.general && start.general !== this.loaded) relaxation.solver.basis.restore(start.general);
    this.solvedFlat = this.loaded = undefined;
    const status = this.general.solve(path, floor, pivots);
    this.bound = relaxation.bound();
    return status;
  }

  /** The decisions that the last solve's bound rests on. */
  decisionsUsed(status: SolveStatus): Decision[] {
    return this.solvedFlat?.decisionsUsed() ?? this.general.decisionsUsed(status);
  }

  violations(status: SolveStatus): Violation[] {
    return this.solvedFlat ? this.flatViolations : this.general.relaxation.violations(status === 'unbounded');
  }

  /** The clearing at a node that has no violations. */
  dispatch(): Dispatch {
    return this.general.relaxation.dispatch();
  }

  /** The leader's offers that fit the node's prices and levels best. */
  offers(): Float64Array {
    return (this.solvedFlat ?? this.general.relaxation).offers();
  }

  levelOf(unit: number): number {
    return this.solvedFlat?.levelOf(unit) ?? this.general.relaxation.solver.basis.value(unit);
  }

  /** Where the children of the node just solved begin. */
  save(): NodeStart {
    const general = this.solvedFlat ? undefined : (this.loaded = this.general.relaxation.solver.basis.save());
    return { general, flat: this.flat?.save() };
  }
}
