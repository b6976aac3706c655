import {
  closestMatch,
  FIELDS,
  InputError,
  isBlank,
  listOf,
  MOST_PROBLEMS,
  quote,
  readCell,
  SIZE_LIMITS,
  textToCell,
} from '@stackelgrid/model';
import type { NumberStyle, Period, Problem, Profile, Scenario } from '@stackelgrid/model';
import { isValue } from '../series/frame.ts';
import { isTime } from '../series/stamps.ts';
import type { UpdateMode } from './merge.ts';
import type { OutputCell } from './output.ts';
import { cellText, HEADER_ROWS, nameColumn, overflowOf, withTimesAsText, type Sheet, type SheetRow } from './sheet.ts';
import { numberField, requireNumber, styleIn, type Styled } from './values.ts';

// Profiles stand in one wide table: a column each, and a row for each period. Where outcomes differ, their rows follow,
// named in a second column, with empty cells for the profiles that do not differ.

const PERIOD_HEADING = /^(?:periods?(?: id)?|id|time|timestamp|date(?: ?time)?|snapshot|hour)$/i;
const OUTCOME_HEADING = /^outcomes?(?: id)?$/i;
const [ID_FIELD] = FIELDS.profiles;
const FACTOR = { field: numberField(), scale: 1 };

/** The rows of the table of profiles, its header first. */
export function profileRows(scenario: Scenario): OutputCell[][] {
  const profiles = listOf(scenario, 'profiles');
  const periods = scenario.periods?.length ? scenario.periods.map(({ id }) => textToCell(id)) : [null];
  const differing = new Set(profiles.flatMap(({ outcomes = {} }) => Object.keys(outcomes)));
  const outcomes = listOf(scenario, 'outcomes').filter(({ id }) => differing.has(id));
  const hasOutcomes = outcomes.length > 0 || OUTCOME_HEADING.test(profiles[0]?.id ?? '');
  const block = (outcome: OutputCell, columns: (number[] | undefined)[]) =>
    periods.map((period, index) => [
      period,
      ...(hasOutcomes ? [outcome] : []),
      ...columns.map((series) => series?.[index] ?? null),
    ]);
  const header = ['Period', ...(hasOutcomes ? ['Outcome'] : []), ...profiles.map(({ id }) => textToCell(id))];
  if (profiles.length === 0) return [header];
  const own = (id: string) => profiles.map(({ outcomes: all = {} }) => (Object.hasOwn(all, id) ? all[id] : undefined));
  return [
    header,
    ...block(
      null,
      profiles.map(({ values }) => values),
    ),
    ...outcomes.flatMap(({ id }) => block(textToCell(id), own(id))),
  ];
}

const periodColumnIn = ({ cells }: SheetRow) => cells.findIndex((cell) => PERIOD_HEADING.test(cellText(cell)));

function headerIndex({ rows }: Sheet): number {
  return rows.slice(0, HEADER_ROWS).findIndex((row) => periodColumnIn(row) >= 0);
}

/** A profile as it is being filled. A value that no row has given yet is NaN. */
interface Filling {
  id: string;
  column: number;
  values: number[];
  own: Map<string, number[]>;
}

/** A sheet of profiles, with its header found. Its rows are matched to periods by id, in any order. */
export class ProfileTable {
  readonly #sheet: Sheet;
  readonly #header: SheetRow;
  readonly #body: SheetRow[];
  readonly #periodColumn: number;
  readonly #hasOutcomes: boolean;
  readonly #unread = new Set<number>();
  readonly #style: NumberStyle;
  #valuesLeft: number = SIZE_LIMITS.profileValues;

  static fits(sheet: Sheet): boolean {
    return headerIndex(sheet) >= 0;
  }

  /** Whether the sheet's rows name the scenario's own periods, and are not times that periods are to be made from. */
  static isOver({ periods = [] }: Scenario, sheet: Sheet): boolean {
    if (!ProfileTable.fits(sheet)) return false;
    const first = new ProfileTable({ ...sheet, rows: sheet.rows.slice(0, headerIndex(sheet) + 2) }).periods().at(0);
    return (
      !first ||
      periods.some(({ id }) => id === first.id) ||
      (periods.length > 0 && !isValue(first.id) && !isTime(first.id))
    );
  }

  constructor(sheet: Sheet) {
    this.#sheet = withTimesAsText(sheet);
    const { rows } = this.#sheet;
    const index = headerIndex(sheet);
    if (index < 0 && rows.length > 0) {
      throw new InputError(
        `In ${sheet.label} there is no header. Start with a row that has "Period" and then each profile's id.`,
      );
    }
    this.#header = rows[index] ?? { number: 1, cells: [] };
    this.#body = rows.slice(index + 1);
    this.#periodColumn = Math.max(0, periodColumnIn(this.#header));
    this.#hasOutcomes = OUTCOME_HEADING.test(cellText(this.#header.cells[this.#periodColumn + 1]));
    const columns = this.#header.cells.map((_, column) => ({ column }));
    this.#style = styleIn(
      this.#sheet,
      this.#body,
      columns.filter(({ column }) => !this.#isKey(column)),
    );
  }

