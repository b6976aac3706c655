import {
  quote,
  type Bid,
  type ClearedMarket,
  type LeaderProgress,
  type LeaderSolution,
  type Scenario,
} from '@stackelgrid/model';
import { MarketClearer, secondsSince } from '../clearing/clear.ts';
import { NumericalError } from '../clearing/dispatcher.ts';
import { Incumbent } from './incumbent.ts';
import { LeaderProblem } from './problem.ts';
import { Search } from './search.ts';
import { confer, Partner, type StartHelper } from './team.ts';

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
/** Profits and bounds are exact to about this share of the firm's revenue. */
const ROUNDING = 1e-7;

interface Outcome {
  bound: number;
  nodes: number;
  finished: boolean;
}

const finiteOrNull = (value: number) => (Number.isFinite(value) ? value : null);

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

/** Judges the bids by an ordinary clearing, and the proof by what they earn even if ties go against the firm. */
function verdict(problem: LeaderProblem, incumbent: Incumbent, outcome: Outcome, profit: number, tolerance: number) {
  const { promised, best } = incumbent;
  const scale = Math.max(1, Math.abs(profit));
  const rounding = ROUNDING * (scale + Math.abs(problem.fixedCost) + problem.money);
  if (profit > outcome.bound + 10 * rounding) {
    throw new NumericalError(
      `Bids earned ${profit} $/h, above the search's bound of ${outcome.bound}. Please report this, with the scenario.`,
    );
  }
  const excess = outcome.bound - profit;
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
    ? `these bids earn ${best.profit.toFixed(2)} $/h`
    : 'the profit has no floor';
  const warning = `The bound is reached only if the operator breaks a tie in the firm's favour. If every tie goes against it, ${assured}.`;
  return { status: 'tie_dependent' as const, ...figures, warnings: [warning] };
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
  Object.assign(globalThis, { search, incumbent });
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

function profitOf(clearing: ClearedMarket, firm: string): number {
  return clearing.firms.reduce((sum, { id, profit }) => (id === firm ? sum + profit : sum), 0);
}
