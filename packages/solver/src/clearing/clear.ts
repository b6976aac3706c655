import { Grid, hasLinkedPeriods, Layout } from '@stackelgrid/market';
import {
  horizonOf,
  InputError,
  isInService,
  quote,
  snapshotsOf,
  type Bid,
  type ClearingProgress,
  type ClearingResult,
  type Scenario,
} from '@stackelgrid/model';
import { withBids } from '../bids.ts';
import { Deadline } from '../hooks.ts';
import { buildMarket, generatorUnits, isFoldable, type Market } from '../network/market.ts';
import { Ledger } from '../report/ledger.ts';
import type { Poll } from '../sparse/graph.ts';
import { Stopped, type Cleared, type Uncleared } from './cleared.ts';
import { FoldedClearing } from './folded-clearing.ts';
import { SparseClearing, type Block } from './sparse-clearing.ts';

export interface ClearingOptions {
  /** Generators that it does not name bid as the scenario says. */
  bids?: readonly Bid[];
  /** In seconds. */
  timeLimit?: number;
  shouldStop?: () => boolean;
  onProgress?: (progress: ClearingProgress) => void;
}

const SECONDS_BETWEEN_REPORTS = 0.2;

export function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}

function checkBids(bids: readonly Bid[], isKnown: (generatorId: string) => boolean): void {
  const bad = bids.find(({ generatorId, bid }) => !isKnown(generatorId) || !Number.isFinite(bid));
  if (!bad) return;
  throw new InputError(
    `The bid ${bad.bid} for ${quote(bad.generatorId)} needs a generator in service and a finite number.`,
  );
}

export function pollOf(shouldStop?: () => boolean): Poll {
  return () => {
    if (shouldStop?.()) throw new Stopped();
  };
}

/** `clear` adds every period and outcome to the ledger, or says why it cannot. */
function resultOf(scenario: Scenario, start: number, clear: (ledger: Ledger) => Uncleared | undefined): ClearingResult {
  const ledger = new Ledger(scenario);
  try {
    const uncleared = clear(ledger);
    return { ...(uncleared ? { ...uncleared, warnings: [] } : ledger.result()), seconds: secondsSince(start) };
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    const reason = 'The clearing was stopped before it ended, so there are no prices. Give it more time.';
    return { status: 'time_limit', reason, warnings: [], seconds: secondsSince(start) };
  }
}

/** Clears one market of one certain hour at many sets of bids. */
export class MarketClearer {
  readonly market: Market;
  private readonly folded: FoldedClearing;
  private readonly poll: Poll;
  private readonly unitOf: Map<string, number>;

  constructor(market: Market, { shouldStop }: Pick<ClearingOptions, 'shouldStop'> = {}) {
    this.market = market;
    this.poll = pollOf(shouldStop);
    this.folded = new FoldedClearing(market, this.poll);
    this.unitOf = generatorUnits(market);
  }

  /** Generators that `bids` does not name bid as the scenario says. */
  clear(bids: readonly Bid[] = [], start = performance.now()): ClearingResult {
    checkBids(bids, (id) => this.unitOf.has(id));
    const scenario = withBids(this.market.scenario, bids);
    return resultOf(scenario, start, (ledger) => {
      const layout = new Layout(scenario, this.market.grid);
      const folded = this.folded.clear(
        new Map(bids.map(({ generatorId, bid }) => [this.unitOf.get(generatorId) ?? -1, bid])),
      );
      const cleared = folded ?? new SparseClearing(layout, this.poll).clear({ outcome: null, periods: [0, 1] });
      if ('reason' in cleared) return cleared;
      ledger.add({ ...cleared, program: { ...cleared.program, scenario } }, 0, 0);
    });
  }
}

/** Clears each block by the fastest method that can take it. */
function blockClearer(scenario: Scenario, poll: Poll) {
  let mayFold = scenario.security !== 'n-1' && !hasLinkedPeriods(scenario);
  let sparse: SparseClearing | undefined;
  return (block: Block, onProgress: (share: number) => void): Cleared | Uncleared => {
    const market = mayFold ? buildMarket(snapshotsOf(scenario, block.outcome)(block.periods[0]), poll) : undefined;
    mayFold &&= market !== undefined && isFoldable(market.program);
    const folded = market && mayFold ? new FoldedClearing(market, poll).clear() : undefined;
    if (folded) return folded;
    sparse ??= new SparseClearing(new Layout(scenario, market?.grid ?? new Grid(scenario, 1, poll)), poll);
    const cleared = sparse.clear(block, onProgress);
    if ('program' in cleared && cleared.program.hours.length === 1) sparse.passOn(cleared);
    return cleared;
  };
}

/** Clears a valid scenario, over all its periods and in each outcome. The result has passed a check of its KKT conditions. */
export function clearMarket(given: Scenario, options: ClearingOptions = {}): ClearingResult {
  const start = performance.now();
  const { bids, timeLimit = Infinity, onProgress } = options;
  if (bids) {
    const inService = new Set(given.generators.filter(isInService).map(({ id }) => id));
    checkBids(bids, (id) => inService.has(id));
  }
  const scenario = bids ? withBids(given, bids) : given;
  const { periods, outcomes } = horizonOf(scenario);
  const span = hasLinkedPeriods(scenario) ? periods.length : 1;
  const deadline = new Deadline(timeLimit, options.shouldStop);
  let [share, reportedAt] = [0, 0];
  const advance = (periodsDone: number) => (share = Math.max(share, periodsDone / periods.length / outcomes.length));
  const poll = pollOf(() => {
    const { seconds } = deadline;
    if (seconds >= reportedAt + SECONDS_BETWEEN_REPORTS) onProgress?.({ share, seconds: (reportedAt = seconds) });
    return deadline.passed();
  });
  return resultOf(scenario, start, (ledger) => {
    const clearBlock = blockClearer(scenario, poll);
    for (const [index, { id: outcome }] of outcomes.entries()) {
      for (let first = 0; first < periods.length; first += span) {
        const done = index * periods.length + first;
        advance(done);
        // One small hour is over at once, so it is not given up before it has begun.
        if (done > 0) poll();
        // Finishing and reporting take about a fifth of a block's time.
        const cleared = clearBlock({ outcome, periods: [first, first + span] }, (part) =>
          advance(done + 0.8 * part * span),
        );
        if ('reason' in cleared) return cleared;
        ledger.add(cleared, index, first, poll);
      }
    }
  });
}
