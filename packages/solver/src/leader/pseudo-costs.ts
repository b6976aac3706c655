import { decisionOf, isBinding, type Decision } from './decisions.ts';
import type { Pair, Violation } from './relaxation.ts';

/** How far the point must move to meet one side of the pair. */
export function distanceTo({ slack, multiplier }: Violation, binds: boolean): number {
  return (binds ? slack : multiplier) + 1e-6;
}

/** How much each decision has lowered the bound so far, for each unit of distance. */
export class PseudoCosts {
  private readonly sum: Float64Array;
  private readonly count: Int32Array;
  /** Over all pairs, for those not yet tried. */
  private readonly overall = [false, true].map(() => ({ sum: 1, count: 1 }));

  constructor(decisionCount: number) {
    this.sum = new Float64Array(decisionCount);
    this.count = new Int32Array(decisionCount);
  }

  record(decision: Decision, rate: number): void {
    const overall = this.overall[isBinding(decision) ? 1 : 0];
    this.sum[decision] += rate;
    this.count[decision]++;
    overall.sum += rate;
    overall.count++;
  }

  /** How often the less tried side of the pair has been tried. */
  trials(pair: Pair): number {
    return Math.min(this.count[decisionOf(pair, false)], this.count[decisionOf(pair, true)]);
  }

  expectedFall(violation: Violation, binds: boolean): number {
    const decision = decisionOf(violation.pair, binds);
    const { sum, count } =
      this.count[decision] > 0 ? { sum: this.sum[decision], count: this.count[decision] } : this.overall[binds ? 1 : 0];
    return (sum / count) * distanceTo(violation, binds);
  }
}
