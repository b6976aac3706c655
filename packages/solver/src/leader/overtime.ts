import type { Market } from '../network/market.ts';

/** How long the clearings that a result cannot do without may go on, once its run is told to stop. */
const GRACE_MILLISECONDS = 200;
/** A smaller market clears in far less. */
const LEAST_SLOW_SIZE = 1000;

/** What interrupts a clearing. That of a small market always ends, so that even a run with no time at all has bids. */
export function interruption({ grid, units }: Market, shouldStop?: () => boolean): (() => boolean) | undefined {
  return grid.branchCount + units.length < LEAST_SLOW_SIZE ? undefined : shouldStop;
}

/** Notes when a run is first told to stop. */
export class Overtime {
  /** For the work that the run can do without. */
  readonly shouldStop: () => boolean;
  /** For the clearings that its result needs. */
  readonly isOver: (() => boolean) | undefined;

  constructor(market: Market, shouldStop: () => boolean) {
    let since = Infinity;
    this.shouldStop = () => {
      if (since === Infinity && shouldStop()) since = performance.now();
      return since < Infinity;
    };
    this.isOver = interruption(market, () => this.shouldStop() && performance.now() > since + GRACE_MILLISECONDS);
  }
}
