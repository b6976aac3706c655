import { Dispatcher, type Dispatch } from '../clearing/dispatcher.ts';
import type { LeaderProblem } from './problem.ts';

/** About the error that another clearing program may make, in the market's own units. */
const WOBBLE = 3e-8;

/** Clears the market at the leader's offers. */
export class Replay {
  readonly dispatcher: Dispatcher;
  private readonly problem: LeaderProblem;

  constructor(problem: LeaderProblem) {
    this.problem = problem;
    this.dispatcher = new Dispatcher(problem.market);
  }

  /** `undefined` if the market has no optimum at these offers. */
  clear(offers: Float64Array): Dispatch | undefined {
    this.problem.own.forEach(({ unit }, index) => this.dispatcher.setOffer(unit, offers[index]));
    return this.dispatcher.solve() === 'optimal' ? this.dispatcher.dispatch() : undefined;
  }

  /**
   * The profit if every tie goes against the leader. Of equally good dispatches, the worst wins once each offer is moved
   * a hair against its margin; of equally good prices, the lowest revenue wins once the leader's output grows by a hair.
   */
  assuredProfit(offers: Float64Array): number {
    const { problem, dispatcher } = this;
    const { own, market } = problem;
    const widest = own.reduce((most, { cost }, index) => Math.max(most, Math.abs(offers[index] - cost)), 0) || 1;
    const adverse = this.clear(
      offers.map((offer, index) => {
        const share = (offer - own[index].cost) / widest;
        return offer + WOBBLE * (share + 0.1 * Math.sign(share));
      }),
    );
    if (!adverse) return -Infinity;
    const { levels } = adverse;
    const largest = own.reduce((most, { unit }) => Math.max(most, Math.abs(levels[unit])), 0);
    if (largest <= WOBBLE) return problem.profitIn(adverse);
    const load = market.load.slice();
    for (const { unit } of own) load[market.units[unit].node] -= (WOBBLE * levels[unit]) / largest;
    const nudged = dispatcher.solveWithLoad(load);
    return nudged
      ? Math.min(problem.profitIn(adverse), problem.profitIn({ levels, prices: nudged.prices }))
      : -Infinity;
  }
}
