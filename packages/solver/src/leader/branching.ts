import type { Pair, Violation } from './relaxation.ts';
export const X = (globalThis as unknown as { X: Record<string, number> }).X ?? {};

/** What deciding each pair has cost the bound so far, for each unit of violation: its pseudo-costs. */
export class PseudoCosts {
  /** By `2·pair + (binds ? 1 : 0)`. */
  private readonly sum: Float64Array;
  private readonly count: Int32Array;
  private readonly overall = [0, 0];
  private readonly overallCount = [0, 0];

  constructor(pairCount: number) {
    this.sum = new Float64Array(2 * pairCount);
    this.count = new Int32Array(2 * pairCount);
  }

  record(violation: Violation, binds: boolean, fall: number): void {
    if (!Number.isFinite(fall)) return;
    const side = binds ? 1 : 0;
    const rate = Math.max(0, fall) / distance(violation, binds);
    this.sum[2 * violation.pair + side] += rate;
    this.count[2 * violation.pair + side]++;
    this.overall[side] += rate;
    this.overallCount[side]++;
  }

  /** How often the less tried side of the pair has been tried. */
  trials(pair: Pair): number {
    return Math.min(this.count[2 * pair], this.count[2 * pair + 1]);
  }

  expectedFall(violation: Violation, binds: boolean): number {
    const side = binds ? 1 : 0;
    const at = 2 * violation.pair + side;
    const rate =
      this.count[at] > 0 ? this.sum[at] / this.count[at] : (this.overall[side] + 1) / (this.overallCount[side] + 1);
    return rate * distance(violation, binds);
  }
}

function distance({ slack, multiplier }: Violation, binds: boolean): number {
  if (X.dist === 1) return slack * multiplier + 1e-9;
  if (X.dist === 2) return 1;
  if (X.dist === 3) return Math.sqrt(slack * multiplier) + 1e-6;
  return (binds ? slack : multiplier) + 1e-6;
}
