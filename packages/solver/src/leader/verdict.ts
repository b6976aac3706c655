import type { UnclearedMarket } from '@stackelgrid/model';

/** Profits and bounds are exact to about this share of the market's size. */
const ROUNDING = 1e-7;

/** Where a search stands. */
export interface Outcome {
  bound: number;
  nodes: number;
  finished: boolean;
}

/** The sizes of a leader's problem, by which its rounding is judged. */
interface Stakes {
  fixedCost: number;
  money: number;
  ordinary: { megawatts: number; dollars: number };
  /** Default: `$/h`. */
  currency?: string;
}

export const finiteOrNull = (value: number) => (Number.isFinite(value) ? value : null);

/** What a leader's run says of a clearing that it needed, and that had no optimum or no time to find it. */
export function unsolved({ status, reason, warnings }: Omit<UnclearedMarket, 'seconds'>) {
  if (status !== 'time_limit') return { status, reason, warnings };
  const early = 'The run was stopped before the market had been cleared at any of its bids. Give it more time.';
  return { status: 'not_converged' as const, reason: early, warnings };
}

/** Judges the bids by an ordinary clearing, and the proof by what they earn even if ties go against the firm. */
export function verdict(
  problem: Stakes,
  incumbent: { best: { profit: number }; promised: number },
  outcome: Outcome,
  profit: number,
  tolerance: number,
) {
  const { promised, best } = incumbent;
  const scale = Math.max(1, Math.abs(profit));
  const rounding = ROUNDING * (scale + Math.abs(problem.fixedCost) + problem.money);
  const { megawatts, dollars } = problem.ordinary;
  if (profit > outcome.bound + 10 * Math.max(rounding, ROUNDING * megawatts * dollars)) {
    const warning =
      'These bids earn more than the search had proved possible, so its bound is void. Please report this, with the scenario.';
    return { status: 'time_limit' as const, bound: null, gap: null, warnings: [warning] };
  }
  const excess = outcome.bound - profit;
  // Near a profit of 0, rounding alone can exceed the tolerance.
  const bound = excess < 0 || (excess <= 1e-2 * rounding && excess > tolerance * scale) ? profit : outcome.bound;
  const figures = { bound: finiteOrNull(bound), gap: finiteOrNull((bound - profit) / scale) };
  if (bound - profit <= tolerance * scale && bound - best.profit <= tolerance * scale + rounding) {
    return { status: 'optimal' as const, ...figures, warnings: [] };
  }
  if (!outcome.finished) return { status: 'time_limit' as const, ...figures, warnings: [] };
  if (bound - promised > tolerance * scale + rounding) {
    const warning =
      'Part of the search could not be solved numerically, and keeps a higher bound. Better bids may exist.';
    return { status: 'time_limit' as const, ...figures, warnings: [warning] };
  }
  const assured = Number.isFinite(best.profit)
    ? `these bids earn ${best.profit.toFixed(2)} ${problem.currency ?? '$/h'}`
    : 'the profit has no floor';
  const warning = `The bound is reached only if the operator breaks a tie in the firm's favour. If every tie goes against it, ${assured}.`;
  return { status: 'tie_dependent' as const, ...figures, warnings: [warning] };
}
