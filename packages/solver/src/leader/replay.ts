import { clamp } from '@stackelgrid/market/algebra';
import { Dispatcher, NumericalError, type Dispatch } from '../clearing/dispatcher.ts';
import { interruption } from './overtime.ts';
import type { LeaderProblem } from './problem.ts';

/** About the error that another clearing program may make, in the market's own units. */
const WOBBLE = 3e-8;
/** Most programs tell offers apart only to a fixed number of $/MWh, which counts for more where prices are low. */
const FINEST_DOLLARS = 3e-7;

/** Offers at which a clearing breaks down are passed over. No bound rests on them. */
export function unlessBroken<Result>(clear: () => Result): Result | undefined {
  try {
    return clear();
  } catch (error) {
    if (error instanceof NumericalError) return undefined;
    throw error;
  }
}

/** Clears the market at the leader's offers. */
export class Replay {
  readonly dispatcher: Dispatcher;
  /** How the last `clear` ended; `undefined` if it broke down. */
  status: ReturnType<Dispatcher['solve']> | undefined;
  private readonly problem: LeaderProblem;

  constructor(problem: LeaderProblem, shouldStop?: () => boolean) {
    this.problem = problem;
    this.dispatcher = new Dispatcher(problem.market, interruption(problem.market, shouldStop));
  }

  /** `undefined` unless `status` is then `optimal`. */
  clear(offers: Float64Array): Dispatch | undefined {
    this.problem.own.forEach(({ unit }, index) => this.dispatcher.setOffer(unit, offers[index]));
    this.status = unlessBroken(() => this.dispatcher.solve());
    return this.status === 'optimal' ? this.dispatcher.dispatch() : undefined;
  }

  /** Moves each offer in proportion to its margin over cost, the widest by `amount`. */
  shade(offers: Float64Array, amount: number): Float64Array {
    const margins = offers.map((offer, index) => offer - this.problem.own[index].cost);
    const widest = margins.reduce((most, margin) => Math.max(most, Math.abs(margin)), 0) || 1;
    return offers.map((offer, index) => offer + (amount * margins[index]) / widest);
  }

  /**
   * The profit if every tie goes against the leader: the worst of the equally good dispatches, at the worst of the
   * equally good prices. Those prices win once the leader's output grows by a hair.
   */
  assuredProfit(offers: Float64Array): number {
    return unlessBroken(() => this.worstProfit(offers)) ?? -Infinity;
  }

  private worstProfit(offers: Float64Array): number {
    const { problem, dispatcher } = this;
    const { own, market } = problem;
    const plain = this.clear(offers);
    if (!plain) return -Infinity;
    const largest = own.reduce((most, { unit }) => Math.max(most, Math.abs(plain.levels[unit])), 0);
    const margins = new Float64Array(market.units.length);
    const load = market.load.slice();
    let turnover = 0;
    for (const { unit, cost } of own) {
      const { node } = market.units[unit];
      margins[unit] = plain.prices[node] - cost;
      if (largest > WOBBLE) load[node] -= (WOBBLE * plain.levels[unit]) / largest;
      turnover += (1 + Math.abs(plain.prices[node])) * (1 + Math.abs(plain.levels[unit]));
    }
    const levels = dispatcher.levelsAmongTies(margins, clamp(FINEST_DOLLARS / market.dollars, WOBBLE, 30 * WOBBLE));
    const prices = dispatcher.solveWithLoad(load)?.prices;
    if (!levels || !prices) return -Infinity;
    const profit = problem.profitIn(plain);
    const worst = Math.min(problem.profitIn({ levels, prices: plain.prices }), problem.profitIn({ levels, prices }));
    // A loss in proportion to the hair itself is no tie.
    return profit - worst <= 4 * WOBBLE * turnover * problem.money ? profit : worst;
  }
}
