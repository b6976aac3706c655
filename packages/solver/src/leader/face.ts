import type { Dispatch } from '../clearing/dispatcher.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import { KktProgram } from '../clearing/kkt-program.ts';
import type { LeaderProblem } from './problem.ts';
import { Relaxation, type Pair } from './relaxation.ts';

/** Rounds of crossing into neighbouring faces that may gain nothing before a climb ends. */
const PATIENCE = 3;

/**
 * The leader's problem with every pair decided. Each of its points is a true clearing, and the best one is the
 * optimum of a convex program.
 */
export class Face {
  readonly relaxation: Relaxation;
  /** The pairs whose limit binds; all other multipliers are 0. */
  private binding = new Set<Pair>();
  private started = false;

  constructor(problem: LeaderProblem) {
    this.relaxation = new Relaxation(problem, new KktProgram(problem.market, problem.own, false));
  }

  binds(pair: Pair): boolean {
    return this.binding.has(pair);
  }

  /** Makes one pair of its element bind, or none. */
  setBinding(pair: Pair, binds: boolean): void {
    const { relaxation, binding } = this;
    relaxation.release(pair >> 1);
    binding.delete(pair ^ 1);
    if (binds) {
      binding.add(pair);
      relaxation.decide(pair, true);
      return;
    }
    binding.delete(pair);
    if (relaxation.limit(pair) === relaxation.limit(pair ^ 1)) return;
    relaxation.decide(pair, false);
    relaxation.decide(pair ^ 1, false);
  }

  /** Moves to the face that holds a clearing. */
  enter(dispatch: Dispatch): void {
    const { relaxation } = this;
    const { units, grid } = relaxation.problem.market;
    const { levels, prices, congestion, offers } = dispatch;
    if (!this.started) relaxation.startFrom(dispatch);
    this.started = true;
    const settle = (element: number, rent: number) => {
      const pair = 2 * element + (rent > 0 ? 0 : 1);
      const fixed = relaxation.limit(pair) === relaxation.limit(pair ^ 1);
      this.setBinding(pair, !fixed && Math.abs(rent) > TOLERANCE.complementary);
    };
    units.forEach(({ node, source, slope }, unit) => {
      const own = relaxation.owner(2 * unit);
      const net = prices[node] - prices[source] - slope * levels[unit];
      settle(unit, own ? Math.max(0, net - own.maxBid) + Math.min(0, net - own.minBid) : net - offers[unit]);
    });
    congestion.forEach((price, branch) => {
      const pinned = grid.minFlow[branch] === grid.maxFlow[branch];
      if (price !== 0 || pinned || relaxation.program.flowOf[branch] >= 0) settle(units.length + branch, price);
    });
  }

  /** The best profit on the face, or `undefined` if the solve fails. */
  solve(): number | undefined {
    const status = this.relaxation.solve();
    if (status === 'failed') this.started = false;
    if (status === 'unbounded') return Infinity;
    return status === 'optimal' ? this.relaxation.profit() : undefined;
  }

  /** Climbs from face to face until no neighbour earns more, and returns that local optimum's profit. */
  climb(): number | undefined {
    let profit = this.solve();
    for (let idle = 0, highest = -Infinity; profit !== undefined && profit < Infinity && idle < PATIENCE; idle++) {
      const crossings = this.relaxation.pairs().filter((pair) => this.gainsAcross(pair));
      if (crossings.length === 0) break;
      for (const pair of crossings) this.setBinding(pair, !this.binds(pair));
      // Rounding can lose what the next crossing wins back, so only a new height counts as a gain.
      highest = Math.max(highest, profit);
      profit = this.solve();
      if (profit !== undefined && profit > highest + 1e-9 * Math.abs(highest)) idle = -1;
    }
    return profit;
  }

  slack(pair: Pair): number {
    const { relaxation } = this;
    return Math.abs(relaxation.limit(pair) - relaxation.solver.basis.value(relaxation.levelVariable(pair)));
  }

  /** Whether the point lies on the border to the pair's other side, and presses against it. */
  private gainsAcross(pair: Pair): boolean {
    const { relaxation } = this;
    const { basis } = relaxation.solver;
    const multiplier = relaxation.multiplierVariable(pair);
    if (basis.value(multiplier) > TOLERANCE.complementary || this.slack(pair) > TOLERANCE.complementary) return false;
    const inwards = pair & 1 ? -1 : 1;
    const own = relaxation.owner(pair);
    const offer = own ? relaxation.program.offerOf[own.unit] : -1;
    if (this.binds(pair)) {
      const pressure = Math.max(
        inwards * basis.reducedCost(relaxation.levelVariable(pair)),
        own ? inwards * basis.reducedCost(offer) : 0,
      );
      return pressure > TOLERANCE.feasibility;
    }
    if (own && Math.abs(basis.value(offer) - (pair & 1 ? own.minBid : own.maxBid)) > TOLERANCE.complementary)
      return false;
    return basis.reducedCost(multiplier) < -TOLERANCE.feasibility;
  }
}
