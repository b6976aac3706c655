import type { RunProgress } from '@stackelgrid/model';
import { counted, figure, percent } from './text.ts';

/** Seconds between reports. A terminal's line is overwritten; a log keeps every one. */
const INTERVAL = { terminal: 0.1, log: 1 };

/** A clearing that is over sooner than this, as most are, reports nothing. */
const QUICK_CLEARING = 0.5;

function describe(progress: RunProgress): string {
  if (progress.kind === 'clearing') return `about ${percent(progress.share, 0)} done`;
  if (progress.kind === 'study') return `${progress.done} of ${counted(progress.total, 'point')} done`;
  if (progress.kind === 'nash') return `round ${progress.rounds}, least regret ${percent(progress.relativeRegret, 3)}`;
  const best = `best profit ${figure(progress.profit)}`;
  return progress.nodes === 0 && progress.bound === null
    ? best
    : `${best}, bound ${figure(progress.bound)}, ${counted(progress.nodes, 'node')}`;
}

/** Shows a solve's progress on standard error. */
export class ProgressLine {
  private readonly label: string;
  private shownAt = -Infinity;

  constructor(label: string) {
    this.label = label;
  }

  readonly show = (progress: RunProgress): void => {
    const { stderr } = process;
    if (progress.kind === 'clearing' && progress.seconds < QUICK_CLEARING) return;
    if (progress.seconds - this.shownAt < (stderr.isTTY ? INTERVAL.terminal : INTERVAL.log)) return;
    this.shownAt = progress.seconds;
    const line = `${this.label}: ${figure(progress.seconds, 1)} s, ${describe(progress)}`;
    stderr.write(stderr.isTTY ? `\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`);
  };

  clear(): void {
    if (process.stderr.isTTY && this.shownAt > -Infinity) process.stderr.write('\r\x1b[K');
  }
}
