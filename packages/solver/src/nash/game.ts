import { biddersOf, type Bidder } from '@stackelgrid/market';
import {
  quote,
  REGRET_TOLERANCE,
  type Bid,
  type ClearedMarket,
  type LeaderBids,
  type NashFirm,
  type Scenario,
  type UnclearedMarket,
} from '@stackelgrid/model';
import { bidsBy, profitOf, withBids } from '../bids.ts';
import { buildMarket, MarketClearer, solveLeaderGlobally, type GlobalOptions, type Market } from '../core.ts';
import type { Deadline } from '../hooks.ts';
import { Overtime } from '../leader/overtime.ts';
import { LeaderProblem } from '../leader/problem.ts';
import { Replay } from '../leader/replay.ts';

/** A tenth of the tolerance on regret, so that a proven best response passes with room to spare. */
const RESPONSE_GAP = 1e-4;

/** A gain below this share of the profit is rounding, and no reason to move. */
export const NO_GAIN = 1e-11;

/** A best response may use this part of the time limit, divided by the number of firms. */
const USUAL_SHARE = 1 / 8;

/** A search that ran out of time is made again with up to this many times as much. */
const ESCALATION = 4;

/** All firms' bids, with what they pay and what each firm could still gain. */
export interface Profile {
  bids: Bid[];
  clearing: ClearedMarket;
  firms: NashFirm[];
  /** The largest proven `regret / max(1, |profit|)`; infinite if some firm's is unknown. */
  regret: number;
  /** The largest gain, on that scale, of a deviation that was really found. */
  gain: number;
  /** Some firm fails the regret test on a search that ran out of time. */
  hurried: boolean;
}

/** The market has no optimum at some bids, some firm's profit has no limit, or time ran out during a clearing. */
export class NoOutcome extends Error {
  readonly outcome: Pick<UnclearedMarket, 'status' | 'reason'>;

  constructor(status: UnclearedMarket['status'], reason: string) {
    super(reason);
    this.outcome = { status, reason };
  }
}

interface Response extends Pick<LeaderBids, 'bids' | 'profit' | 'bound'> {
  /** The seconds that the search had, if they were too few. */
  ranOutAfter?: number;
}

/** The better bids and the lower bound of two searches for one best response. */
function merged(earlier: Response | undefined, later: Response): Response {
  if (!earlier) return later;
  const { bids, profit } = earlier.profit > later.profit ? earlier : later;
  const bound = Math.min(earlier.bound ?? Infinity, later.bound ?? Infinity);
  return { ...later, bids, profit, bound: bound < Infinity ? bound : null };
}

const sizeOf = (profit: number) => Math.max(1, Math.abs(profit));

/** A bound that the firm's own profit clearly beats is void, and must not pass for a regret of 0. */
function regretUnder(bound: number | null | undefined, profit: number): number {
  const regret = (bound ?? Infinity) - profit;
  return regret < -REGRET_TOLERANCE * sizeOf(profit) ? Infinity : Math.max(0, regret);
}

/** The bidding game among `firms`. Bids are listed in the order of `units`. */
export class Game {
  readonly firms: readonly string[];
  readonly units: readonly Bidder[];
  private readonly market: Market;
  private readonly deadline: Deadline;
  private readonly overtime: Overtime;
  private readonly helpers: GlobalOptions['helpers'];
  /** A best response depends on the others' bids alone, so one search serves both a move and a proof. */
  private readonly responses = new Map<string, Response>();

  constructor(scenario: Scenario, firms: readonly string[], deadline: Deadline, helpers: GlobalOptions['helpers']) {
    [this.firms, this.deadline, this.helpers] = [firms, deadline, helpers];
    this.units = firms.flatMap((firm) => biddersOf(scenario, firm));
    this.market = buildMarket(scenario);
    this.overtime = new Overtime(this.market, deadline.passed);
  }

