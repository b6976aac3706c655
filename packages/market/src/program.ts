import type { ListName, PriceTrace, Scenario } from '@stackelgrid/model';
import type { Layout } from './layout.ts';

/** A sparse matrix by columns: those of column `j` are the entries from `starts[j]` up to `starts[j + 1]`. */
export interface SparseColumns {
  starts: Int32Array;
  rows: Int32Array;
  coefficients: Float64Array;
}

/** Minimise `Σ (cost·x + slope·x²/2)` over `A·x = rightSide` and `lower ≤ x ≤ upper`. No slope is negative. */
export interface QuadraticProgram extends SparseColumns {
  lower: Float64Array;
  upper: Float64Array;
  cost: Float64Array;
  slope: Float64Array;
  rightSide: Float64Array;
}

/** A point of a program's KKT conditions: `reducedCosts = cost + slope·levels − Aᵀ·duals`. */
export interface Solution {
  levels: Float64Array;
  /** Positive at a lower limit that binds, negative at an upper one, and exactly 0 elsewhere. */
  reducedCosts: Float64Array;
  duals: Float64Array;
}

/** What a column or a row stands for. Each belongs to one element of the scenario, and so to that element's firm. */
export interface Kind {
  /** One word, which also names it in model files. */
  name: string;
  list: ListName;
  /** Where a limit can keep a market from clearing, or carry a price outside the bids: on its column, and its row. */
  limit?: Limit;
  /** On a row: what its dual is called. */
  dual?: string;
}

export interface Limit {
  cause: PriceTrace['causes'][number]['kind'];
  /** As in `the limit of line "L1"`. `names` are quoted, after their noun; so is the `outage`. */
  describe: (names: string, outage?: string) => string;
  /** What its elements are called, in the singular and the plural. */
  nouns: readonly [string, string];
  /** As in `a flow stays 5 MW outside`. */
  breach: (amount: string) => string;
  remedy: string;
}

export interface Label {
  kind: Kind;
  /** An index into the scenario's `kind.list`. */
  element: number;
  /** The line that is lost, for what holds after an outage. */
  outage?: number;
}

/** The labels of all columns, or of all rows. Each period's follow those of the one before. */
export class Labels {
  readonly kinds: readonly Kind[];
  readonly kindIndex: Uint8Array;
  readonly elements: Int32Array;
  readonly outages: ReadonlyMap<number, number>;
  /** One for each period of the program, and a last for the end. */
  readonly periodStarts: readonly number[];

  constructor(fields: Pick<Labels, 'kinds' | 'kindIndex' | 'elements' | 'outages' | 'periodStarts'>) {
    this.kinds = fields.kinds;
    this.kindIndex = fields.kindIndex;
    this.elements = fields.elements;
    this.outages = fields.outages;
    this.periodStarts = fields.periodStarts;
  }

  kindOf(index: number): Kind {
    return this.kinds[this.kindIndex[index]];
  }

  at(index: number): Label {
    return { kind: this.kindOf(index), element: this.elements[index], outage: this.outages.get(index) };
  }

  /** Counted from the program's first period. */
  periodOf(index: number): number {
    let [low, high] = [0, this.periodStarts.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.periodStarts[middle] <= index) low = middle;
      else high = middle;
    }
    return low;
  }
}

/** What a contract pays in one period: `constant + Σ weight·dual`, over the balances of its buses. */
export interface Position {
  contract: number;
  constant: number;
  terms: (readonly [row: number, weight: number])[];
}

/**
 * The operator's problem in one outcome, over consecutive periods. Levels are in MW or MWh and costs in $, so the dual
 * of a bus's balance is its price times the period's hours.
 */
export interface MarketProgram extends QuadraticProgram {
  scenario: Scenario;
  layout: Layout;
  outcome: string | null;
  /** The scenario's index of the program's first period. */
  firstPeriod: number;
  /** By period. */
  hours: readonly number[];
  positions: readonly Position[][];
  columnLabels: Labels;
  rowLabels: Labels;
}

/** The firm that a column or row belongs to, if any. */
export function ownerOf(scenario: Scenario, { kind, element }: Label): string | undefined {
  const owned = scenario[kind.list]?.[element];
  return owned && 'firm' in owned ? owned.firm : undefined;
}

export function idOf(scenario: Scenario, { kind, element }: Label): string {
  return scenario[kind.list]?.[element].id ?? '';
}
