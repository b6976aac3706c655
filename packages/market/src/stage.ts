import { listOf, type Scenario, type Snapshot } from '@stackelgrid/model';
import type { LabelsDraft, ProgramDraft } from './draft.ts';
import type { Layout } from './layout.ts';
import type { PostOutageLimit } from './network/outages.ts';
import type { Kind, Position } from './program.ts';

/** One kind of constraint, with the columns that only it needs. */
export interface Part {
  /** Adds one period's columns and rows. It may use those of the parts before it. */
  add: (stage: Stage) => void;
  /** Whether it ties a period of this scenario to the next. */
  links?: (scenario: Scenario) => boolean;
}

/** Choices between forms of the program that have the same optimum. */
export interface Form {
  /** Kirchhoff's voltage law by line, in bus angles, or by loop, in flows alone. */
  voltageLaw: 'angles' | 'loops';
  /** Under `n-1`, the limits to state in a period. Few can bind, so a solver adds them as they turn out to matter. */
  postOutageLimits: (period: number) => Iterable<PostOutageLimit>;
}

export interface Drafts {
  program: ProgramDraft;
  columns: LabelsDraft;
  rows: LabelsDraft;
}

/** A column's range, and its cost for each hour: `offer·level + slope·level²/2`. */
export interface Terms {
  lower: number;
  upper: number;
  offer?: number;
  slope?: number;
}

type Setting = Pick<Stage, 'layout' | 'form' | 'period' | 'hours' | 'snapshot' | 'isLast'>;

/** One period of a program that is being built. */
export class Stage {
  readonly layout: Layout;
  readonly form: Form;
  /** Its index in the scenario. */
  readonly period: number;
  readonly hours: number;
  readonly snapshot: Snapshot;
  readonly isLast: boolean;
  readonly first: Stage;
  /** Forgotten once this stage is built, so that the stages of a long horizon do not stay in memory. */
  previous: Stage | undefined;
  readonly positions: Position[] = [];
  private readonly drafts: Drafts;
  private readonly indices = new Map<Kind, Int32Array>();

  constructor(drafts: Drafts, setting: Setting, previous: Stage | undefined) {
    this.drafts = drafts;
    this.layout = setting.layout;
    this.form = setting.form;
    this.period = setting.period;
    this.hours = setting.hours;
    this.snapshot = setting.snapshot;
    this.isLast = setting.isLast;
    this.previous = previous;
    this.first = previous?.first ?? this;
  }

  /** The column or row of each element, by its index in its list; −1 for those that have none. */
  of(kind: Kind): Int32Array {
    let indices = this.indices.get(kind);
    if (!indices)
      this.indices.set(kind, (indices = new Int32Array(listOf(this.layout.scenario, kind.list).length).fill(-1)));
    return indices;
  }

  column(kind: Kind, element: number, { lower, upper, offer = 0, slope = 0 }: Terms, outage?: number): number {
    this.drafts.columns.add(kind, element, outage);
    return (this.of(kind)[element] = this.drafts.program.addColumn(
      lower,
      upper,
      offer * this.hours,
      slope * this.hours,
    ));
  }

  row(kind: Kind, element: number, rightSide = 0, outage?: number): number {
    this.drafts.rows.add(kind, element, outage);
    return (this.of(kind)[element] = this.drafts.program.addRow(rightSide));
  }

  /** A column of −1, which is out of service, adds nothing. */
  term(row: number, coefficient: number, column: number): void {
    if (column >= 0 && coefficient !== 0) this.drafts.program.addEntry(row, column, coefficient);
  }

  addToRightSide(row: number, amount: number): void {
    this.drafts.program.addToRightSide(row, amount);
  }
}
