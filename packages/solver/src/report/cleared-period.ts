import type { Kind, MarketProgram, Solution } from '@stackelgrid/market';
import { listOf, type Snapshot } from '@stackelgrid/model';
import type { Cleared } from '../clearing/cleared.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';

/** Where a period lies in the scenario that is being cleared. */
export interface Moment {
  period: number;
  outcome: string | null;
}

/** One period of a cleared program, by element. */
export class ClearedPeriod {
  readonly program: MarketProgram;
  readonly solution: Solution;
  /** Counted from the program's first period. */
  readonly index: number;
  readonly moment: Moment;
  readonly snapshot: Snapshot;
  readonly hours: number;
  /** The period's columns: the first, and the one after the last. */
  readonly columns: readonly [number, number];
  /** By bus, in $/MWh. */
  readonly prices: Float64Array;
  /** Fewer MW, and fewer $/MWh, are rounding. */
  readonly noise: { power: number; price: number };
  private readonly byKind = new Map<Kind, { levels: Float64Array; shadowPrices: Float64Array }>();

  constructor({ program, solution, scales }: Cleared, index: number, moment: Moment, snapshot: Snapshot) {
    const { columnLabels, rowLabels } = (this.program = program);
    const hours = (this.hours = program.hours[index]);
    this.solution = solution;
    this.index = index;
    this.moment = moment;
    this.snapshot = snapshot;
    this.columns = [columnLabels.periodStarts[index], columnLabels.periodStarts[index + 1]];
    this.noise = { power: TOLERANCE.feasibility * scales.level, price: (TOLERANCE.feasibility * scales.cost) / hours };
    // A period's first rows are its balances.
    const firstRow = rowLabels.periodStarts[index];
    this.prices = solution.duals.slice(firstRow, firstRow + snapshot.buses.length);
    for (let bus = 0; bus < this.prices.length; bus++) this.prices[bus] /= hours;
    const figures = columnLabels.kinds.map((kind) => this.of(kind));
    for (let column = this.columns[0]; column < this.columns[1]; column++) {
      const { levels, shadowPrices } = figures[columnLabels.kindIndex[column]];
      levels[columnLabels.elements[column]] = solution.levels[column];
      shadowPrices[columnLabels.elements[column]] = Math.abs(solution.reducedCosts[column]) / hours;
    }
  }

  /** By element of the kind's list; 0 for those without such a column. */
  of(kind: Kind): { levels: Float64Array; shadowPrices: Float64Array } {
    let figures = this.byKind.get(kind);
    if (!figures) {
      const { length } = listOf(this.snapshot, kind.list);
      this.byKind.set(kind, (figures = { levels: new Float64Array(length), shadowPrices: new Float64Array(length) }));
    }
    return figures;
  }

  busOf(id: string): number {
    return this.program.layout.grid.indexOf(id);
  }
}
