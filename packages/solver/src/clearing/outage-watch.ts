import { emergencyLimits, FLOW, type Layout, type MarketProgram, type PostOutageLimit } from '@stackelgrid/market';
import { snapshotsOf } from '@stackelgrid/model';
import type { Poll } from '../sparse/graph.ts';

/** A limit that is only just reached joins too, as it may have a shadow price. In shares of the limit. */
const REACHED = -1e-7;
/** Once a limit matters in one period, it joins in all where it is within this share of binding. */
const NEAR = -0.2;
/** Of the outages that break one line's limit in a period, those within this share of the worst join at once. */
const NEAR_WORST = 0.02;

/** The monitored lines' flows and emergency limits in one period. */
interface Loading {
  /** By line. */
  flows: Float64Array;
  /** By place among the monitored lines. */
  lower: Float64Array;
  upper: Float64Array;
}

/** The post-outage limits that a program states. Of lines × outages in each period, few ever bind. */
export class OutageWatch {
  private readonly layout: Layout;
  private readonly poll: Poll;
  /** By period, then by `keyOf`. */
  private readonly watched = new Map<number, Map<number, PostOutageLimit>>();

  constructor(layout: Layout, poll: Poll) {
    this.layout = layout;
    this.poll = poll;
  }

  limitsIn(period: number): Iterable<PostOutageLimit> {
    return this.watched.get(period)?.values() ?? [];
  }

  /** What binds in one period is a good guess for the next. */
  expect(period: number, limits: readonly PostOutageLimit[]): void {
    this.watched.set(period, new Map(limits.map((limit) => [this.keyOf(limit.line, limit.outage), limit])));
  }

  /** Adds limits that these levels break. False only if they break none that the program lacks. */
  review(program: MarketProgram, levels: Float64Array, typicalFlow: number): boolean {
    if (this.layout.scenario.security !== 'n-1') return false;
    const loadings = this.loadingsOf(program, levels);
    const { outages } = this.layout;
    const { monitored } = outages;
    const watched = loadings.map((_, index) => this.watchedIn(program.firstPeriod + index));
    const excessOf = ({ flows, lower, upper }: Loading, place: number, rerouted: number) => {
      const flow = flows[monitored[place]] + rerouted;
      const limit = flow - upper[place] > lower[place] - flow ? upper[place] : lower[place];
      return Math.max(flow - upper[place], lower[place] - flow) / (Math.abs(limit) || typicalFlow);
    };

    const worst = loadings.map(() => new Float64Array(monitored.length));
    const found: { place: number; outage: number; factor: number; index: number; excess: number }[] = [];
    for (const { outage, factors, places } of outages.byOutage()) {
      loadings.forEach((loading, index) => {
        const lostFlow = loading.flows[outage];
        for (const place of places) {
          const excess = excessOf(loading, place, factors[place] * lostFlow);
          if (!(excess > REACHED) || excess < worst[index][place] - NEAR_WORST) continue;
          if (watched[index].has(this.keyOf(monitored[place], outage))) continue;
          worst[index][place] = Math.max(worst[index][place], excess);
          found.push({ place, outage, factor: factors[place], index, excess });
        }
      });
      this.poll();
    }

    const spread = new Set<number>();
    for (const { place, outage, factor, index, excess } of found) {
      const key = this.keyOf(monitored[place], outage);
      if (excess < worst[index][place] - NEAR_WORST || spread.has(key)) continue;
      spread.add(key);
      const limit = { line: monitored[place], outage, factor };
      loadings.forEach((loading, other) => {
        if (excessOf(loading, place, factor * loading.flows[outage]) > NEAR) watched[other].set(key, limit);
      });
    }
    return found.length > 0;
  }

  private keyOf(line: number, outage: number): number {
    return line * this.layout.scenario.lines.length + outage;
  }

  private watchedIn(period: number): Map<number, PostOutageLimit> {
    const limits = this.watched.get(period) ?? new Map<number, PostOutageLimit>();
    this.watched.set(period, limits);
    return limits;
  }

  private loadingsOf(
    { scenario, outcome, firstPeriod, hours, columnLabels }: MarketProgram,
    levels: Float64Array,
  ): Loading[] {
    const { monitored } = this.layout.outages;
    const snapshotAt = snapshotsOf({ ...scenario, generators: [], demands: [] }, outcome);
    return hours.map((_, index) => {
      const flows = new Float64Array(scenario.lines.length);
      for (let column = columnLabels.periodStarts[index]; column < columnLabels.periodStarts[index + 1]; column++) {
        if (columnLabels.kindOf(column) === FLOW) flows[columnLabels.elements[column]] = levels[column];
      }
      const { lines } = snapshotAt(firstPeriod + index);
      const limits = monitored.map((line) => emergencyLimits(lines[line]));
      this.poll();
      return {
        flows,
        lower: Float64Array.from(limits, ({ lower }) => lower),
        upper: Float64Array.from(limits, ({ upper }) => upper),
      };
    });
  }
}
