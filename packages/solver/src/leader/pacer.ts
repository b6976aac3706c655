import { Deadline } from '../hooks.ts';

const PROGRESS_SECONDS = 0.1;

/** Keeps a search's time. The solvers poll it between pivots, so reports go out during a long solve too. */
export class Pacer {
  /** Set once there is something to report. */
  report: (() => void) | undefined;
  /** Seconds of the limit that are kept for writing the result. */
  reserve = 0;
  private readonly deadline: Deadline;
  private stopped = false;
  private reportedAt = -Infinity;

  constructor(timeLimit: number, isCancelled?: () => boolean) {
    this.deadline = new Deadline(timeLimit, isCancelled);
  }

  get seconds(): number {
    return this.deadline.seconds;
  }

  readonly shouldStop = (): boolean => {
    const { seconds, limit, passed } = this.deadline;
    if (this.report && seconds >= this.reportedAt + PROGRESS_SECONDS) {
      this.reportedAt = seconds;
      this.report();
    }
    this.stopped ||= seconds >= Math.max(limit / 2, limit - this.reserve) || passed();
    return this.stopped;
  };
}
