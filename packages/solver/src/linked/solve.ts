import type { LeaderOptions } from '@stackelgrid/market';
import {
  quote,
  type ClearedMarket,
  type LeaderProgress,
  type LeaderResult,
  type Scenario,
  type UnclearedMarket,
} from '@stackelgrid/model';
import { profitOf } from '../bids.ts';
import { clearMarket, pollOf } from '../clearing/clear.ts';
import { Stopped } from '../clearing/cleared.ts';
import { Pacer } from '../leader/pacer.ts';
import { finiteOrNull, unsolved, verdict } from '../leader/verdict.ts';
import { Ledger } from '../report/ledger.ts';
import { atCosts } from './apply.ts';
import { explain } from './explanation.ts';
import { horizonPower } from './horizon-power.ts';
import { momentsOf } from './moments.ts';
import { LinkedProblem } from './problem.ts';
import type { Played } from './replay.ts';
import { LinkedSearch } from './search.ts';

export interface LinkedOptions extends LeaderOptions {
  /** In seconds. */
  timeLimit?: number;
  gap?: number;
  onProgress?: (progress: LeaderProgress) => void;
  shouldStop?: () => boolean;
}

/** A run that is stopped before it has any bids to show goes on for this many seconds. */
const GRACE = 0.3;

function resultOf(scenario: Scenario, { outcomes }: Played): ClearedMarket {
  const ledger = new Ledger(scenario);
  outcomes.forEach(({ cleared }, outcome) => ledger.add(cleared, outcome, 0));
  return { ...ledger.result(), seconds: 0 };
}

type Baselines = Record<'competitive' | 'atCost' | 'asBid', ClearedMarket>;

/** The clearings at the firm's costs, at everyone's, and as the scenario bids; or the first that has no optimum. */
function baselinesOf(scenario: Scenario, firm: string, shouldStop: () => boolean): Baselines | UnclearedMarket {
  const variants = [atCosts(scenario, firm), atCosts(scenario), scenario];
  const bidsOf = ({ generators, storage }: Scenario) => JSON.stringify([generators, storage]);
  const clearings: ClearedMarket[] = [];
  for (const variant of variants) {
    const clearing =
      clearings.at(variants.findIndex((other) => bidsOf(other) === bidsOf(variant))) ??
      clearMarket(variant, { shouldStop });
    if (clearing.status !== 'optimal') return clearing;
    clearings.push(clearing);
  }
  const [competitive, atCost, asBid] = clearings;
  return { competitive, atCost, asBid };
}

const moneyText = (amount: number) =>
  amount.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 });

function unprovedWarning(profit: number, bound: number | null): string {
  const known = `These bids are not proved to be the best. They do earn ${moneyText(profit)} $`;
  return bound === null
    ? `${known}, but no limit is known on what other bids could earn.`
    : `${known}, and no bids can earn more than ${moneyText(bound)} $; the best lie somewhere between.`;
}

/** The firm's best choices in a market of any kind, with a proven bound on what any can earn where one is found. */
export function solveLinkedLeader(scenario: Scenario, options: LinkedOptions): LeaderResult {
  const { firm, bids, strategy, timeLimit = Infinity, gap = 1e-4, onProgress } = options;
  const pacer = new Pacer(timeLimit, options.shouldStop);
  const ended = <Ending>(ending: Ending) => ({ firm, method: 'global' as const, ...ending, seconds: pacer.seconds });
  let search: LinkedSearch | undefined;
  let stoppedAt: number | undefined;
  const isOver = () =>
    pacer.shouldStop() &&
    (search?.incumbent.best.played !== undefined || pacer.seconds > (stoppedAt ??= pacer.seconds) + GRACE);

  const problem = new LinkedProblem(scenario, { firm, bids, strategy }, pollOf(isOver));
  const baselines = baselinesOf(scenario, firm, isOver);
  if ('reason' in baselines) return ended(unsolved(baselines));
  const running = (search = new LinkedSearch(problem, gap, pacer, timeLimit));
  const { incumbent } = search;
  pacer.report = () => {
    const [profit, bound] = [incumbent.best.profit, running.bound].map(finiteOrNull);
    onProgress?.({ profit, bound, nodes: running.nodes, seconds: pacer.seconds });
  };
  try {
    search.run();
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }

  if (search.hasNoLimit) {
    const reason =
      `Under some choices of firm ${quote(firm)}, a price that it is paid has no limit: what must be served or produced ` +
      'then takes exactly all that can reach it. Set a priceCap, add supply, or check the buses of its contracts.';
    return ended(unsolved({ status: 'unbounded', reason, warnings: [] }));
  }
  const { plan, played } = incumbent.best;
  if (!played) {
    const reason = `At the bids of firm ${quote(firm)}, welfare has no limit. Give its generators a maxOutput.`;
    return ended(unsolved({ status: search.isFinished ? 'unbounded' : 'time_limit', reason, warnings: [] }));
  }
  const chosen = problem.choices.applied(plan);
  const clearing = resultOf(chosen, played);
  const profit = profitOf(clearing, firm);
  const { bound, nodes } = search;
  const accounts = { ordinary: problem.units, money: problem.units.money, fixedCost: 0, currency: '$' };
  const judged = verdict(accounts, incumbent, { bound, nodes, finished: search.isExhaustive }, profit, gap);
  const { competitive } = baselines;
  return ended({
    ...judged,
    warnings:
      judged.status === 'time_limit' ? [unprovedWarning(profit, judged.bound), ...judged.warnings] : judged.warnings,
    ...problem.choices.strategyOf(plan),
    profit,
    nodes,
    clearing,
    ...baselines,
    explanation: explain(scenario, firm, played, momentsOf(chosen, competitive, clearing)),
    marketPower: horizonPower(scenario, competitive, clearing, momentsOf(scenario, competitive, clearing)),
    bidRanges: [],
    profitCurve: null,
  });
}
