import { clamp } from '@stackelgrid/market/algebra';
import type { Dispatch } from '../clearing/dispatcher.ts';
import { ActiveSetSolver, type SolveStatus } from '../numerics/active-set.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { KktProgram, OwnUnit } from '../clearing/kkt-program.ts';
import type { LeaderProblem } from './problem.ts';
import { orderedOffers } from './steps.ts';

/**
 * A complementarity pair: a limit binds, or its multiplier is 0. It is `2·element` for the upper limit and one more
 * for the lower, where the elements are the units and then the branches.
 */
export type Pair = number;

/** How far a point is from each side of a pair. */
export interface Violation {
  pair: Pair;
  slack: number;
  multiplier: number;
}

/** The leader's problem with some pairs decided and the others dropped. Profits are in $/h. */
export class Relaxation {
  readonly problem: LeaderProblem;
  readonly program: KktProgram;
  readonly solver: ActiveSetSolver;
  private readonly ownOf: (OwnUnit | undefined)[] = [];

  constructor(problem: LeaderProblem, program: KktProgram) {
    this.problem = problem;
    this.program = program;
    this.solver = new ActiveSetSolver(program);
    for (const own of problem.own) if (own.after === undefined) this.ownOf[own.unit] = own;
  }

  /** Starts the basis near a clearing, with every branch's limit and price left to the solver. */
  startFrom({ levels, prices }: Dispatch): void {
    const { program } = this;
    const { grid, units } = this.problem.market;
    const held = new Array<number | undefined>(program.size);
    for (let variable = 0; variable < program.size; variable++) {
      const isSlack = variable >= program.firstIsland && program.solvesValue[variable];
      if (!isSlack) held[variable] = clamp(0, program.lower[variable], program.upper[variable]);
    }
    units.forEach(({ lowest, highest, slope }, unit) => {
      const level = levels[unit];
      held[unit] = level > lowest && level < highest && slope >= TOLERANCE.kktSlope ? undefined : level;
      const limitRent = level === highest ? program.upOf[unit] : level === lowest ? program.downOf[unit] : -1;
      const rent = program.offerOf[unit] >= 0 ? program.offerOf[unit] : limitRent;
      if (rent >= 0) held[rent] = undefined;
      else if (held[unit] !== undefined) held[program.firstRentOf(unit)] = undefined;
    });
    for (let island = 0; island < grid.islandCount; island++) {
      held[program.firstIsland + 2 * island] = prices[grid.nodeCount - grid.islandCount + island];
    }
    this.solver.basis.reset((variable) => held[variable]);
  }

  /** Every pair of the units, and of the branches taken in. */
  pairs(): Pair[] {
    const { unitCount, branches } = this.program;
    const pairs: Pair[] = [];
    for (const element of [...Array(unitCount).keys(), ...branches.map((branch) => unitCount + branch)]) {
      const lowest = this.limit(2 * element + 1);
      const highest = this.limit(2 * element);
      if (lowest < highest && highest < Infinity) pairs.push(2 * element);
      if (lowest < highest && lowest > -Infinity) pairs.push(2 * element + 1);
    }
    return pairs;
  }

  limit(pair: Pair): number {
    const { units, grid } = this.problem.market;
    const element = pair >> 1;
    if (element < units.length) return pair & 1 ? units[element].lowest : units[element].highest;
    return (pair & 1 ? grid.minFlow : grid.maxFlow)[element - units.length];
  }

  levelVariable(pair: Pair): number {
    const element = pair >> 1;
    return element < this.program.unitCount ? element : this.program.watch(element - this.program.unitCount);
  }

  /** −1 where the limit is infinite and has none. */
  multiplierVariable(pair: Pair): number {
    const { unitCount, upOf, downOf } = this.program;
    return pair >> 1 < unitCount ? (pair & 1 ? downOf : upOf)[pair >> 1] : this.levelVariable(pair) + 1 + (pair & 1);
  }

  /** The leader's unit that the pair belongs to, if it does and its offer is not held in order with others. */
  owner(pair: Pair): OwnUnit | undefined {
    return this.ownOf[pair >> 1];
  }

  /** Undoes every decision on both of the element's pairs. */
  release(element: number): void {
    const { lower, upper, offerOf } = this.program;
    const level = this.levelVariable(2 * element);
    upper[level] = this.limit(2 * element);
    lower[level] = this.limit(2 * element + 1);
    for (let pair = 2 * element; pair <= 2 * element + 1; pair++) {
      if (!Number.isFinite(this.limit(pair))) continue;
      lower[this.multiplierVariable(pair)] = 0;
      const open =
        element < this.program.unitCount ||
        !this.program.omitsColumns ||
        this.program.screen.needsPrice(element - this.program.unitCount, pair & 1);
      upper[this.multiplierVariable(pair)] = open ? Infinity : 0;
    }
    const own = this.ownOf[element];
    if (!own) return;
    lower[offerOf[element]] = own.minBid;
    upper[offerOf[element]] = own.maxBid;
  }

