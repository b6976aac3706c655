import { clamp } from '@stackelgrid/market/algebra';
import { TOLERANCE } from '../../numerics/tolerances.ts';
import type { NetworkRows } from './network-rows.ts';
import { Tableau } from './tableau.ts';

/** `cutoff`: the cost has moved as far as was asked. */
export type SimplexEnd = 'optimal' | 'cutoff' | 'failed';

/** A longer step would build a bound on the rounding of the data. */
const LONGEST_STEP = 1e5;

/** A linear clearing, and the two simplex methods on it. They only search: the caller checks what they find. */
export class Simplex {
  readonly tableau: Tableau;
  readonly costs: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  pivots = 0;
  /** For `Tableau.follow`; all zero between calls. */
  readonly pending: Float64Array;
  private readonly candidates: Int32Array;
  /** The length of the step that the last ratio test allowed. */
  private step = 0;

  constructor(rows: NetworkRows) {
    this.tableau = new Tableau(rows);
    const { length } = this.tableau.values;
    [this.costs, this.lower, this.upper, this.pending] = [0, 1, 2, 3].map(() => new Float64Array(length));
    this.candidates = new Int32Array(length);
  }

  /** The nonbasic variable whose move lowers the cost fastest, or −1. */
  mostProfitable(): number {
    const { lower, upper } = this;
    const { values, reducedCosts, columns, actives } = this.tableau;
    let best = -1;
    let bestRate: number = TOLERANCE.feasibility;
    for (let k = 0, end = columns + actives.length; k < end; k++) {
      const variable = k < columns ? k : columns + actives[k - columns];
      const rate = reducedCosts[variable];
      if (Math.abs(rate) <= bestRate) continue;
      const room = rate > 0 ? values[variable] - lower[variable] : upper[variable] - values[variable];
      if (room <= TOLERANCE.feasibility || this.tableau.isBasic(variable)) continue;
      best = variable;
      bestRate = Math.abs(rate);
    }
    return best;
  }

  /** The variable that lies furthest outside its limits, or −1. */
  mostViolated(): number {
    const { lower, upper } = this;
    const { values, size } = this.tableau;
    let worst = -1;
    let worstExcess: number = TOLERANCE.feasibility;
    for (let variable = 0; variable < size; variable++) {
      const value = values[variable];
      if (lower[variable] - value <= worstExcess && value - upper[variable] <= worstExcess) continue;
      worst = variable;
      worstExcess = Math.max(lower[variable] - value, value - upper[variable]);
    }
    return worst;
  }

  /** The primal method: from a point within the limits, lowers the cost, but by no more than `enough`. */
  lowerCost(enough: number): SimplexEnd {
    const { tableau } = this;
    for (let left = 100 + 10 * tableau.size; left > 0 && !tableau.isFull; left--) {
      const entering = this.mostProfitable();
      if (entering < 0) return 'optimal';
      const rate = tableau.reducedCosts[entering];
      const sign = rate > 0 ? -1 : 1;
      const room = Math.abs((sign > 0 ? this.upper : this.lower)[entering] - tableau.values[entering]);
      const needed = enough / Math.abs(rate);
      tableau.findColumn(entering, true);
      const leaving = this.blockerOf(sign, Math.min(room, needed));
      if (!(this.step < LONGEST_STEP)) return 'failed';
      this.pivots++;
      tableau.advance(entering, sign * this.step);
      if (this.step === needed) return 'cutoff';
      enough -= this.step * Math.abs(rate);
      if (leaving < 0) continue;
      tableau.findRow(leaving);
      tableau.pivot(entering, leaving);
    }
    return 'failed';
  }

  /** The basic variable that stops a step along the column before `longest`, or −1. Of near ties, the steepest. */
  private blockerOf(sign: number, longest: number): number {
    const { lower, upper, candidates } = this;
    const { values, column, columns, basics, size } = this.tableau;
    let count = 0;
    let reach = longest;
    for (let k = columns - basics.length; k < size; k++) {
      const variable = k < columns ? basics[columns - 1 - k] : k;
      const rate = sign * column[variable];
      // One of these holds for most variables, whichever way they move.
      const end = values[variable] + reach * rate;
      if (end < upper[variable] && end > lower[variable]) continue;
      const speed = Math.abs(rate);
      const room = rate > 0 ? upper[variable] - values[variable] : values[variable] - lower[variable];
      if (speed <= TOLERANCE.pivot || room === Infinity) continue;
      candidates[count++] = variable;
      reach = Math.min(reach, Math.max(0, room + TOLERANCE.overshoot) / speed);
    }
    this.step = longest;
    if (reach === longest) return -1;
    let steepest = -1;
    for (let k = 0, steepestSpeed = 0; k < count; k++) {
      const variable = candidates[k];
      const rate = sign * column[variable];
      const step = ((rate > 0 ? upper[variable] : lower[variable]) - values[variable]) / rate;
      if (step > reach || Math.abs(rate) <= steepestSpeed) continue;
      steepest = variable;
      steepestSpeed = Math.abs(rate);
      this.step = Math.max(0, step);
    }
    return steepest;
  }