  #isKey(column: number): boolean {
    return column === this.#periodColumn || (this.#hasOutcomes && column === this.#periodColumn + 1);
  }

  /** The periods that its rows name, for a scenario that has no table of them. */
  periods(): Period[] {
    const ids = this.#body.flatMap((row) => this.#idAt(row, this.#periodColumn) ?? []);
    return [...new Set(ids)].map((id) => ({ id }));
  }

  get styled(): Styled {
    return { delimiter: this.#sheet.delimiter, style: this.#style };
  }

  /** The scenario's profiles with this table's values. What is wrong goes to `problems`, with its place. */
  read(scenario: Scenario, mode: UpdateMode, problems: Problem[]): Profile[] {
    const periods = scenario.periods?.length ? scenario.periods.map(({ id }) => id) : [undefined];
    const places = new Map(periods.map((id, index) => [id, index]));
    const outcomes = new Set(scenario.outcomes?.map(({ id }) => id));
    const before = new Map(mode === 'merge' ? scenario.profiles?.map((profile) => [profile.id, profile]) : []);
    const fillings = this.#fillings(before, periods.length);
    const rowOf = new Map<string, number>();
    for (const row of this.#body) {
      if (problems.length >= MOST_PROBLEMS) break;
      const report = (column: number, message: string) =>
        problems.push({ message: `${this.#place(row, column)}: ${message}` });
      const period = this.#idAt(row, this.#periodColumn);
      const outcome = this.#hasOutcomes ? this.#idAt(row, this.#periodColumn + 1) : undefined;
      const place = places.get(period);
      const key = JSON.stringify([period, outcome]);
      const overflow = overflowOf(this.#sheet, row, this.#header.cells.length);
      if (overflow) report(this.#header.cells.length, overflow);
      else if (place === undefined)
        report(this.#periodColumn, unknownId('period', period, problems.length < 20 ? periods : []));
      else if (outcome !== undefined && !outcomes.has(outcome))
        report(this.#periodColumn + 1, unknownId('outcome', outcome, [...outcomes]));
      else if (rowOf.has(key)) report(this.#periodColumn, `repeats row ${rowOf.get(key)}. Keep one of them.`);
      else {
        rowOf.set(key, row.number);
        for (const filling of fillings) {
          const cell = row.cells[filling.column];
          if (outcome !== undefined && isBlank(cell)) continue;
          const series = outcome === undefined ? filling.values : this.#ownSeries(filling, outcome);
          try {
            series[place] = requireNumber(FACTOR, cell, this.#style);
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
            report(filling.column, error.message);
          }
        }
      }
    }
    if (problems.length === 0) problems.push(...fillings.flatMap((filling) => this.#gapIn(filling, periods)));
    for (const { id, values, own: series } of fillings)
      before.set(id, { id, values, outcomes: Object.fromEntries(series) });
    return [...before.values()];
  }

  warnings(): string[] {
    const named = [...this.#unread].slice(0, 10).map((column) => nameColumn(column, this.#header.cells[column]));
    return named.length > 0 ? [`Not read in ${this.#sheet.label}: ${named.join('; ')}.`] : [];
  }

  #fillings(before: Map<string, Profile>, length: number): Filling[] {
    const fillings = new Map<string, Filling>();
    const width = this.#body.reduce((most, { cells }) => Math.max(most, cells.length), this.#header.cells.length);
    for (let column = 0; column < width; column++) {
      if (this.#isKey(column)) continue;
      const id = this.#idAt(this.#header, column);
      const isFilled = this.#body.some(({ cells }) => !isBlank(cells[column]));
      // A column of remarks has text, and no number or error.
      if (id === undefined || (isFilled && !this.#body.some(({ cells }) => isValue(cells[column])))) {
        if (isFilled) this.#unread.add(column);
        continue;
      }
      if (fillings.has(id))
        throw new InputError(`In ${this.#place(this.#header, column)} repeats a heading. Rename one.`);
      this.#spend(length);
      const { values = new Array<number>(length).fill(NaN), outcomes = {} } = before.get(id) ?? {};
      const own = new Map(Object.entries(outcomes).map(([outcome, series]) => [outcome, [...series]]));
      fillings.set(id, { id, column, values: [...values], own });
    }
    return [...fillings.values()];
  }

  #ownSeries({ values, own }: Filling, outcome: string): number[] {
    if (!own.has(outcome)) this.#spend(values.length);
    const series = own.get(outcome) ?? values.map(() => NaN);
    own.set(outcome, series);
    return series;
  }

  /** A few cells can ask for many long series, so the limit holds before they are made. */
  #spend(values: number): void {
    if ((this.#valuesLeft -= values) >= 0) return;
    throw new InputError(
      `The profiles in ${this.#sheet.label} need more than ${SIZE_LIMITS.profileValues} values, the limit. Leave some out.`,
    );
  }

  #gapIn({ column, values, own }: Filling, periods: readonly (string | undefined)[]): Problem[] {
    for (const [outcome, series] of [[undefined, values] as const, ...own]) {
      const gap = series.findIndex(Number.isNaN);
      if (gap < 0) continue;
      const period = periods[gap];
      const where = `${period === undefined ? '' : ` for period ${quote(period)}`}${outcome === undefined ? '' : ` in outcome ${quote(outcome)}`}`;
      const place = `${this.#sheet.label}, ${nameColumn(column, this.#header.cells[column])}`;
      return [{ message: `${place}: has no value${where}. Give one for each period.` }];
    }
    return [];
  }

  #idAt(row: SheetRow, column: number): string | undefined {
    try {
      return readCell(ID_FIELD, row.cells[column]) as string | undefined;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`In ${this.#place(row, column)}: ${error.message}`) : error;
    }
  }

  #place({ number }: SheetRow, column: number): string {
    return `${this.#sheet.label}, row ${number}, ${nameColumn(column, this.#header.cells[column])}`;
  }
}

function unknownId(noun: string, id: string | undefined, known: readonly (string | undefined)[]): string {
  if (id === undefined) return `is empty. Name the row's ${noun}.`;
  const meant = closestMatch(
    id,
    known.filter((other) => other !== undefined),
  );
  return `there is no ${noun} ${quote(id)}. ${meant ? `Did you mean ${quote(meant)}? If not, add` : 'Add'} it to the ${noun}s.`;
}
