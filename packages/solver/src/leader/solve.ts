import type { Bid, LeaderProgress, LeaderSolution, Scenario } from '@stackelgrid/model';
import { MarketClearer, secondsSince } from '../clearing/clear.ts';
import { NumericalError } from '../clearing/dispatcher.ts';
import { Incumbent } from './incumbent.ts';
import { LeaderProblem } from './problem.ts';
import { Search } from './search.ts';

export interface GlobalOptions {
  firm: string;
  /** Seconds. */
  timeLimit?: number;
  gap?: number;
  startBids?: readonly Bid[];
  onProgress?: (progress: LeaderProgress) => void;
  shouldStop?: () => boolean;
}

export function solveLeaderGlobally(scenario: Scenario, options: GlobalOptions): LeaderSolution {
  const start = performance.now();
  const { firm, timeLimit = Infinity, gap: tolerance = 1e-4 } = options;
  const problem = new LeaderProblem(scenario, firm);
  const clearer = new MarketClearer(problem.market);
  const base = { firm, method: 'global' as const };
  const costs = problem.toBids(Float64Array.from(problem.own, ({ cost }) => cost));
  const competitive = clearer.clear(costs);
  if (competitive.status !== 'optimal') return { ...base, ...competitive, seconds: secondsSince(start) };

  const shouldStop = () => secondsSince(start) >= timeLimit || options.shouldStop?.() === true;
  const incumbent = new Incumbent(problem, tolerance);
  const first = problem.toOffers(options.startBids ?? []);
  incumbent.consider(first);
  const dispatch = incumbent.replay.clear(first);
  if (!dispatch) throw new NumericalError('x');
  incumbent.face.relaxation.solver.shouldStop = shouldStop;
  incumbent.climbFrom(dispatch);
  const search = new Search(problem, incumbent, dispatch, tolerance);
  search.relaxation.solver.shouldStop = shouldStop;
  let reported = 0;
  const finite = (value: number) => (Number.isFinite(value) ? value : null);
  while (!search.done && !shouldStop()) {
    search.step();
    if (secondsSince(start) < reported + 0.2) continue;
    reported = secondsSince(start);
    options.onProgress?.({
      profit: finite(incumbent.best.profit),
      bound: finite(search.bound),
      nodes: search.nodes,
      seconds: reported,
    });
  }
  Object.assign(globalThis, { search, incumbent });
  const bids = problem.toBids(incumbent.best.offers);
  const clearing = new MarketClearer(problem.market).clear(bids);
  if (clearing.status !== 'optimal') throw new NumericalError('x');
  const profit = clearing.firms.find(({ id }) => id === firm)?.profit ?? 0;
  const bound = finite(Math.max(search.bound, profit));
  const gap = bound === null ? null : (bound - profit) / Math.max(1, Math.abs(profit));
  const assured = search.bound - incumbent.best.profit <= tolerance * Math.max(1, Math.abs(profit));
  const status = assured ? 'optimal' : search.done ? 'tie_dependent' : 'time_limit';
  return {
    ...base,
    status,
    bids,
    profit,
    bound,
    gap,
    nodes: search.nodes,
    clearing,
    competitive,
    warnings: [],
    seconds: secondsSince(start),
  };
}