  clear(bids: readonly Bid[]): ClearedMarket {
    const clearing = new MarketClearer(this.market, { shouldStop: this.overtime.isOver }).clear(bids);
    if (clearing.status !== 'optimal') throw new NoOutcome(clearing.status, clearing.reason);
    return clearing;
  }

  /** Searches for `timeLimit` seconds, unless a search has ended already or has had as long. */
  private response(firm: string, bids: readonly Bid[], timeLimit?: number): Response | undefined {
    const isOwn = (index: number) => this.units[index].generator.firm === firm;
    const key = bids.map(({ bid }, index) => (isOwn(index) ? '' : bid)).join();
    const known = this.responses.get(key);
    timeLimit ??= known ? 0 : (this.deadline.limit * USUAL_SHARE) / this.firms.length;
    if ((known && timeLimit <= (known.ranOutAfter ?? Infinity)) || this.overtime.shouldStop()) return known;
    const options = { firm, gap: RESPONSE_GAP, timeLimit, helpers: this.helpers, shouldStop: this.overtime.shouldStop };
    const result = solveLeaderGlobally(withBids(this.market.scenario, bids), options);
    if ('reason' in result) {
      if (result.status === 'not_converged') return known;
      throw new NoOutcome(result.status, `When firm ${quote(firm)} responds: ${result.reason}`);
    }
    const ranOutAfter = result.status === 'time_limit' ? timeLimit : undefined;
    const response = merged(known, { bids: result.bids, profit: result.profit, bound: result.bound, ranOutAfter });
    this.responses.set(key, response);
    return response;
  }

  /** Each firm in turn, if it can gain or is `restless`, moves `step` of the way to its best response. */
  playRound(start: readonly Bid[], step: number, restless: readonly string[] = []): Bid[] {
    let bids = [...start];
    for (const firm of this.firms) {
      const response = this.response(firm, bids);
      if (!response) continue;
      const profit = profitOf(this.clear(bids), firm);
      if (response.profit - profit <= NO_GAIN * sizeOf(profit) && !restless.includes(firm)) continue;
      const targets = new Map(response.bids.map(({ generatorId, bid }) => [generatorId, bid]));
      const before = bids;
      bids = bidsBy(this.units, ({ generator }, index) => {
        const target = targets.get(generator.id);
        return target === undefined ? before[index].bid : target + (1 - step) * (before[index].bid - target);
      });
    }
    return bids;
  }

  /** The firms that would fail the regret test if every tie went against them. */
  firmsOnTies({ bids, firms }: Profile): string[] {
    const scenario = withBids(this.market.scenario, bids);
    return firms.flatMap(({ id, profit, regret }) => {
      const problem = new LeaderProblem(scenario, id);
      const loss = profit - new Replay(problem, this.overtime.isOver).assuredProfit(problem.toOffers(bids));
      return (regret ?? 0) + loss > REGRET_TOLERANCE * sizeOf(profit) ? id : [];
    });
  }

  /** With `longer`, a proof that failed for lack of time gets more. */
  assess(bids: Bid[], longer = false): Profile {
    const clearing = this.clear(bids);
    const profile: Profile = { bids, clearing, firms: [], regret: 0, gain: 0, hurried: false };
    for (const id of this.firms) {
      const profit = profitOf(clearing, id);
      const regretBy = (found?: Response) => regretUnder(found?.bound, profit);
      const fails = (found?: Response) => regretBy(found) > REGRET_TOLERANCE * sizeOf(profit);
      let response = this.response(id, bids);
      if (longer && response?.ranOutAfter !== undefined && fails(response)) {
        response = this.response(id, bids, Math.min(this.deadline.remaining, ESCALATION * response.ranOutAfter));
      }
      const regret = regretBy(response);
      profile.firms.push({ id, profit, regret: regret < Infinity ? regret : null });
      profile.regret = Math.max(profile.regret, regret / sizeOf(profit));
      profile.gain = Math.max(profile.gain, ((response?.profit ?? Infinity) - profit) / sizeOf(profit));
      profile.hurried ||= response?.ranOutAfter !== undefined && fails(response);
    }
    return profile;
  }
}
