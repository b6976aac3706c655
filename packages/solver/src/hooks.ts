import type { GlobalOptions } from './core.ts';

/** How a caller follows a solve, and ends it early. Both functions are called often, so they should be quick. */
export interface Hooks<Progress> {
  onProgress?: (progress: Progress) => void;
  /** Once this returns true, the solve ends with the best that it has. */
  shouldStop?: () => boolean;
  /** Further threads for each global search: see `searchHelpers`. */
  helpers?: GlobalOptions['helpers'];
}

/** The time of one solve, and whether it is up. */
export class Deadline {
  private readonly start = performance.now();
  readonly limit: number;
  private readonly shouldStop: (() => boolean) | undefined;

  constructor(limit: number, shouldStop?: () => boolean) {
    [this.limit, this.shouldStop] = [limit, shouldStop];
  }

  get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  get remaining(): number {
    return Math.max(0, this.limit - this.seconds);
  }

  readonly passed = (): boolean => this.remaining === 0 || (this.shouldStop?.() ?? false);
}