  /**
   * Makes the limit bind, or its multiplier 0. A unit of the leader's needs its multiplier only once its offer is at the
   * end of its range, so there the limit binds together with that offer.
   */
  decide(pair: Pair, binds: boolean): void {
    const { lower, upper, offerOf } = this.program;
    const zeroed = this.multiplierVariable(binds ? pair ^ 1 : pair);
    if (zeroed >= 0) upper[zeroed] = 0;
    if (!binds) return;
    const level = this.levelVariable(pair);
    lower[level] = upper[level] = this.limit(pair);
    const own = this.owner(pair);
    if (own) lower[offerOf[own.unit]] = upper[offerOf[own.unit]] = pair & 1 ? own.minBid : own.maxBid;
  }

  /** Solves, but only until it is proved that no point earns more than `floor`. */
  solve(floor = -Infinity, pivots?: number): SolveStatus {
    return this.solver.solve({ cutoff: -(floor + this.problem.fixedCost) / this.problem.money, pivots });
  }

  /** After a solve: no point of the relaxation earns more. */
  bound(): number {
    return -this.solver.bound * this.problem.money - this.problem.fixedCost;
  }

  /** The objective at the current point, which is the leader's profit if no pair is violated. */
  profit(): number {
    return -this.solver.objective() * this.problem.money - this.problem.fixedCost;
  }

  /** The leader's offers that fit the current point's prices and levels best. */
  offers(): Float64Array {
    return this.problem.offers(({ unit }) => this.netRent(unit, (variable) => this.solver.basis.value(variable)));
  }

  /** The current point, read as a clearing. It is one if no pair is violated. */
  dispatch(): Dispatch {
    const { basis } = this.solver;
    const { units } = this.problem.market;
    const prices = this.program.pricesIn(basis);
    const offers = Float64Array.from(units, ({ offer }) => offer);
    for (const [unit, offer] of this.orderedOffers((variable) => basis.value(variable))) offers[unit] = offer;
    return { ...prices, offers, levels: Float64Array.from(units, (_, unit) => basis.value(unit)) };
  }

  private orderedOffers(value: (variable: number) => number): Map<number, number> {
    return orderedOffers(this.problem, (unit) => ({
      level: value(unit),
      offer: value(this.program.offerOf[unit]),
      netRent: this.netRent(unit, value),
    }));
  }

  private netRent(unit: number, value: (variable: number) => number): number {
    const { offerOf, upOf, downOf } = this.program;
    return (
      (offerOf[unit] < 0 ? 0 : value(offerOf[unit])) +
      (upOf[unit] < 0 ? 0 : value(upOf[unit])) -
      (downOf[unit] < 0 ? 0 : value(downOf[unit]))
    );
  }

  /** The pairs that the current point breaks; after `unbounded`, the point far along the ray. */
  violations(alongRay: boolean): Violation[] {
    const { basis, change, driven, raySign } = this.solver;
    const { unitCount, branches, flowOf, offerOf } = this.program;
    const rate = (variable: number) => (basis.free[variable] ? change[variable] : variable === driven ? 1 : 0);
    const value = alongRay
      ? (variable: number) => basis.value(variable) + 1e4 * raySign * rate(variable)
      : (variable: number) => basis.value(variable);
    const found: Violation[] = [];
    const check = (element: number, level: number, rent: number) => {
      if (Math.abs(rent) <= TOLERANCE.complementary) return;
      const pair = 2 * element + (rent > 0 ? 0 : 1);
      const slack = Math.abs(this.limit(pair) - value(level));
      if (slack > TOLERANCE.complementary && slack < Infinity) found.push({ pair, slack, multiplier: Math.abs(rent) });
    };
    const ordered = this.orderedOffers(value);
    for (let unit = 0; unit < unitCount; unit++) {
      const rent = this.netRent(unit, value);
      const own = this.ownOf[unit];
      const offer = own ? clamp(rent, own.minBid, own.maxBid) : offerOf[unit] < 0 ? 0 : (ordered.get(unit) as number);
      check(unit, unit, rent - offer);
    }
    for (const branch of branches) {
      const flow = flowOf[branch];
      check(unitCount + branch, flow, value(flow + 1) - value(flow + 2));
    }
    return found;
  }
}
