import {
  strategicGenerators,
  type Bid,
  type ClearedMarket,
  type Convergence,
  type LeaderBids,
  type LeaderProgress,
  type LeaderRequest,
  type LocalStart,
  type Scenario,
  type StrategicGenerator,
  type UnsolvedLeader,
} from '@stackelgrid/model';
import { bidsBy, costBids, profitOf, randomBids } from '../bids.ts';
import { buildMarket, MarketClearer, type Market } from '../core.ts';
import { Deadline, type Hooks } from '../hooks.ts';
import { complementarityResidual, isStronglyStationary, solveMpcc, type LocalMethod } from '../nlp/mpcc.ts';
import type { NlpResult } from '../nlp/problem.ts';
import { seededRandom } from '../numerics/random.ts';
import { clearingProgram } from './clearing-program.ts';
import { LeaderMpcc } from './leader-mpcc.ts';

const DEFAULT_STARTS = 4;

interface Start {
  bids: Bid[];
  /** See `MpccOptions`. */
  weight: number;
}

interface Paid {
  bids: Bid[];
  clearing: ClearedMarket;
  profit: number;
}

interface Ending {
  result: NlpResult;
  /** What a clearing makes of its bids, if it converged. */
  paid?: Paid;
}

/** The costs, with room to roam; the highest bids, which suit a pivotal firm; and then random bids. */
function* startingPoints(units: StrategicGenerator[], seed: number): Generator<Start, never> {
  yield { bids: bidsBy(units, ({ generator }) => generator.costIntercept), weight: 0.1 };
  yield { bids: bidsBy(units, ({ maxBid }) => maxBid), weight: 10 };
  const random = seededRandom(seed);
  for (;;) yield { bids: randomBids(units, random), weight: 10 ** (2 * random() - 0.5) };
}

function replay(market: Market, firm: string, bids: Bid[]): Paid | undefined {
  const clearing = new MarketClearer(market).clear(bids);
  return clearing.status === 'optimal' ? { bids, clearing, profit: profitOf(clearing, firm) } : undefined;
}

/** The first of those that pay most; a gain that is only rounding does not count. */
function bestPaid<Item>(items: Item[], paidOf: (item: Item) => Paid | undefined): Item | undefined {
  let [best, most]: [Item | undefined, number] = [undefined, -Infinity];
  for (const item of items) {
    const profit = paidOf(item)?.profit ?? -Infinity;
    if (profit - 1e-7 * Math.abs(profit) > most) [best, most] = [item, profit];
  }
  return best;
}

function convergenceOf(mpcc: LeaderMpcc, endings: Ending[], shown: NlpResult): Convergence {
  const starts = endings.map(({ result, paid }): LocalStart => ({
    converged: result.status === 'converged',
    iterations: result.iterations,
    profit: paid?.profit ?? null,
  }));
  return {
    iterations: starts.reduce((sum, { iterations }) => sum + iterations, 0),
    complementarityResidual: complementarityResidual(mpcc, shown.x, mpcc.units),
    stronglyStationary: shown.status === 'converged' && isStronglyStationary(mpcc, shown),
    starts,
  };
}

function failure(endings: Ending[]): string {
  const cause = endings.some(({ result }) => result.status === 'diverged')
    ? 'Prices or quantities ran away, so the profit may have no limit.'
    : 'The method converged from none of its starts.';
  return `${cause} Try more starts, another method, or the global search.`;
}

function tieWarnings(promised: number, paid: number): string[] {
  if (promised - paid <= 1e-3 * Math.max(1, Math.abs(paid))) return [];
  const [more, less] = [promised, paid].map((profit) => Number(profit.toPrecision(7)));
  return [`The method's end point promises ${more} $/h if a tie goes the firm's way. The clearing pays ${less} $/h.`];
}

/** The paper's method: the leader's MPCC as a nonlinear program, from several starts. It proves no bound. */
export function solveLeaderLocally(
  scenario: Scenario,
  { firm, method, timeLimit, seed, starts = DEFAULT_STARTS }: LeaderRequest & { method: LocalMethod },
  { onProgress, shouldStop }: Hooks<LeaderProgress>,
): (LeaderBids & { convergence: Convergence }) | UnsolvedLeader {
  const deadline = new Deadline(timeLimit, shouldStop);
  const units = strategicGenerators(scenario, firm);
  const market = buildMarket(scenario);
  const competitive = new MarketClearer(market).clear(costBids(units));
  if (competitive.status !== 'optimal') return { ...competitive, firm, method, seconds: deadline.seconds };

  const mpcc = new LeaderMpcc(clearingProgram(market), units);
  const endings: Ending[] = [];
  const unfinished: (Paid | undefined)[] = [];
  for (const { bids, weight } of startingPoints(units, seed)) {
    const first = replay(market, firm, bids);
    const x = mpcc.pointOf(bids, first?.clearing ?? competitive);
    const result = solveMpcc(mpcc, x, method, { weight, shouldStop: deadline.passed });
    const paid = result.x.every(Number.isFinite) ? replay(market, firm, mpcc.bidsAt(result.x)) : undefined;
    endings.push(result.status === 'converged' ? { result, paid } : { result });
    unfinished.push(first, paid);
    const profit = bestPaid(endings, (ending) => ending.paid)?.paid?.profit ?? null;
    onProgress?.({ profit, bound: null, nodes: 0, seconds: deadline.seconds });
    if (endings.length === starts || deadline.passed()) break;
  }

  const best = bestPaid(endings, (ending) => ending.paid);
  const convergence = convergenceOf(mpcc, endings, (best ?? endings[0]).result);
  const finished = endings.filter(({ result }) => result.status !== 'stopped').length;
  const paid = best?.paid ?? (finished < starts ? bestPaid(unfinished, (each) => each) : undefined);
  const common = { firm, method, convergence };
  if (!paid)
    return { status: 'not_converged', ...common, reason: failure(endings), warnings: [], seconds: deadline.seconds };
  const warnings = best ? tieWarnings(mpcc.promisedProfit(best.result.x), paid.profit) : [];
  if (finished < starts) warnings.push(`Only ${finished} of ${starts} starts ended in time.`);
  const unbounded = { bound: null, gap: null, nodes: null };
  return {
    status: best ? 'local' : 'time_limit',
    ...common,
    ...paid,
    ...unbounded,
    competitive,
    warnings,
    seconds: deadline.seconds,
  };
}
