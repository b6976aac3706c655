import {
  quote,
  strategicGenerators,
  type Bid,
  type ClearedMarket,
  type LeaderProgress,
  type LeaderSolution,
  type Scenario,
} from '@stackelgrid/model';
import { costBids, profitOf } from '../bids.ts';
import { MarketClearer } from '../clearing/clear.ts';
import { NumericalError, type Dispatch } from '../clearing/dispatcher.ts';
import { buildMarket } from '../network/market.ts';
import { Incumbent } from './incumbent.ts';
import { Overtime } from './overtime.ts';
import { Pacer } from './pacer.ts';
import { LeaderProblem } from './problem.ts';
import { Receipts } from './receipts.ts';
import { unlessBroken } from './replay.ts';
import { runSearch } from './run-search.ts';
import { scalesToTry } from './scales.ts';
import { Search } from './search.ts';
import { Partner, type StartHelper } from './team.ts';
import { finiteOrNull, unsolved, verdict, type Outcome } from './verdict.ts';

export interface GlobalOptions {
  firm: string;
  /** In seconds. */
  timeLimit?: number;
  gap?: number;
  /** Bids to start from; by default, the costs. */
  startBids?: readonly Bid[];
  /** Further searches to run beside this one, should it take long. */
  helpers?: { count: number; start: StartHelper };
  onProgress?: (progress: LeaderProgress) => void;
  shouldStop?: () => boolean;
}

type Ending<Solution = LeaderSolution> = Solution extends unknown
  ? Omit<Solution, 'firm' | 'method' | 'seconds'>
  : never;

/** What every search of one run shares. */
interface Run extends GlobalOptions {
  gap: number;
  pacer: Pacer;
  overtime: Overtime;
  costs: Bid[];
  competitive: ClearedMarket;
}

const UNEXPLORED: Outcome = { bound: Infinity, nodes: 0, finished: false };

const unbounded = (reason: string) => unsolved({ status: 'unbounded', reason, warnings: [] });

function explore(problem: LeaderProblem, incumbent: Incumbent, first: Dispatch, receipts: Receipts, run: Run): Outcome {
  const { firm, gap, helpers, pacer, onProgress } = run;
  const { shouldStop } = run.overtime;
  const { scenario, megawatts, dollars } = problem.market;
  let outcome = UNEXPLORED;
  pacer.report = () =>
    onProgress?.({
      profit: finiteOrNull(incumbent.best.profit),
      bound: finiteOrNull(outcome.bound),
      nodes: outcome.nodes,
      seconds: pacer.seconds,
    });
  if (!shouldStop()) incumbent.climbFrom(first);
  if (shouldStop()) return outcome;
  const search = new Search(problem, incumbent, first, { seed: 0, shouldStop });
  search.frontier.add({ path: undefined, bound: Infinity });
  const task = { scenario, firm, gap, scales: { megawatts, dollars } };
  const startHelpers = () =>
    helpers
      ? Array.from({ length: helpers.count }, (_, k) => new Partner(search, helpers.start({ ...task, seed: k + 1 })))
      : [];
  const onStep = (now: Outcome) => {
    outcome = now;
    if (!now.finished) receipts.keepUp(incumbent.best);
  };
  runSearch(search, startHelpers, onStep, shouldStop);
  return outcome;
}

/** One whole search. `undefined` if it breaks down before it has begun. */
function attempt(problem: LeaderProblem, run: Run): Ending | undefined {
  const { firm, gap, costs, competitive } = run;
  const { shouldStop, isOver } = run.overtime;
  const receipts = new Receipts(problem, costs, competitive, isOver);
  const incumbent = new Incumbent(problem, gap, shouldStop);
  const firstOffers = problem.toOffers(run.startBids ?? []);
  incumbent.consider(firstOffers);
  const first = incumbent.replay.clear(firstOffers);
  if (incumbent.replay.status === 'unbounded')
    return unbounded(`At the bids of firm ${quote(firm)}, welfare has no limit. Give its generators a maxOutput.`);
  if (!first && !shouldStop()) return undefined;
  const outcome = first ? explore(problem, incumbent, first, receipts, run) : UNEXPLORED;
  if (incumbent.promised === Infinity) {
    return unbounded(
      `Prices at the generators of firm ${quote(firm)} have no limit, because fixed demand takes exactly all the supply ` +
        'that can reach it. Set a priceCap, or add supply.',
    );
  }

  incumbent.simplify(shouldStop);
  const receipt = receipts.final(incumbent.best);
  if ('reason' in receipt) return receipt.status === 'time_limit' ? unsolved(receipt) : unbounded(receipt.reason);
  const { best, bids, clearing } = receipt;
  const profit = profitOf(clearing, firm);
  const ending = { ...outcome, finished: outcome.finished && best === incumbent.best };
  const { warnings, ...judged } = verdict(problem, { best, promised: incumbent.promised }, ending, profit, gap);
  return { ...judged, bids, profit, nodes: outcome.nodes, clearing, competitive, warnings };
}

const gapOf = (ending: Ending | undefined) => (ending && 'gap' in ending ? (ending.gap ?? 1e300) : Infinity);

/** The firm's best bids, with a proven bound on what any bids can earn. On one thread, every run gives the same answer. */
export function solveLeaderGlobally(scenario: Scenario, options: GlobalOptions): LeaderSolution {
  const { firm, timeLimit = Infinity, gap = 1e-4 } = options;
  const pacer = new Pacer(timeLimit, options.shouldStop);
  const resultOf = (ending: Ending) => ({ firm, method: 'global' as const, ...ending, seconds: pacer.seconds });
  const costs = costBids(strategicGenerators(scenario, firm));
  const market = buildMarket(scenario);
  const overtime = new Overtime(market, pacer.shouldStop);
  const competitive = new MarketClearer(market, { shouldStop: overtime.isOver }).clear(costs);
  if (competitive.status !== 'optimal') return resultOf(unsolved(competitive));
  // The result needs one more clearing from scratch.
  pacer.reserve = competitive.seconds;

  const run = { ...options, gap, pacer, overtime, costs, competitive };
  let best: Ending | undefined;
  for (const scales of scalesToTry(market, firm, competitive)) {
    const ending = unlessBroken(() => attempt(new LeaderProblem(scenario, firm, scales, market), run));
    // With time left, a search ends in `time_limit` only for numerical trouble, which other units may not have.
    const isSettled = ending && ending.status !== 'time_limit' && !(best && 'reason' in ending);
    if (isSettled || !best || gapOf(ending) < gapOf(best)) best = ending;
    if (isSettled || (best && overtime.shouldStop())) break;
  }
  if (!best) throw new NumericalError('The search broke down numerically. Please report this, with the scenario.');
  return resultOf(best);
}
