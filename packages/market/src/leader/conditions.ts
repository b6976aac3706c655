import type { Labels, MarketProgram } from '../program.ts';
import type { Holding } from './choices.ts';
import { difference, type MpccDraft, type Place, type Term } from './draft.ts';

/** What stands for a row of the program: its dual variable, and its constraint. */
export interface RowConditions {
  dual: number;
  equation: number;
  hours: number;
  place: Required<Place>;
}

/** What stands for a column of the program: its variables, and the constraint that makes its level optimal. */
export interface ColumnConditions {
  level: number;
  up?: number;
  down?: number;
  optimality: number;
  hours: number;
  /** The program's own, for each hour. */
  offer: number;
  slope: number;
  place: Required<Place>;
  /** Present if it is the firm's. */
  holding?: Holding;
}

/**
 * The KKT conditions of one outcome's program. For each column, with the duals `y` of the rows `A·x = b`,
 *
 *     offer + slope·x + up − down = Aᵀy        up ⊥ upper − x        down ⊥ x − lower
 *
 * Duals and multipliers are divided by their period's hours, so that a balance's dual is its price in $/MWh.
 */
export class Conditions {
  readonly program: MarketProgram;
  /** Missing for a row that says `0 = 0`. */
  readonly rows: (RowConditions | undefined)[];
  readonly columns: ColumnConditions[];
  private readonly draft: MpccDraft;
  private readonly outcome: number;

  constructor(draft: MpccDraft, program: MarketProgram, outcome: number, holdings: ReadonlyMap<number, Holding>) {
    [this.draft, this.program, this.outcome] = [draft, program, outcome];
    const isUsed = new Uint8Array(program.rightSide.length);
    for (const row of program.rows) isUsed[row] = 1;
    this.rows = Array.from(program.rightSide, (value, row) =>
      isUsed[row] || value !== 0 ? this.addRow(row) : undefined,
    );
    this.columns = Array.from(program.cost, (_, column) => this.addColumn(column, holdings.get(column)));
  }

  /** `up·upper − down·lower`. A limit that the firm chooses counts at its least. */
  limitPayments({ level, up, down, holding }: ColumnConditions): Term[] {
    const { lower, upper } = this.draft.variables[level];
    const terms: Term[] = up === undefined ? [] : [[holding?.limit === undefined ? upper : lower, up]];
    return down === undefined ? terms : [...terms, [-lower, down]];
  }

  private placeOf(labels: Labels, index: number): Required<Place> {
    return { label: labels.at(index), period: labels.periodOf(index), outcome: this.outcome };
  }

  private addRow(row: number): RowConditions {
    const { draft, program } = this;
    const place = this.placeOf(program.rowLabels, row);
    const { name, dual = `dual_${name}` } = place.label.kind;
    const equation = draft.constrain(name, place, [], '=', program.rightSide[row]);
    return { dual: draft.variable(dual, place), equation, hours: program.hours[place.period], place };
  }

  private addLimits(level: number, limit: number | undefined): Pick<ColumnConditions, 'up' | 'down'> {
    const { draft } = this;
    const { stem, place, lower, upper } = draft.variables[level];
    // A fixed column is at both limits, so one multiplier of either sign serves.
    if (lower === upper) return { up: draft.variable(`up_${stem}`, place) };
    let up: number | undefined;
    if (limit !== undefined) {
      const room = draft.variable(`room_up_${stem}`, place, 0);
      draft.constrain(`limit_up_${stem}`, place, [[1, level], ...difference(room, limit)], '=');
      up = draft.multiplier(`up_${stem}`, place, room, 'lower');
    } else if (upper < Infinity) up = draft.multiplier(`up_${stem}`, place, level, 'upper');
    return { up, down: lower > -Infinity ? draft.multiplier(`down_${stem}`, place, level, 'lower') : undefined };
  }

  private addColumn(column: number, holding: Holding | undefined): ColumnConditions {
    const { draft, program } = this;
    const place = this.placeOf(program.columnLabels, column);
    const { name } = place.label.kind;
    const hours = program.hours[place.period];
    const [offer, slope] = [program.cost[column] / hours, program.slope[column] / hours];
    const level = draft.variable(name, place, program.lower[column], program.upper[column]);
    const { up, down } = this.addLimits(level, holding?.limit);
    const terms: Term[] = holding?.offer ? [holding.offer] : [];
    if (slope !== 0) terms.push([slope, level]);
    if (up !== undefined) terms.push([1, up]);
    if (down !== undefined) terms.push([-1, down]);
    for (let at = program.starts[column]; at < program.starts[column + 1]; at++) {
      const row = this.rows[program.rows[at]] as RowConditions;
      draft.constraints[row.equation].terms.push([program.coefficients[at], level]);
      terms.push([-program.coefficients[at] * (row.hours / hours), row.dual]);
    }
    const optimality = draft.constrain(`optimal_${name}`, place, terms, '=', holding?.offer ? 0 : -offer);
    return { level, up, down, optimality, hours, offer, slope, place, holding };
  }
}
