import type { Bid, ClearedMarket, StrategicGenerator } from '@stackelgrid/model';
import { bidsBy } from '../bids.ts';
import type { Mpcc, Side } from '../nlp/mpcc.ts';
import { NewtonSystem, REGULARISATION } from '../nlp/newton-system.ts';
import { polynomialNlp, type Term } from '../nlp/polynomial.ts';
import { withinBounds } from '../nlp/problem.ts';
import { along } from '../nlp/vectors.ts';
import type { ClearingProgram, Column } from './clearing-program.ts';

/** The variables that stand for a column: its level, its bid if it is the leader's, and its limits' multipliers. */
interface Variables {
  column: Column;
  level: number;
  bid?: number;
  down?: number;
  up?: number;
}

/**
 * The leader's problem with the clearing replaced by its KKT conditions. The first variables are the duals of the
 * clearing's rows. The leader's revenue is what is left of everyone else's payments, so the objective, minus the
 * profit, is convex:
 *
 *     −dualsᵀ·rightSide + Σ others (cost·x + slope·x² + up·upper − down·lower) + Σ own (costIntercept·x + slope·x²/2)
 */
export class LeaderMpcc implements Mpcc {
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly objective: Term[] = [];
  readonly residuals: Term[][];
  readonly pairs: [Side, Side][] = [];
  /** The MW or $/MWh in one unit of each variable. */
  readonly units: number[] = [];
  private readonly program: ClearingProgram;
  private readonly strategic: readonly StrategicGenerator[];
  private readonly variables: Variables[] = [];
  private readonly bidVariables = new Map<string, number>();

  constructor(program: ClearingProgram, strategic: readonly StrategicGenerator[]) {
    [this.program, this.strategic] = [program, strategic];
    this.residuals = program.rightSide.map((value, row) => {
      this.addVariable(-Infinity, Infinity, program.priceUnit);
      this.objective.push([-value, row]);
      return [[-value]];
    });
    const owned = new Map(strategic.map((unit) => [unit.generator.id, unit]));
    for (const column of program.columns) {
      const own = column.generator && owned.get(column.generator.id);
      if (own) this.objective.push([(own.generator.fixedCost ?? 0) / program.priceUnit / program.quantityUnit]);
      if (column.lower === column.upper) this.addFixed(column, own);
      else this.addFlexible(column, own);
    }
  }

  private addVariable(lower: number, upper: number, unit: number): number {
    this.lower.push(lower);
    this.upper.push(upper);
    return this.units.push(unit) - 1;
  }

  private addFixed({ entries, lower: level, slope }: Column, own?: StrategicGenerator): void {
    for (const [row, coefficient] of entries) {
      this.residuals[row].push([coefficient * level]);
      if (!own) this.objective.push([coefficient * level, row]);
    }
    if (own)
      this.objective.push([level * (own.generator.costIntercept / this.program.priceUnit + (slope * level) / 2)]);
  }

  private addFlexible(column: Column, own?: StrategicGenerator): void {
    const { priceUnit, quantityUnit } = this.program;
    const level = this.addVariable(column.lower, column.upper, quantityUnit);
    const variables: Variables = { column, level };
    // cost + slope·level − entriesᵀ·duals + up − down = 0
    const stationarity: Term[] = [[column.slope, level]];
    for (const [row, coefficient] of column.entries) {
      this.residuals[row].push([coefficient, level]);
      stationarity.push([-coefficient, row]);
    }
    for (const [name, bound, sign] of [
      ['down', 'lower', -1],
      ['up', 'upper', 1],
    ] as const) {
      if (!Number.isFinite(column[bound])) continue;
      const multiplier = (variables[name] = this.addVariable(0, Infinity, priceUnit));
      stationarity.push([sign, multiplier]);
      this.pairs.push([
        { variable: level, bound },
        { variable: multiplier, bound: 'lower' },
      ]);
      if (!own) this.objective.push([sign * column[bound], multiplier]);
    }
    if (own) {
      variables.bid = this.addVariable(own.minBid / priceUnit, own.maxBid / priceUnit, priceUnit);
      this.bidVariables.set(own.generator.id, variables.bid);
      stationarity.push([1, variables.bid]);
      this.objective.push([own.generator.costIntercept / priceUnit, level], [column.slope / 2, level, level]);
    } else {
      stationarity.push([column.cost]);
      this.objective.push([column.cost, level], [column.slope, level, level]);
    }
    this.residuals.push(stationarity);
    this.variables.push(variables);
  }

  /** The point of the MPCC that a clearing at `bids` is, but for what `completed` adds. */
  pointOf(bids: readonly Bid[], clearing: ClearedMarket): Float64Array {
    const { priceUnit, quantityUnit } = this.program;
    const x = new Float64Array(this.lower.length);
    clearing.buses.forEach(({ price }, row) => (x[row] = price / priceUnit));
    for (const { generatorId, bid } of bids) {
      const variable = this.bidVariables.get(generatorId);
      if (variable !== undefined) x[variable] = bid / priceUnit;
    }
    for (const { column, level, bid, down, up } of this.variables) {
      const cleared = column.read?.(clearing);
      if (!cleared) continue;
      x[level] = cleared.level / quantityUnit;
      const [row, sign] = column.entries[0];
      const margin = sign * x[row] - (bid === undefined ? column.cost : x[bid]) - column.slope * x[level];
      const side = x[level] - column.lower < column.upper - x[level] ? -1 : 1;
      const push = cleared.shadowPrice === undefined ? margin : (side * cleared.shadowPrice) / priceUnit;
      if (up !== undefined) x[up] = Math.max(0, push);
      if (down !== undefined) x[down] = Math.max(0, -push);
    }
    return withinBounds(this, x);
  }

  /** A clearing gives no angles, and no duals of the voltage law. They follow from the rest by least squares. */
  completed(x: Float64Array): Float64Array {
    const nlp = polynomialNlp({ ...this, objective: [] });
    const system = new NewtonSystem(nlp);
    const held = Uint8Array.from(x, (_, i) => Number(Number.isFinite(this.lower[i]) || Number.isFinite(this.upper[i])));
    const softness = new Float64Array(this.residuals.length).fill(REGULARISATION);
    if (!system.prepare({ ...nlp.derivatives(x), hessian: new Float64Array(), softness, held })) return x;
    return along(x, system.solve(new Float64Array(x.length), nlp.values(x).residuals).step);
  }

  /** A unit whose output is fixed has no say in the clearing, and bids as near its cost as it may. */
  bidsAt(x: Float64Array): Bid[] {
    return bidsBy(this.strategic, ({ generator }) => {
      const variable = this.bidVariables.get(generator.id);
      return variable === undefined ? generator.costIntercept : x[variable] * this.program.priceUnit;
    });
  }

  /** The profit if every tie goes the leader's way. */
  promisedProfit(x: Float64Array): number {
    const { objective } = polynomialNlp({ ...this, residuals: [] }).values(x);
    return -objective * this.program.priceUnit * this.program.quantityUnit;
  }
}
