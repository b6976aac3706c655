import { TOLERANCE } from '../../numerics/tolerances.ts';
import { decisionOf, isBinding, pairOf, type Decision } from '../decisions.ts';
import { Clearing, ROUNDING } from './clearing.ts';
import type { SimplexEnd } from './simplex.ts';
import type { TableauState } from './tableau.ts';

/** Solves between looks at the branches that are left out. Without them the cost is lower, and so still proved. */
const SOLVES_UNCHECKED = 8;

/** A thousand times a typical figure. */
const LARGE = 1e3;

/** The dispatch at least true cost. A limit that is decided to bind holds its unit or line there. */
export class RealClearing extends Clearing {
  private solves = 0;

  release(element: number): void {
    const { rows, problem } = this;
    this.releaseVariable(rows.variableOf(element));
    if (element < rows.unitCount)
      this.costs[element] = problem.own[rows.ownPlace[element]]?.cost ?? problem.market.units[element].offer;
  }

  decide(decision: Decision): void {
    if (!isBinding(decision)) return;
    const variable = this.rows.variableOf(pairOf(decision) >> 1);
    if (pairOf(decision) & 1) this.upper[variable] = this.lower[variable];
    else this.lower[variable] = this.upper[variable];
  }

  resume(start: TableauState): void {
    this.restore(start);
    this.cost = this.leastCost();
  }

  solve(enough: number): SimplexEnd {
    const { tableau, rows } = this;
    if (this.mostViolated() < 0) return 'optimal';
    this.saved = undefined;
    const end = this.meetLimits(enough);
    if (end === 'optimal') tableau.fitDuals(this.costs);
    tableau.price(this.costs);
    this.cost = this.leastCost();
    if (end === 'optimal' && this.solves++ % SOLVES_UNCHECKED === 0) {
      rows.measure(tableau.values);
      rows.takeInOverloaded();
    }
    return end;
  }

  /** The Lagrangian bound, which holds for any duals: each variable goes to the limit that its reduced cost prefers. */
  private leastCost(): number {
    const { lower, upper } = this;
    const { values, reducedCosts, columns, actives } = this.tableau;
    let cost = 0;
    let turnover = 0;
    for (let k = 0, end = columns + actives.length; k < end; k++) {
      const variable = k < columns ? k : columns + actives[k - columns];
      const rate = reducedCosts[variable];
      const limit = rate > 0 ? lower[variable] : upper[variable];
      const isNoise = Math.abs(rate) <= TOLERANCE.feasibility && !(Math.abs(limit) < LARGE);
      const term = rate * (isNoise ? values[variable] : limit);
      cost += term;
      turnover += Math.abs(term);
      // A large dual could build a bound on the rounding of the data.
      if (Math.abs(rate) > LARGE) cost -= TOLERANCE.feasibility * (Math.abs(rate) - LARGE);
    }
    return cost - ROUNDING * turnover;
  }

  addDecisionsUsed(element: number, used: Set<Decision>): void {
    const { rows } = this;
    const variable = rows.variableOf(element);
    const rate = this.tableau.reducedCosts[variable];
    if (rate > 0 && this.lower[variable] > rows.lowest[variable]) used.add(decisionOf(2 * element, true));
    if (rate < 0 && this.upper[variable] < rows.highest[variable]) used.add(decisionOf(2 * element + 1, true));
  }
}
