import {
  quote,
  strategicGenerators,
  type Bid,
  type LeaderProgress,
  type LeaderSolution,
  type Scenario,
} from '@stackelgrid/model';
import { costBids, profitOf } from '../bids.ts';
import { MarketClearer, secondsSince } from '../clearing/clear.ts';
import { Incumbent } from './incumbent.ts';
import { Overtime } from './overtime.ts';
import { Pacer } from './pacer.ts';
import { LeaderProblem } from './problem.ts';
import { Receipts } from './receipts.ts';
import { Search } from './search.ts';
import { confer, Partner, type StartHelper } from './team.ts';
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

/** A search that ends sooner is not worth the start of a thread. */
const SOLO_SECONDS = 0.1;

/** Searches until the tree is closed or the time is up. `onStep` gets the state between steps, where the bound holds. */
function runSearch(
  search: Search,
  startHelpers: () => Partner[],
  onStep: (outcome: Outcome) => void,
  shouldStop: () => boolean,
): void {
  const start = performance.now();
  let partners: Partner[] | undefined;
  try {
    for (;;) {
      const others = partners ?? [];
      const finished = search.frontier.size === 0 && !others.some(({ isBusy }) => isBusy);
      onStep({
        bound: Math.max(search.bound, ...others.map(({ bound }) => bound)),
        nodes: others.reduce((sum, { latest }) => sum + (latest?.nodesSolved ?? 0), search.nodes),
        finished,
      });
      if (finished || search.incumbent.promised === Infinity || shouldStop()) return;
      search.step();
      if (secondsSince(start) >= SOLO_SECONDS && search.frontier.size > 0) partners ??= startHelpers();
      if (partners?.length) confer(search, partners);
    }
  } finally {
    for (const { channel } of partners ?? []) channel.close();
  }
}

/** The firm's best bids, with a proven bound on what any bids can earn. On one thread, every run gives the same answer. */
export function solveLeaderGlobally(scenario: Scenario, options: GlobalOptions): LeaderSolution {
  const { firm, timeLimit = Infinity, gap = 1e-4, helpers, onProgress } = options;
  const pacer = new Pacer(timeLimit, options.shouldStop);
  const heading = { firm, method: 'global' as const };
  const without = (why: Parameters<typeof unsolved>[0]) => ({ ...heading, ...unsolved(why), seconds: pacer.seconds });
  const unbounded = (reason: string) => without({ status: 'unbounded', reason, warnings: [] });
  const problem = new LeaderProblem(scenario, firm);
  const { shouldStop, isOver } = new Overtime(problem.market, pacer.shouldStop);
  const costs = costBids(strategicGenerators(scenario, firm));
  const competitive = new MarketClearer(problem.market, { shouldStop: isOver }).clear(costs);
  if (competitive.status !== 'optimal') return without(competitive);
  // The result needs one more clearing from scratch.
  pacer.reserve = competitive.seconds;
  const receipts = new Receipts(problem, costs, competitive, isOver);

  const incumbent = new Incumbent(problem, gap, shouldStop);
  const firstOffers = problem.toOffers(options.startBids ?? []);
  incumbent.consider(firstOffers);
  const first = incumbent.replay.clear(firstOffers);
  if (!first && !shouldStop())
    return unbounded(`At the bids of firm ${quote(firm)}, welfare has no limit. Give its generators a maxOutput.`);

  let outcome: Outcome = { bound: Infinity, nodes: 0, finished: false };
  pacer.report = () =>
    onProgress?.({
      profit: finiteOrNull(incumbent.best.profit),
      bound: finiteOrNull(outcome.bound),
      nodes: outcome.nodes,
      seconds: pacer.seconds,
    });
  if (first && !shouldStop()) incumbent.climbFrom(first);
  if (first && !shouldStop()) {
    const search = new Search(problem, incumbent, first, { seed: 0, shouldStop });
    search.frontier.add({ path: undefined, bound: Infinity });
    const startHelpers = () =>
      helpers
        ? Array.from(
            { length: helpers.count },
            (_, k) => new Partner(search, helpers.start({ scenario, firm, gap, seed: k + 1 })),
          )
        : [];
    const onStep = (now: Outcome) => {
      outcome = now;
      if (!now.finished) receipts.keepUp(incumbent.best);
    };
    runSearch(search, startHelpers, onStep, shouldStop);
  }
  if (incumbent.promised === Infinity) {
    return unbounded(
      `Prices at the generators of firm ${quote(firm)} have no limit, because fixed demand takes exactly all the supply ` +
        'that can reach it. Set a priceCap, or add supply.',
    );
  }

  incumbent.simplify(shouldStop);
  const receipt = receipts.final(incumbent.best);
  if ('reason' in receipt) return receipt.status === 'time_limit' ? without(receipt) : unbounded(receipt.reason);
  const { best, bids, clearing } = receipt;
  const profit = profitOf(clearing, firm);
  const ending = { ...outcome, finished: outcome.finished && best === incumbent.best };
  const { warnings, ...judged } = verdict(problem, { best, promised: incumbent.promised }, ending, profit, gap);
  const { nodes } = outcome;
  return { ...heading, ...judged, bids, profit, nodes, clearing, competitive, warnings, seconds: pacer.seconds };
}
