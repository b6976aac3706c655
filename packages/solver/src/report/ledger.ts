import { idOf } from '@stackelgrid/market';
import { addScaled } from '@stackelgrid/market/algebra';
import {
  horizonOf,
  snapshotsOf,
  type ClearedMarket,
  type ConstraintResult,
  type Horizon,
  type Scenario,
  type Timeline,
} from '@stackelgrid/model';
import type { Cleared } from '../clearing/cleared.ts';
import type { Poll } from '../sparse/graph.ts';
import { ClearedPeriod } from './cleared-period.ts';
import { figuresOf, zoningOf, type Figures, type Zoning } from './figures.ts';
import { networkLimitOf, outageIdOf } from './limits.ts';
import { Notices } from './notices.ts';
import { PriceTraces } from './price-traces.ts';
import { summaryOf } from './summary.ts';
import { emptyTimeline, record } from './timeline.ts';

/** Gathers a scenario's cleared periods into one result, so that no program need be kept. */
export class Ledger {
  private readonly scenario: Scenario;
  private readonly horizon: Horizon;
  private readonly zoning: Zoning;
  private sums: Figures | undefined;
  private readonly timelines: Timeline[] | undefined;
  private readonly constraints: ConstraintResult[] = [];
  private readonly notices: Notices;
  private readonly traces: PriceTraces;

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.horizon = horizonOf(scenario);
    this.zoning = zoningOf(scenario.buses);
    this.timelines = scenario.periods?.length || scenario.outcomes?.length ? [] : undefined;
    this.notices = new Notices(scenario);
    this.traces = new PriceTraces(scenario);
  }

  /** Blocks come in order of outcome and period. Both are the scenario's indices. */
  add(cleared: Cleared, outcomeIndex: number, firstPeriod: number, poll?: Poll): void {
    const { scenario, zoning, timelines } = this;
    const { periods, outcomes } = this.horizon;
    const { id: outcome, probability } = outcomes[outcomeIndex];
    const { program } = cleared;
    const snapshotAt = snapshotsOf(program.scenario, program.outcome);
    const timeline =
      timelines && (timelines[outcomeIndex] ??= emptyTimeline(scenario, zoning, outcome, periods.length));
    program.hours.forEach((_, index) => {
      if (index > 0) poll?.();
      const moment = { period: firstPeriod + index, outcome };
      const period = new ClearedPeriod(cleared, index, moment, snapshotAt(program.firstPeriod + index));
      const figures = figuresOf(period, zoning);
      this.accumulate(figures, probability * periods[moment.period].hours);
      if (timeline) record(timeline, moment.period, figures);
      this.addConstraints(period);
      this.notices.inspect(period);
      this.traces.inspect(period);
    });
    this.notices.inspectBlock(cleared, { period: firstPeriod, outcome });
  }

  result(): Omit<ClearedMarket, 'seconds'> {
    const { scenario, sums, constraints, timelines } = this;
    if (!sums) throw new Error('No period has been cleared.');
    const summary = summaryOf(scenario, this.zoning, sums, this.horizon.hours);
    const warnings = [...this.notices.warnings(summary), ...this.traces.warnings()];
    return {
      status: 'optimal',
      ...summary,
      constraints,
      priceTraces: this.traces.list(),
      ...(timelines && { timelines }),
      warnings,
    };
  }

  private accumulate(figures: Figures, weight: number): void {
    const names = Object.keys(figures) as (keyof Figures)[];
    const sums = (this.sums ??= Object.fromEntries(
      names.map((name) => [name, new Float64Array(figures[name].length)]),
    ) as Figures);
    for (const name of names) addScaled(sums[name], weight, figures[name], figures[name].length);
  }

  private addConstraints({ program: { columnLabels }, solution, columns, hours, noise, moment }: ClearedPeriod): void {
    const { scenario } = this;
    for (let column = columns[0]; column < columns[1]; column++) {
      const shadowPrice = Math.abs(solution.reducedCosts[column]) / hours;
      const kind = shadowPrice > noise.price ? networkLimitOf(columnLabels.kindOf(column)) : undefined;
      if (!kind) continue;
      const label = columnLabels.at(column);
      this.constraints.push({
        kind,
        id: idOf(scenario, label),
        outage: outageIdOf(scenario, label),
        period: this.horizon.periods[moment.period].id,
        outcome: moment.outcome,
        flow: solution.levels[column] + 0,
        shadowPrice,
      });
    }
  }
}
