import type { Decision } from '../decisions.ts';
import type { LeaderProblem } from '../problem.ts';
import type { NetworkRows } from './network-rows.ts';
import { Simplex, type SimplexEnd } from './simplex.ts';
import type { TableauState } from './tableau.ts';

/** A cost is exact to about this share of its figures, and is charged for that. */
export const ROUNDING = 1e-14;

/** One of a node's two clearings. An element is a unit, or a branch counted after the units, as in a `Pair`. */
export abstract class Clearing extends Simplex {
  /** What is proved of the least cost, from the side that keeps the bound valid. */
  cost = NaN;
  protected readonly problem: LeaderProblem;
  protected readonly rows: NetworkRows;
  /** The state that the tableau is still equal to. */
  protected saved: TableauState | undefined;
  private knownRows = 0;

  constructor(problem: LeaderProblem, rows: NetworkRows) {
    super(rows);
    [this.problem, this.rows] = [problem, rows];
  }

  /** Undoes every decision on the element. */
  abstract release(element: number): void;

  abstract decide(decision: Decision): void;

  /** Starts from `start`, which was optimal before some of the decisions. */
  abstract resume(start: TableauState): void;

  /** Solves, but only until `cost` has moved by `enough`. */
  abstract solve(enough: number): SimplexEnd;

  /** Adds the decisions on the element without which `cost` would not be proved. */
  abstract addDecisionsUsed(element: number, used: Set<Decision>): void;

  save(): TableauState {
    return (this.saved ??= this.tableau.save());
  }

  /** Gives the rows that have joined their limits. */
  takeInRows(): void {
    const { rows, tableau } = this;
    for (; this.knownRows < rows.count; this.knownRows++) this.releaseVariable(tableau.columns + this.knownRows);
  }

  protected releaseVariable(variable: number): void {
    this.lower[variable] = this.rows.lowest[variable];
    this.upper[variable] = this.rows.highest[variable];
  }

  protected restore(start: TableauState): void {
    if (start !== this.saved) {
      this.tableau.restore(start);
      this.tableau.price(this.costs);
    }
    this.takeInRows();
    this.saved = this.tableau.catchUp() ? undefined : start;
  }

  protected reprice(): void {
    this.tableau.fitDuals(this.costs);
    this.tableau.price(this.costs);
  }

  /** The primal method, begun again whenever it has overloaded a branch that was left out. The network checks its end. */
  protected descend(enough: number): SimplexEnd {
    const { rows, tableau } = this;
    for (const start = this.save(); ; this.reprice()) {
      this.saved = undefined;
      const end = this.lowerCost(enough);
      rows.measure(tableau.values);
      if (!rows.takeInOverloaded()) return this.mostViolated() < 0 ? end : 'failed';
      if (rows.isFull || rows.shouldStop()) return 'failed';
      this.restore(start);
    }
  }

  /** Solves with no decision, from levels that meet every limit. */
  solveRoot(levels: ArrayLike<number>): TableauState | undefined {
    this.problem.market.units.forEach((_, unit) => this.release(unit));
    this.tableau.values.set(levels);
    this.reprice();
    this.restore(this.save());
    if (this.descend(Infinity) !== 'optimal') return undefined;
    this.reprice();
    return this.save();
  }
}
