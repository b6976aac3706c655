import {
  ANGLE,
  BALANCE,
  DEMAND,
  FLOW,
  idOf,
  Layout,
  leaderMpcc,
  OUTPUT,
  SHED,
  type Bidder,
  type Label,
  type LeaderMpcc,
  type Term as LinearTerm,
} from '@stackelgrid/market';
import { typicalSize } from '@stackelgrid/market/algebra';
import type { Bid, ClearedMarket } from '@stackelgrid/model';
import { bidsBy } from '../bids.ts';
import type { Market } from '../network/market.ts';
import type { Mpcc, Side } from '../nlp/mpcc.ts';
import { NewtonSystem, REGULARISATION } from '../nlp/newton-system.ts';
import { polynomialNlp, type Term } from '../nlp/polynomial.ts';
import { withinBounds } from '../nlp/problem.ts';
import { along } from '../nlp/vectors.ts';

/** A column's level in a clearing, in MW. A clearing gives no angles. */
function levelIn({ generators, demands, lines }: ClearedMarket, { kind, element }: Label): number {
  if (kind === OUTPUT) return generators[element].output;
  if (kind === FLOW) return lines[element].flow;
  if (kind === DEMAND) return demands[element].quantity;
  return kind === SHED ? demands[element].shed : 0;
}

/**
 * A size for each variable and each constraint. Angles count by the MW that they drive through a typical line, and an
 * equation by its largest term. A dual's size then follows from its equation's, and a condition's from its column's.
 */
function sizesOf({ variables, constraints, clearings: [{ rows, columns }] }: LeaderMpcc, market: Market) {
  const { scenario, megawatts, dollars } = market;
  const angle = megawatts * typicalSize(scenario.lines.map(({ reactance = 0 }) => reactance));
  const [ofVariables, ofConstraints] = [variables.map(() => dollars), constraints.map(() => dollars)];
  for (const { level, optimality, place } of columns) {
    ofVariables[level] = place.label.kind === ANGLE ? angle : megawatts;
    ofConstraints[optimality] = (dollars * megawatts) / ofVariables[level];
  }
  for (const { dual, equation } of rows.filter((row) => row !== undefined)) {
    const sizes = constraints[equation].terms.map(([coefficient, level]) => Math.abs(coefficient) * ofVariables[level]);
    ofConstraints[equation] = sizes.reduce((most, size) => Math.max(most, size), 0) || megawatts;
    ofVariables[dual] = (dollars * megawatts) / ofConstraints[equation];
  }
  return { ofVariables, ofConstraints };
}

/** The leader's MPCC for one hour as the local methods take it: of about unit size, in equations, and to be minimised. */
export class ScaledMpcc implements Mpcc {
  readonly lower: number[];
  readonly upper: number[];
  readonly objective: Term[];
  readonly residuals: Term[][];
  readonly pairs: [Side, Side][];
  /** The MW or $/MWh in one unit of each variable. */
  readonly units: number[];
  private readonly source: LeaderMpcc;
  private readonly money: number;
  private readonly strategic: readonly Bidder[];
  /** The variable of each bid that can move the clearing, by its generator's id. */
  private readonly bidVariables = new Map<string, number>();

  constructor(market: Market, firm: string, strategic: readonly Bidder[]) {
    const { scenario, grid, megawatts, dollars } = market;
    const { variables, constraints, pairs, profit, clearings } = (this.source = leaderMpcc(new Layout(scenario, grid), {
      firm,
    }));
    const { ofVariables: units, ofConstraints } = sizesOf(this.source, market);
    [this.units, this.strategic, this.money] = [units, strategic, dollars * megawatts];
    this.lower = variables.map(({ lower }, variable) => lower / units[variable]);
    this.upper = variables.map(({ upper }, variable) => upper / units[variable]);
    const scaled = (terms: LinearTerm[], size: number) =>
      terms.map(([coefficient, variable]): Term => [(coefficient * units[variable]) / size, variable]);
    this.objective = [
      [-profit.constant / this.money],
      ...scaled(profit.terms, -this.money),
      ...profit.squares.map(([weight, at]): Term => [(-weight * units[at] ** 2) / this.money, at, at]),
    ];
    this.residuals = constraints.map(({ terms, relation, constant }, row) => {
      const residual: Term[] = [[-constant / ofConstraints[row]], ...scaled(terms, ofConstraints[row])];
      if (relation !== '=') residual.push([relation === '<=' ? 1 : -1, this.addSlack(ofConstraints[row])]);
      return residual;
    });
    this.pairs = pairs.map(({ variable, bound, multiplier }) => [
      { variable, bound },
      { variable: multiplier, bound: 'lower' },
    ]);
    for (const { holding, place } of clearings[0].columns) {
      if (holding?.offer && holding.lower < holding.upper)
        this.bidVariables.set(idOf(scenario, place.label), holding.offer[1]);
    }
  }

  private addSlack(unit: number): number {
    this.lower.push(0);
    this.upper.push(Infinity);
    return this.units.push(unit) - 1;
  }

  /** The point of the MPCC that a clearing at `bids` is, but for what `completed` adds. */
  pointOf(bids: readonly Bid[], clearing: ClearedMarket): Float64Array {
    const { variables, constraints, clearings } = this.source;
    const [{ rows, columns, program }] = clearings;
    const x = new Float64Array(this.lower.length);
    const valueOf = (row: number) =>
      constraints[row].terms.reduce((sum, [weight, at]) => sum + weight * x[at], -constraints[row].constant);
    const bidOf = new Map(bids.map(({ generatorId, bid }) => [generatorId, bid]));
    for (const row of rows) {
      if (row?.place.label.kind === BALANCE) x[row.dual] = clearing.buses[row.place.label.element].price;
    }
    for (const { level, up, down, optimality, holding, place } of columns) {
      const { label } = place;
      const { lower, upper } = variables[level];
      if (holding?.offer) x[holding.offer[1]] = bidOf.get(idOf(program.scenario, label)) ?? holding.cost;
      x[level] = levelIn(clearing, label);
      const side = x[level] - lower < upper - x[level] ? -1 : 1;
      const push = label.kind === FLOW ? side * clearing.lines[label.element].shadowPrice : -valueOf(optimality);
      if (up !== undefined) x[up] = push;
      if (down !== undefined) x[down] = -push;
    }
    let slack = variables.length;
    constraints.forEach(({ relation }, row) => relation === '=' || (x[slack++] = Math.abs(valueOf(row))));
    return withinBounds(
      this,
      x.map((value, variable) => value / this.units[variable]),
    );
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
      return variable === undefined ? generator.costIntercept : x[variable] * this.units[variable];
    });
  }

  /** The profit if every tie goes the leader's way. */
  promisedProfit(x: Float64Array): number {
    return -polynomialNlp({ ...this, residuals: [] }).values(x).objective * this.money;
  }
}
