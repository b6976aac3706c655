import type { MarketProgram, Solution } from '@stackelgrid/market';
import type { Scales } from '../interior/reduction.ts';
import type { Optimum } from '../interior/solve.ts';

/** A program with a solution that has passed its KKT check. */
export interface Cleared {
  program: MarketProgram;
  solution: Solution;
  scales: Scales;
  /** The balances whose duals could be others, in rising order. */
  openBalances: readonly number[];
  /** From the sparse method: the solution before its prices were chosen, which lies amid all optimal ones. */
  amid?: Optimum;
}

export interface Uncleared {
  status: 'infeasible' | 'unbounded';
  reason: string;
}

/** Thrown by a `Poll` to end a clearing. */
export class Stopped extends Error {
  override name = 'Stopped';
}
