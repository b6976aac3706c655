import { biddersOf, type Bidder } from '@stackelgrid/market';
import { seededRandom } from '@stackelgrid/market/algebra';
import {
  type Bid,
  type ClearedMarket,
  type Convergence,
  type LeaderBids,
  type LeaderProgress,
  type LeaderRequest,
  type LocalStart,
  type Scenario,
  type UnsolvedLeader,
} from '@stackelgrid/model';
import { bidsBy, costBids, profitOf, randomBids } from '../bids.ts';
import { MarketClearer, type Market } from '../core.ts';
import { Deadline, type Hooks } from '../hooks.ts';
import { Overtime } from '../leader/overtime.ts';
import { LeaderProblem } from '../leader/problem.ts';
import { unsolved } from '../leader/verdict.ts';
import { complementarityResidual, solveMpcc, type LocalMethod } from '../nlp/mpcc.ts';
import type { NlpResult } from '../nlp/problem.ts';
import { isStronglyStationary } from '../nlp/stationarity.ts';
import { offTies } from './off-ties.ts';
import { ScaledMpcc } from './scaled-mpcc.ts';

const DEFAULT_STARTS = 6;

type LocalRequest = LeaderRequest & { method: LocalMethod };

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
  converged: boolean;
  /** What a clearing pays at its bids. Unless it converged, those are the better of its first and last. */
  paid: Paid | undefined;
  /** What those bids earn however the operator breaks ties, where that is known. */
  assured?: number;
  warnings: string[];
}

/** The costs, with room to roam; the highest bids, which suit a pivotal firm; and then random bids. */
function* startingPoints(units: Bidder[], seed: number): Generator<Start, never> {
  yield { bids: bidsBy(units, ({ generator }) => generator.costIntercept), weight: 0.1 };
  yield { bids: bidsBy(units, ({ maxBid }) => maxBid), weight: 10 };
  const random = seededRandom(seed);
  for (;;) yield { bids: randomBids(units, random), weight: 10 ** (2 * random() - 1.5) };
}

function replay(market: Market, firm: string, bids: Bid[], shouldStop?: () => boolean): Paid | undefined {
  const clearing = new MarketClearer(market, { shouldStop }).clear(bids);
  return clearing.status === 'optimal' ? { bids, clearing, profit: profitOf(clearing, firm) } : undefined;
}

/** The first of those that pay most; a gain that is only rounding does not count. */
function bestPaid<Item extends Pick<Ending, 'paid' | 'assured'>>(items: Item[]): Item | undefined {
  let [best, most]: [Item | undefined, number] = [undefined, -Infinity];
  for (const item of items) {
    const profit = item.paid ? (item.assured ?? item.paid.profit) : -Infinity;
    if (profit - 1e-7 * Math.abs(profit) > most) [best, most] = [item, profit];
  }
  return best;
}

function tieWarnings(promised: number, assured: number): string[] {
  if (promised - assured <= 1e-3 * Math.max(1, Math.abs(promised))) return [];
  return [
    `The method ended on a tie. It promises ${Number(promised.toPrecision(7))} $/h only if the operator breaks that ` +
      "tie in the firm's favour, so another clearing program may pay another profit at these bids.",
  ];
}

class LocalSearch {
  readonly mpcc: ScaledMpcc;
  private readonly problem: LeaderProblem;
  private readonly request: LocalRequest;
  private readonly overtime: Overtime;

  constructor(problem: LeaderProblem, units: Bidder[], request: LocalRequest, overtime: Overtime) {
    [this.problem, this.request, this.overtime] = [problem, request, overtime];
    this.mpcc = new ScaledMpcc(problem.market, request.firm, units);
  }

