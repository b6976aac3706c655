import {
  BALANCE,
  buildProgram,
  POST_OUTAGE_FLOW,
  type Layout,
  type MarketProgram,
  type Solution,
} from '@stackelgrid/market';
import { typicalSize } from '@stackelgrid/market/algebra';
import { snapshotsOf } from '@stackelgrid/model';
import type { Scales } from '../interior/reduction.ts';
import { solveProgram, solveUnlessOutdated, type InteriorOptions, type Optimum } from '../interior/solve.ts';
import { scalesOf } from '../network/market.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import { describeBreach, describeEndlessTrade, describeShortage } from '../report/diagnosis.ts';
import { networkLimitOf } from '../report/limits.ts';
import type { Poll } from '../sparse/graph.ts';
import type { Cleared, Uncleared } from './cleared.ts';
import { NumericalError } from './dispatcher.ts';
import { finerPriceScale } from './finer-prices.ts';
import { checkKkt } from './kkt-check.ts';
import { nettedLevels } from './netting.ts';
import { OutageWatch } from './outage-watch.ts';
import { choosePrices } from './price-choice.ts';
import { rayProgram, withBreaches, withRelief, type Relaxed } from './relief.ts';

/** Consecutive periods of one outcome: the first, and the one after the last. */
export interface Block {
  outcome: string | null;
  periods: readonly [number, number];
}

const SAMPLED_PERIODS = 25;
/** A ray is followed this far, in typical levels, to see which post-outage limits stand in its way. */
const FAR = 1e12;

export function scalesOver({ scenario, horizon }: Layout, { outcome, periods: [first, end] }: Block): Scales {
  const snapshotAt = snapshotsOf(scenario, outcome);
  const count = Math.min(SAMPLED_PERIODS, end - first);
  const samples = Array.from({ length: count }, (_, k) => first + Math.floor((k * (end - first)) / count));
  const scales = samples.map((period) => ({ ...scalesOf(snapshotAt(period)), hours: horizon.periods[period].hours }));
  return {
    level: typicalSize(scales.map(({ megawatts }) => megawatts)),
    cost: typicalSize(scales.map(({ dollars, hours }) => dollars * hours)),
  };
}

/** Clears any market, a block at a time, by the interior-point method. */
export class SparseClearing {
  private readonly layout: Layout;
  private readonly poll: Poll;
  private readonly watch: OutageWatch;

  constructor(layout: Layout, poll: Poll, watch = new OutageWatch(layout, poll)) {
    this.layout = layout;
    this.poll = poll;
    this.watch = watch;
  }

  clear(block: Block, onProgress?: (share: number) => void): Cleared | Uncleared {
    const scales = scalesOver(this.layout, block);
    const cleared = this.clearIn(scales, block, onProgress);
    // A few prices near 0 are everyday, and no ground for solving a long horizon twice.
    const factor = 'program' in cleared ? finerPriceScale(cleared, 0.9) : undefined;
    return factor ? this.clearIn({ ...scales, cost: factor * scales.cost }, block) : cleared;
  }

  private clearIn(scales: Scales, block: Block, onProgress?: (share: number) => void): Cleared | Uncleared {
    const isSecure = this.layout.scenario.security === 'n-1';
    for (let round = 1; ; round++) {
      const program = this.build(block);
      const options = this.optionsFor(program, scales);
      const review = (levels: Float64Array) => this.watch.review(program, levels, scales.level);
      // Nobody knows how many rounds the post-outage limits will take, so each gets half of what is left.
      const report = (share: number) => onProgress?.(isSecure ? 1 - (2 - share) / 2 ** round : share);
      const optimum = solveUnlessOutdated(
        program,
        { ...options, onProgress: report, findOpenRows: true },
        isSecure ? review : undefined,
      );
      if (optimum === 'outdated') continue;
      if (optimum) {
        const levels = nettedLevels(program, optimum, options);
        if (!review(levels)) return this.settle(program, { ...optimum, levels }, options);
      } else {
        const uncleared = this.diagnose(block, program, scales);
        if (uncleared) return uncleared;
      }
    }
  }

  private build(block: Block): MarketProgram {
    const postOutageLimits = (period: number) => this.watch.limitsIn(period);
    return buildProgram(this.layout, { ...block, voltageLaw: 'loops', postOutageLimits, poll: this.poll });
  }

  private optionsFor({ rowLabels }: MarketProgram, scales: Scales): InteriorOptions {
    return { scales, periodStarts: rowLabels.periodStarts, poll: this.poll };
  }

  private settle(program: MarketProgram, optimum: Optimum, options: InteriorOptions): Cleared {
    const solution = choosePrices(program, optimum, options, (kind) => networkLimitOf(kind) !== undefined);
    this.poll();
    checkKkt(program, solution, options.scales);
    const openBalances: number[] = [];
    optimum.openRows?.forEach(
      (isOpen, row) => isOpen && program.rowLabels.kindOf(row) === BALANCE && openBalances.push(row),
    );
    return { program, solution, scales: options.scales, openBalances, amid: optimum };
  }

  /** After a block of one period: the next begins with the post-outage limits that bind in this one. */
  passOn({ program: { columnLabels, firstPeriod }, solution: { reducedCosts } }: Cleared): void {
    const columns = [...reducedCosts.keys()].filter((column) => columnLabels.kindOf(column) === POST_OUTAGE_FLOW);
    const binding = [...this.watch.limitsIn(firstPeriod)].filter((_, k) => reducedCosts[columns[k]] !== 0);
    this.watch.expect(firstPeriod, []);
    this.watch.expect(firstPeriod + 1, binding);
  }

  /** Solves a program of `relief.ts`, with no shadow price that is not needed, so that only true causes are named. */
  private solveRelaxed(program: MarketProgram, relaxed: Relaxed, { level }: Scales): Solution | undefined {
    const options = this.optionsFor(program, { level, cost: 1 });
    const optimum = solveProgram(relaxed.program, { ...options, findOpenRows: true });
    return (
      optimum && choosePrices({ ...program, ...relaxed.program }, optimum, options, ({ limit }) => limit !== undefined)
    );
  }

  /** Why a program has no optimum. `undefined` if it only lacked post-outage limits, which it now has. */
  private diagnose(block: Block, failed: MarketProgram, scales: Scales): Uncleared | undefined {
    const least = TOLERANCE.feasibility * scales.level;
    for (let program = failed; ; program = this.build(block)) {
      const relief = withRelief(program);
      const relieved = this.solveRelaxed(program, relief, scales);
      if (!relieved) {
        const breaches = withBreaches(program);
        const breached = this.solveRelaxed(program, breaches, scales);
        const reason = breached && describeBreach(program, breaches.added, breached, least);
        if (reason) return { status: 'infeasible', reason };
        break;
      }
      if (this.watch.review(program, relieved.levels, scales.level)) continue;
      const reason = describeShortage(program, relief.added, relieved, least);
      if (reason) return { status: 'infeasible', reason };
      if (program !== failed) return undefined;

      const ray = solveProgram(rayProgram(program), this.optionsFor(program, { ...scales, level: 1 }))?.levels;
      const gain = ray?.reduce((sum, level, column) => sum - level * program.cost[column], 0) ?? 0;
      if (!ray || gain <= TOLERANCE.feasibility * scales.cost) break;
      const far = ray.map((level) => level * FAR * scales.level);
      if (this.watch.review(program, far, scales.level)) return undefined;
      return { status: 'unbounded', reason: describeEndlessTrade(program, ray) };
    }
    throw new NumericalError('The clearing broke down numerically. Please report this, with the scenario.');
  }
}