  /** The dual method: from an optimum, meets limits that have since been narrowed. It ends once the Lagrangian bound has risen by `enough`. */
  meetLimits(enough: number): SimplexEnd {
    const { tableau, lower, upper, pending } = this;
    const { values } = tableau;
    let moved = false;
    // Rows come first, while no column's shift has yet moved them.
    for (let variable = tableau.size - 1; variable >= 0; variable--) {
      const gap = clamp(values[variable], lower[variable], upper[variable]) - values[variable];
      if (Math.abs(gap) <= TOLERANCE.feasibility || tableau.isBasic(variable)) continue;
      tableau.shift(variable, gap, pending);
      moved = true;
    }
    if (moved) tableau.follow(pending);
    for (let left = 100 + 10 * tableau.size; left > 0 && !tableau.isFull; left--) {
      if (enough <= 0) return 'cutoff';
      const leaving = this.mostViolated();
      if (leaving < 0) return 'optimal';
      if (!tableau.isBasic(leaving)) break;
      this.pivots++;
      enough = this.drive(leaving, enough);
    }
    return 'failed';
  }

  /**
   * Brings a basic variable to the limit that it breaks. Units that the step passes flip to their other limit, and the
   * last one enters. Returns what is left of `enough`.
   */
  private drive(leaving: number, enough: number): number {
    const { tableau, lower, upper, candidates, pending } = this;
    const { values, reducedCosts, row } = tableau;
    const gap = clamp(values[leaving], lower[leaving], upper[leaving]) - values[leaving];
    const sign = Math.sign(gap);
    tableau.findRow(leaving);
    let count = this.gatherHelpers(sign);
    for (let distance = Math.abs(gap), passed = 0; ;) {
      const place = this.cheapestHelper(count, sign);
      const step = Math.max(passed, this.step);
      if (distance * (step - passed) >= enough) {
        tableau.reprice(leaving, sign * Math.min(LONGEST_STEP, passed + enough / distance));
        // The state serves only for its duals from here on, and this row has one.
        if (leaving >= tableau.columns) tableau.actives.push(leaving - tableau.columns);
        pending.fill(0, 0, tableau.actives.length);
        return 0;
      }
      enough -= distance * (step - passed);
      passed = step;
      const entering = candidates[place];
      const rate = sign * row[entering];
      const room = (rate > 0 ? upper[entering] : lower[entering]) - values[entering];
      if (rate * room < distance - TOLERANCE.kkt && entering < tableau.columns) {
        tableau.shift(entering, room, pending);
        distance -= rate * room;
        candidates[place] = candidates[--count];
        continue;
      }
      tableau.shift(entering, distance / rate, pending);
      tableau.follow(pending);
      tableau.findColumn(entering, false);
      if (reducedCosts[entering] * rate < 0) reducedCosts[entering] = 0;
      tableau.pivot(entering, leaving);
      return enough;
    }
  }

  /** Lists the nonbasic variables that have room to move the leaving one in direction `sign`, and counts them. */
  private gatherHelpers(sign: number): number {
    const { lower, upper, candidates } = this;
    const { values, row, columns, actives } = this.tableau;
    let count = 0;
    for (let k = 0, end = columns + actives.length; k < end; k++) {
      const variable = k < columns ? k : columns + actives[k - columns];
      const rate = sign * row[variable];
      const room = rate > 0 ? upper[variable] - values[variable] : values[variable] - lower[variable];
      if (room > TOLERANCE.feasibility && Math.abs(rate) > TOLERANCE.pivot) candidates[count++] = variable;
    }
    return count;
  }

  /** The place of the candidate whose reduced cost reaches 0 first, after `step`. Of near ties, the steepest. */
  private cheapestHelper(count: number, sign: number): number {
    const { candidates } = this;
    const { reducedCosts, row } = this.tableau;
    let best = -1;
    let bestSpeed = 0;
    let step = Infinity;
    for (let k = 0; k < count; k++) {
      const rate = sign * row[candidates[k]];
      const speed = Math.abs(rate);
      const cost = Math.max(0, rate > 0 ? reducedCosts[candidates[k]] : -reducedCosts[candidates[k]]);
      if (cost > step * speed + TOLERANCE.overshoot) continue;
      const isTie = Math.abs(cost / speed - step) * Math.min(speed, bestSpeed) <= TOLERANCE.overshoot;
      if (isTie && speed <= bestSpeed) continue;
      best = k;
      bestSpeed = speed;
      step = cost / speed;
    }
    this.step = step;
    return best;
  }
}
