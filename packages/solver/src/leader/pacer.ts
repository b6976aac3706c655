import { secondsSince } from '../clearing/clear.ts';

const PROGRESS_SECONDS = 0.1;

/** Keeps a search's time. The solvers poll it between pivots, so reports go out during a long solve too. */
export class Pacer {
  /** Set once there is something to report. */
  report: (() => void) | undefined;
  /** Seconds of the limit that are kept for writing the result. */
  reserve = 0;
  private readonly start = performance.now();
  private readonly timeLimit: number;
  private readonly isCancelled: (() => boolean) | undefined;
  private stopped = false;
  private reportedAt = -Infinity;

  constructor(timeLimit: number, isCancelled?: () => boolean) {
    this.timeLimit = timeLimit;
    this.isCancelled = isCancelled;
  }

  get seconds(): number {
    return secondsSince(this.start);
  }

  readonly shouldStop = (): boolean => {
    const { seconds, timeLimit } = this;
    if (this.report && seconds >= this.reportedAt + PROGRESS_SECONDS) {
      this.reportedAt = seconds;
      this.report();
    }
    this.stopped ||= seconds >= Math.max(timeLimit / 2, timeLimit - this.reserve) || this.isCancelled?.() === true;
    return this.stopped;
  };
}
