import { clamp } from '@stackelgrid/market/algebra';
import type { Market } from '../network/market.ts';
import { ActiveSetSolver } from '../numerics/active-set.ts';
import { DispatchProgram } from './dispatch-program.ts';
import { meritOrderStart } from './merit-order.ts';

/** A cleared market, in the market's own units. */
export interface Dispatch {
  /** By unit. */
  offers: Float64Array;
  levels: Float64Array;
  /** By node, and a last 0 for what is connected nowhere. */
  prices: Float64Array;
  /** By branch: positive where the highest flow binds, negative where the lowest does. */
  congestion: Float64Array;
}

/** The solver broke down. This is a fault of the product, not of the input. */
export class NumericalError extends Error {
  override name = 'NumericalError';
}

/** Clears one market again and again, each time from the last active set. */
export class Dispatcher {
  readonly market: Market;
  readonly program: DispatchProgram;
  readonly solver: ActiveSetSolver;
  private started = false;

  constructor(market: Market, shouldStop?: () => boolean) {
    this.market = market;
    this.program = new DispatchProgram(market);
    this.solver = new ActiveSetSolver(this.program);
    if (shouldStop) this.solver.shouldStop = shouldStop;
  }

  setOffer(unit: number, offer: number): void {
    this.program.cost[unit] = offer;
  }

  /** `time_limit`: it was told to stop. */
  solve(): 'optimal' | 'infeasible' | 'unbounded' | 'time_limit' {
    const { solver, program } = this;
    const idle = () => this.market.units.map((_, unit) => clamp(0, program.lower[unit], program.upper[unit]));
    const coldStarts = [() => meritOrderStart(this.market, program), idle];
    for (const start of this.started ? [undefined, ...coldStarts] : coldStarts) {
      const held = start?.();
      if (held) solver.basis.reset((variable) => held[variable]);
      // A market that is barely infeasible shows no clean ray, but its bound soon passes the cost of any dispatch.
      const status = solver.solve({ cutoff: 2 * program.highestCost() + 1 });
      this.started = status === 'optimal';
      if (status === 'cutoff') return 'infeasible';
      if (status === 'optimal' || status === 'infeasible' || status === 'unbounded') return status;
      if (solver.shouldStop()) return 'time_limit';
    }
    throw new NumericalError('The clearing broke down numerically. Please report this, with the scenario.');
  }

  /** The lines that the basis holds at a limit. Each is a row of its dense matrix. */
  get heldLines(): number {
    const { firstFlow, size } = this.program;
    let held = 0;
    for (let variable = firstFlow; variable < size; variable++) held += 1 - this.solver.basis.free[variable];
    return held;
  }

  /** Solves once with another fixed demand at each node; `undefined` if that has no optimum. */
  solveWithLoad(load: Float64Array): Dispatch | undefined {
    const { coupling } = this.program;
    coupling.setLoad(load);
    return this.solveAside(() => coupling.setLoad(this.market.load));
  }

  /**
   * After an optimal solve: of the dispatches that are as good to within `tolerance` a unit of level, the levels that
   * minimise Σ weight·level. `undefined` if that has no limit.
   */
  levelsAmongTies(weights: Float64Array, tolerance: number): Float64Array | undefined {
    const { size, lower, upper, cost, hessian } = this.program;
    const { basis } = this.solver;
    const before = [lower, upper, cost].map((array) => ({ array, entries: array.slice(0, size) }));
    let tied = false;
    for (let variable = 0; variable < size; variable++) {
      const isFlat = hessian[variable] <= tolerance && lower[variable] < upper[variable];
      if (isFlat && Math.abs(basis.reducedCost(variable)) <= tolerance)
        tied ||= !basis.free[variable] || hessian[variable] > 0;
      else if (!basis.free[variable] || hessian[variable] > 0)
        lower[variable] = upper[variable] = basis.value(variable);
    }
    const undo = () => before.forEach(({ array, entries }) => array.set(entries));
    if (tied) {
      cost.set(weights);
      return this.solveAside(undo)?.levels;
    }
    undo();
    return this.dispatch().levels;
  }

  /** Solves a changed program, then undoes the change and returns to the basis before it. */
  private solveAside(undo: () => void): Dispatch | undefined {
    const { basis } = this.solver;
    const before = basis.save();
    const { started } = this;
    try {
      return this.solve() === 'optimal' ? this.dispatch() : undefined;
    } finally {
      undo();
      basis.restore(before);
      this.started = started;
    }
  }

  /** The outcome of the solve just before, which was optimal. */
  dispatch(): Dispatch {
    const { program } = this;
    const { basis } = this.solver;
    const { grid } = this.market;
    const offers = program.cost.slice(0, program.unitCount);
    const levels = offers.map((_, unit) => clamp(basis.value(unit), program.lower[unit], program.upper[unit]));
    const congestion = new Float64Array(grid.branchCount);
    program.branches.forEach((branch, k) => (congestion[branch] = -basis.reducedCost(program.firstFlow + k)));
    return { offers, levels, prices: program.coupling.nodePrices(), congestion };
  }
}
