import { quote, type Bid, type LeaderProgress, type LeaderSolution, type Scenario } from '@stackelgrid/model';
import { profitOf } from '../bids.ts';
import { MarketClearer, secondsSince } from '../clearing/clear.ts';
import { Incumbent } from './incumbent.ts';
import { LeaderProblem } from './problem.ts';
import { Search } from './search.ts';
import { confer, Partner, type StartHelper } from './team.ts';
import { finiteOrNull, verdict, type Outcome } from './verdict.ts';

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

const PROGRESS_SECONDS = 0.1;
/** A search that ends sooner is not worth the start of a thread. */
const SOLO_SECONDS = 0.1;

function runSearch(
  search: Search,
  startHelpers: () => Partner[],
  report: (outcome: Outcome) => void,
  shouldStop: () => boolean,
): Outcome {
  const start = performance.now();
  let partners: Partner[] | undefined;
  const isFinished = () => search.frontier.size === 0 && !partners?.some(({ isBusy }) => isBusy);
  const outcome = () => ({
    bound: Math.max(search.bound, ...(partners ?? []).map(({ bound }) => bound)),
    nodes: (partners ?? []).reduce((sum, { latest }) => sum + (latest?.nodesSolved ?? 0), search.nodes),
    finished: isFinished(),
  });
  try {
    for (let reported = -Infinity; !isFinished() && search.incumbent.promised < Infinity && !shouldStop();) {
      if (secondsSince(reported) >= PROGRESS_SECONDS) {
        reported = performance.now();
        report(outcome());
      }
      search.step();
      if (secondsSince(start) >= SOLO_SECONDS && search.frontier.size > 0) partners ??= startHelpers();
      if (partners?.length) confer(search, partners);
    }
    return outcome();
  } finally {
    for (const { channel } of partners ?? []) channel.close();
  }
}

/** The firm's best bids, with a proven bound on what any bids can earn. On one thread, every run gives the same answer. */
export function solveLeaderGlobally(scenario: Scenario, options: GlobalOptions): LeaderSolution {
  const start = performance.now();
  const { firm, timeLimit = Infinity, gap = 1e-4, helpers } = options;
  const heading = { firm, method: 'global' as const };
  const unbounded = (reason: string) => ({
    ...heading,
    status: 'unbounded' as const,
    reason,
    warnings: [],
    seconds: secondsSince(start),
  });
  const problem = new LeaderProblem(scenario, firm);
  const competitive = new MarketClearer(problem.market).clear(
    problem.toBids(Float64Array.from(problem.own, ({ cost }) => cost)),
  );
  if (competitive.status !== 'optimal') return { ...heading, ...competitive, seconds: secondsSince(start) };

  let stopped = false;
  const shouldStop = () => (stopped ||= secondsSince(start) >= timeLimit || options.shouldStop?.() === true);
  const incumbent = new Incumbent(problem, gap, shouldStop);
  const firstOffers = problem.toOffers(options.startBids ?? []);
  incumbent.consider(firstOffers);
  const first = incumbent.replay.clear(firstOffers);
  if (!first)
    return unbounded(`At the bids of firm ${quote(firm)}, welfare has no limit. Give its generators a maxOutput.`);
  if (!shouldStop()) incumbent.climbFrom(first);

  const search = new Search(problem, incumbent, first, { seed: 0, shouldStop });
  search.frontier.add({ path: undefined, bound: Infinity });
  const startHelpers = () =>
    helpers
      ? Array.from(
          { length: helpers.count },
          (_, k) => new Partner(search, helpers.start({ scenario, firm, gap, seed: k + 1 })),
        )
      : [];
  const report = ({ bound, nodes }: Outcome) =>
    options.onProgress?.({
      profit: finiteOrNull(incumbent.best.profit),
      bound: finiteOrNull(bound),
      nodes,
      seconds: secondsSince(start),
    });
  const outcome = runSearch(search, startHelpers, report, shouldStop);
  if (incumbent.promised === Infinity) {
    return unbounded(
      `Prices at the generators of firm ${quote(firm)} have no limit, because fixed demand takes exactly all the supply ` +
        'that can reach it. Set a priceCap, or add supply.',
    );
  }

  incumbent.simplify(shouldStop);
  const bids = problem.toBids(incumbent.best.offers);
  const clearing = new MarketClearer(problem.market).clear(bids);
  if (clearing.status !== 'optimal') return unbounded(clearing.reason);
  const profit = profitOf(clearing, firm);
  const { warnings, ...judged } = verdict(problem, incumbent, outcome, profit, gap);
  return {
    ...heading,
    ...judged,
    bids,
    profit,
    nodes: outcome.nodes,
    clearing,
    competitive,
    warnings,
    seconds: secondsSince(start),
  };
}