  runFrom({ bids, weight }: Start, competitive: ClearedMarket): Ending {
    const { mpcc, problem, request } = this;
    const { shouldStop, isOver } = this.overtime;
    const pay = (at: Bid[]) => replay(problem.market, request.firm, at, isOver);
    const first = pay(bids);
    // On thousands of buses each step of the set-up takes a while, so the time is checked between them.
    const point = mpcc.pointOf(bids, first?.clearing ?? competitive);
    const x = shouldStop() ? point : mpcc.completed(point);
    const result: NlpResult = shouldStop()
      ? { status: 'stopped', x, multipliers: new Float64Array(), iterations: 0 }
      : solveMpcc(mpcc, x, request.method, { weight, shouldStop });
    if (result.status !== 'converged') {
      const last = result.x.every(Number.isFinite) ? pay(mpcc.bidsAt(result.x)) : undefined;
      return { result, converged: false, paid: bestPaid([{ paid: first }, { paid: last }])?.paid, warnings: [] };
    }
    const promised = mpcc.promisedProfit(result.x);
    const settled = offTies(problem, mpcc.bidsAt(result.x), promised, shouldStop);
    const assured = Number.isFinite(settled.profit) ? settled.profit : undefined;
    return {
      result,
      converged: true,
      paid: pay(settled.bids),
      assured,
      warnings: tieWarnings(promised, settled.profit),
    };
  }
}

function convergenceOf(mpcc: ScaledMpcc, endings: Ending[], shown: Ending, shouldStop: () => boolean): Convergence {
  const starts = endings.map(({ result, converged, paid }): LocalStart => ({
    converged,
    iterations: result.iterations,
    profit: converged && paid ? paid.profit : null,
  }));
  return {
    iterations: starts.reduce((sum, { iterations }) => sum + iterations, 0),
    complementarityResidual: complementarityResidual(mpcc, shown.result.x, mpcc.units),
    stronglyStationary: shown.converged && isStronglyStationary(mpcc, shown.result, shouldStop),
    starts,
  };
}

function failure(endings: Ending[]): string {
  if (endings.some(({ result }) => result.status === 'stopped'))
    return 'The run was stopped before the market had been cleared at any of its bids. Give it more time.';
  const cause = endings.some(({ result }) => result.status === 'diverged')
    ? 'Prices or quantities ran away, so the profit may have no limit.'
    : 'The method converged from none of its starts.';
  return `${cause} Try more starts, another method, or the global search.`;
}

/** The paper's method: the leader's MPCC as a nonlinear program, from several starts. It proves no bound. */
export function solveLeaderLocally(
  scenario: Scenario,
  request: LocalRequest,
  { onProgress, shouldStop }: Hooks<LeaderProgress>,
): (LeaderBids & { convergence: Convergence }) | UnsolvedLeader {
  const { firm, method, timeLimit, seed, starts = DEFAULT_STARTS } = request;
  const deadline = new Deadline(timeLimit, shouldStop);
  const units = biddersOf(scenario, firm);
  const problem = new LeaderProblem(scenario, firm);
  const overtime = new Overtime(problem.market, deadline.passed);
  const competitive = new MarketClearer(problem.market, { shouldStop: overtime.isOver }).clear(costBids(units));
  if (competitive.status !== 'optimal') return { ...unsolved(competitive), firm, method, seconds: deadline.seconds };

  const search = new LocalSearch(problem, units, request, overtime);
  const endings: Ending[] = [];
  const bestConverged = () => bestPaid(endings.filter(({ converged }) => converged));
  for (const start of startingPoints(units, seed)) {
    onProgress?.({ profit: bestConverged()?.paid?.profit ?? null, bound: null, nodes: 0, seconds: deadline.seconds });
    endings.push(search.runFrom(start, competitive));
    if (endings.length === starts || deadline.passed()) break;
  }

  const finished = endings.filter(({ result }) => result.status !== 'stopped').length;
  const best = bestConverged() ?? (finished < starts ? bestPaid(endings) : undefined);
  const convergence = convergenceOf(search.mpcc, endings, best ?? endings[0], deadline.passed);
  const common = { firm, method, convergence, seconds: deadline.seconds };
  if (!best?.paid) return { status: 'not_converged', reason: failure(endings), ...common, warnings: [] };
  const warnings = [
    ...best.warnings,
    ...(finished < starts ? [`The search was cut short: ${finished} of ${starts} starts had ended.`] : []),
  ];
  const status = best.converged ? 'local' : 'time_limit';
  return { status, ...common, ...best.paid, bound: null, gap: null, nodes: null, competitive, warnings };
}
