import { highestAllowedBid, offerOf } from '@stackelgrid/market';
import { defaultMaxBid, featuresOf, InputError, snapshotsOf, type Scenario, type Snapshot } from '@stackelgrid/model';
import { NumericalError } from '../clearing/dispatcher.ts';
import { solveLeaderGlobally } from '../leader/solve.ts';
import type { LinkedProblem } from './problem.ts';

/** With no more than these, each period of each outcome is a market of one certain hour. */
const SEPARATING = ['periods', 'outcomes', 'profiles'];

/** A period without all that the one-hour search does not know. The firm's bids keep the ranges that they have over the horizon. */
function plainHour(scenario: Scenario, snapshot: Snapshot): Scenario {
  const { format, name, baseMva, priceCap, firms, buses, demands } = snapshot;
  const generators = snapshot.generators.map((unit, index) => {
    const { id, bus, firm, maxOutput, minOutput, costIntercept, costSlope, fixedCost, inService, stepOf } = unit;
    const { minBid = Math.min(0, scenario.generators[index].costIntercept), maxBid = defaultMaxBid(scenario) } = unit;
    const cut = (bid: number) => Math.min(bid, highestAllowedBid(unit, snapshot));
    const bids = {
      bid: offerOf(unit, snapshot),
      minBid: cut(minBid),
      maxBid: maxBid === undefined ? undefined : cut(maxBid),
    };
    return { id, bus, firm, maxOutput, minOutput, costIntercept, costSlope, fixedCost, inService, stepOf, ...bids };
  });
  const lines = snapshot.lines.map((line) => ({ ...line, efficiency: undefined, flowCost: undefined }));
  return { format, name, baseMva, priceCap, firms, buses, lines, generators, demands };
}

export function isSeparable({ scenario, options }: LinkedProblem): boolean {
  return (options.strategy ?? 'bids') === 'bids' && featuresOf(scenario).every(({ name }) => SEPARATING.includes(name));
}

interface Effort {
  gap: number;
  /** For all periods together. */
  seconds: number;
  shouldStop: () => boolean;
}

/**
 * The best bids of each period alone, in one outcome, and the sum of their bounds. That sum bounds the firm's profit in
 * the outcome only where the market `isSeparable`; elsewhere the bids are a start, and may lose money.
 */
export function hoursAlone(problem: LinkedProblem, outcome: string | null, { gap, seconds, shouldStop }: Effort) {
  const { scenario, choices, layout, options } = problem;
  const { periods } = layout.horizon;
  const snapshotAt = snapshotsOf(scenario, outcome);
  const end = performance.now() / 1000 + seconds;
  let [bound, nodes] = [0, 0];
  const found = periods.map(({ hours }, period) => {
    problem.poll();
    // Most periods end early, so each may take more than an even share.
    const timeLimit = Math.max(0, ((end - performance.now() / 1000) * 2) / (periods.length - period + 1));
    try {
      const result = solveLeaderGlobally(plainHour(scenario, snapshotAt(period)), {
        firm: options.firm,
        gap,
        timeLimit,
        shouldStop,
      });
      if (!('reason' in result)) {
        bound += hours * (result.bound ?? Infinity);
        nodes += result.nodes ?? 0;
        return new Map(result.bids.map(({ generatorId, bid }) => [generatorId, bid]));
      }
    } catch (error) {
      // A firm with stores alone has nothing to bid in one hour.
      if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
    }
    bound = Infinity;
    return undefined;
  });
  const plain = choices.plain();
  const planFrom = (chosen?: number) =>
    choices.plan(({ stem, element, period }, place) => {
      return (
        (stem === 'bid' ? found[period ?? chosen ?? 0]?.get(scenario.generators[element].id) : undefined) ??
        plain[place]
      );
    });
  return {
    bound,
    nodes,
    plans: options.bids === 'constant' ? periods.map((_, period) => planFrom(period)) : [planFrom()],
  };
}
