import { clamp } from '@stackelgrid/market/algebra';
import { TOLERANCE } from '../../numerics/tolerances.ts';
import { pairOf, type Decision, type Path } from '../decisions.ts';
import type { LeaderProblem } from '../problem.ts';
import type { Violation } from '../relaxation.ts';
import type { NetworkRows } from './network-rows.ts';
import { RealClearing } from './real-clearing.ts';
import { ShadowClearing } from './shadow-clearing.ts';
import type { TableauState } from './tableau.ts';

/** A solve goes past its cutoff by this share, so that the checked bound does too. */
const OVERSHOOT = 1e-7;

export interface FlatStart {
  real: TableauState;
  shadow: TableauState;
}

/** `unknown`: the relaxation is unbounded without strong duality, or these methods could not solve it. */
export type FlatStatus = 'optimal' | 'cutoff' | 'unknown';

/**
 * The relaxation of a market whose offers are all flat. No equation then holds both a level and a price, so the bound is
 * the least cost of one clearing less that of another (docs/solver.md). Most decisions move only one of them.
 */
export class TwoClearings {
  /** After a solve: no point of the node earns more. */
  bound = Infinity;
  private readonly problem: LeaderProblem;
  private readonly rows: NetworkRows;
  private readonly real: RealClearing;
  private readonly shadow: ShadowClearing;
  private readonly root: FlatStart | undefined;
  /** Where the last solve began, and whether it ended at an optimum. */
  private start: FlatStart | undefined;
  private isSolved = false;
  private applied: Path | undefined;

  /** `levels` are those of any clearing of the market. */
  constructor(problem: LeaderProblem, rows: NetworkRows, levels: Float64Array) {
    [this.problem, this.rows] = [problem, rows];
    [this.real, this.shadow] = [new RealClearing(problem, rows), new ShadowClearing(problem, rows)];
    const real = this.real.solveRoot(levels);
    const shadow = real && this.shadow.solveRoot(levels);
    this.root = real && shadow && { real, shadow };
  }

  get pivots(): number {
    return this.real.pivots + this.shadow.pivots;
  }

  /** `start` is that of a node above. Solves only until it is proved that the node earns no more than `floor`. */
  solve(path: Path | undefined, start: FlatStart | undefined, floor: number): FlatStatus {
    const { root } = this;
    this.start = start;
    this.isSolved = false;
    if (!root || this.rows.isFull || !this.apply(path)) return 'unknown';
    // Pivots gather errors on their way down the tree, and the root has the fewest.
    const end = this.solveFrom(start ?? root, floor) ?? (start && this.solveFrom(root, floor));
    this.isSolved = end === 'optimal';
    return end && this.bound < Infinity ? end : 'unknown';
  }

  private apply(path: Path | undefined): boolean {
    const { real, shadow, rows } = this;
    for (let step = path; step; step = step.before) if (rows.variableOf(pairOf(step.decision) >> 1) < 0) return false;
    real.takeInRows();
    shadow.takeInRows();
    for (let step = this.applied; step; step = step.before) {
      real.release(pairOf(step.decision) >> 1);
      shadow.release(pairOf(step.decision) >> 1);
    }
    for (let step = path; step; step = step.before) {
      real.decide(step.decision);
      shadow.decide(step.decision);
    }
    this.applied = path;
    return true;
  }

  private profitAt(shadowCost: number, realCost: number): number {
    return (shadowCost - realCost) * this.problem.money - this.problem.fixedCost;
  }

  private solveFrom(start: FlatStart, floor: number): 'optimal' | 'cutoff' | undefined {
    const { real, shadow, problem } = this;
    real.resume(start.real);
    shadow.resume(start.shadow);
    const overshoot = OVERSHOOT * (1 + Math.abs(floor) / problem.money);
    for (const clearing of [real, shadow]) {
      const surplus = (this.profitAt(shadow.cost, real.cost) - floor) / problem.money;
      const end = clearing.solve(Math.max(0, surplus) + overshoot);
      this.bound = this.profitAt(shadow.cost, real.cost);
      if (this.bound <= floor) return 'cutoff';
      if (end !== 'optimal') return undefined;
    }
    return 'optimal';
  }

  /** For the children of the node just solved. */
  save(): FlatStart | undefined {
    if (!this.isSolved) return this.start;
    return { real: this.real.save(), shadow: this.shadow.save() };
  }

  /** The decisions that the last solve's bound rests on. */
  decisionsUsed(): Decision[] {
    const used = new Set<Decision>();
    for (let step = this.applied; step; step = step.before) {
      this.real.addDecisionsUsed(pairOf(step.decision) >> 1, used);
      this.shadow.addDecisionsUsed(pairOf(step.decision) >> 1, used);
    }
    return [...used];
  }

  levelOf(unit: number): number {
    return this.real.tableau.values[unit];
  }

  offers(): Float64Array {
    return this.problem.offers(({ unit }) => this.shadow.priceAt(unit));
  }

  /** The pairs that the real levels and the shadow prices break together. */
  violations(): Violation[] {
    const { real, shadow, rows, problem } = this;
    const { reducedCosts, columns, actives } = shadow.tableau;
    real.tableau.catchUp();
    const { values } = real.tableau;
    const found: Violation[] = [];
    const check = (element: number, variable: number, rent: number) => {
      const slack = rent > 0 ? rows.highest[variable] - values[variable] : values[variable] - rows.lowest[variable];
      if (slack <= TOLERANCE.complementary || Math.abs(rent) <= TOLERANCE.complementary || slack === Infinity) return;
      found.push({ pair: 2 * element + (rent > 0 ? 0 : 1), slack, multiplier: Math.abs(rent) });
    };
    for (let unit = 0; unit < rows.unitCount; unit++) {
      if (rows.ownPlace[unit] < 0) check(unit, unit, -reducedCosts[unit]);
    }
    for (const { unit, minBid, maxBid } of problem.own) {
      check(unit, unit, shadow.priceAt(unit) - clamp(shadow.priceAt(unit), minBid, maxBid));
    }
    for (const row of actives) {
      const branch = rows.branchOf[row];
      if (branch >= 0) check(rows.unitCount + branch, columns + row, -reducedCosts[columns + row]);
    }
    return found;
  }
}
