import { InputError, isBlank, quote } from '@stackelgrid/model';
import { cellText, columnLetters, HEADER_ROWS, type Sheet, type SheetRow } from '../tables/sheet.ts';
import { Frame, isNumeric, isUnitRow, isValue } from './frame.ts';
import { dayOf, isTime, parseStamp, serialStamp, type DateOrder, type Stamp } from './stamps.ts';

const PARTS = {
  year: /^(?:year|yr|jahr)$/,
  month: /^(?:month|monat)$/,
  day: /^(?:day|tag)$/,
  hour: /^(?:hours?|hr|h|he|hourending|hourbeginning|hourofday|stunde)$/,
  period: /^(?:(?:settlement|trading|delivery)?(?:period|interval)|step|timestep|t|snapshot)$/,
  minute: /^minutes?$/,
  time: /^(?:(?:local|utc|start)?(?:date|time|datetime|timestamp)(?:utc|local)?|datum|zeit|uhrzeit)$/,
};
type Part = keyof typeof PARTS;

function partOf(heading: string): Part | undefined {
  const key = heading.length > 50 ? '' : heading.toLowerCase().replace(/[([].*|[^a-z\d]/g, '');
  return (Object.keys(PARTS) as Part[]).find((part) => PARTS[part].test(key));
}

/** A first row whose time is at fault looks like a header, but has values, and a full row of text above it. */
function isMistyped(above: SheetRow, { cells }: SheetRow, timeColumn: number): boolean {
  const columns = [...cells.keys()].filter((column) => column !== timeColumn && !isBlank(cells[column]));
  const hasValues = timeColumn >= 0 && columns.some((column) => isNumeric(cells[column]));
  return hasValues && !partOf(cellText(cells[timeColumn])) && columns.every((column) => !isBlank(above.cells[column]));
}

/** The header is the row above the first time, or names the columns that hold its parts. */
function firstDataRow({ rows, label }: Sheet): number {
  const timeColumn = (row?: SheetRow) => row?.cells.slice(0, 20).findIndex((cell) => isTime(cellText(cell))) ?? -1;
  const start = rows.slice(0, HEADER_ROWS).findIndex((row, index) => {
    if ((!row.cells.some(isValue) && timeColumn(row) < 0) || isUnitRow(row)) return false;
    const isNamed = rows
      .slice(Math.max(0, index - 2), index)
      .some(({ cells }) => cells.length > 1 && cells.some((cell) => partOf(cellText(cell))));
    const isHeader = row.cells.some((cell) => partOf(cellText(cell)));
    // A title may hold a date too, but the row under it does not.
    const isTimed =
      timeColumn(row) >= 0 &&
      row.cells.length > 1 &&
      (index === rows.length - 1 || timeColumn(rows[index + 1]) === timeColumn(row));
    return !isHeader && (isNamed || isTimed);
  });
  if (start > 1 && isMistyped(rows[start - 2], rows[start - 1], timeColumn(rows[start]))) {
    const place = `row ${rows[start - 1].number}, column ${columnLetters(timeColumn(rows[start]))}`;
    throw new InputError(`In ${label}, ${place}: it holds no time like the others. Give one such as 2025-03-03 14:00.`);
  }
  if (start > 0) return start;
  throw new InputError(
    start === 0
      ? `In ${label} there is no header. Add a row that names each column, as the profiles take their names from it.`
      : `In ${label} there is no column of times. Give one such as 2025-03-03 14:00, or columns Year, Month, Day and Period.`,
  );
}

/** The columns of a table that say when each row is. */
export class TimeColumns {
  readonly frame: Frame;
  /** Those that hold a time or a part of one, and so no values. */
  readonly all: ReadonlySet<number>;
  /** Where a fault of a row's time is reported. */
  readonly main: number;
  /** What the number of a row within its day counts, if the time is not given by the clock. */
  readonly counts?: 'hour' | 'period';
  readonly hasDate: boolean;
  readonly #parts: Partial<Record<Part, number>> = {};
  readonly #date?: number;
  readonly #clock?: number;

  constructor(sheet: Sheet) {
    const frame = (this.frame = new Frame(sheet, firstDataRow(sheet)));
    const all = new Set<number>();
    const [dates, clocks]: number[][] = [[], []];
    for (const column of frame.columns) {
      const part = partOf(frame.heading(column).text);
      const text = cellText(frame.body[0].cells[column]);
      const stamp =
        parseStamp(text, 'dmy') ?? parseStamp(text, 'mdy') ?? (part === 'time' ? serialStamp(text) : undefined);
      if (stamp) (stamp.day === 0 ? clocks : dates).push(column);
      else if (part) this.#parts[part] ??= column;
      if (stamp ?? part) all.add(column);
    }
    const { year, month, day, hour, period, time } = this.#parts;
    [this.#date] = dates;
    this.all = all;
    this.hasDate = dates.length > 0 || (year !== undefined && month !== undefined && day !== undefined);
    if (!this.hasDate && (year ?? month) !== undefined) {
      throw new InputError(
        `In ${sheet.label} the date is not whole. Give the columns Year, Month and Day, or one column of dates.`,
      );
    }
    const atMidnight = (row: SheetRow) =>
      !this.#stampAt(row, dates[0], 'dmy')?.minutes && !this.#stampAt(row, dates[0], 'mdy')?.minutes;
    const count = hour ?? period ?? time;
    if (dates.length === 0 || ((clocks[0] ?? count) !== undefined && frame.body.every(atMidnight))) {
      [this.#clock] = clocks;
      if (clocks.length === 0 && count !== undefined) this.counts = count === hour ? 'hour' : 'period';
    }
    const main = this.#clock ?? (this.counts ? count : (this.#date ?? day));
    if (main === undefined)
      throw new InputError(`In ${sheet.label} there is no column of times. Give one such as 2025-03-03 14:00.`);
    this.main = main;
    // Beside a full time, a short heading such as "HE" or "T" is as likely the name of a series.
    for (const column of all) {
      if (column !== main && column !== year && frame.heading(column).text.length <= 2 && !dates.includes(column))
        all.delete(column);
    }
  }

  get dateColumn(): number {
    return this.#date ?? this.main;
  }

  /** A row's time as the file has it. */
  written({ cells }: SheetRow): string {
    const { year, month, day } = this.#parts;
    const columns = new Set([...(this.#date === undefined ? [year, month, day] : [this.#date]), this.main]);
    return [...columns].flatMap((column) => (column === undefined ? [] : cellText(cells[column]))).join(' ');
  }

  /** Where periods are counted, `count` is the row's number within its day, and `minutes` only what a Minute column adds. */
  read(row: SheetRow, order: DateOrder): Stamp & { count: number } {
    const { year, month, day, minute } = this.#parts;
    let stamp: Stamp = { day: 0, minutes: 0 };
    if (this.#date !== undefined) stamp = this.#requireStamp(row, this.#date, order);
    else if (year !== undefined && month !== undefined && day !== undefined) {
      const midnight = dayOf(this.#whole(row, year), this.#whole(row, month), this.#whole(row, day));
      stamp.day = midnight ?? this.frame.refuse(row, day, 'there is no such date. Check its year, month and day.');
    }
    if (this.#clock !== undefined) stamp = { ...this.#requireStamp(row, this.#clock, order), day: stamp.day };
    if (!this.counts) return { ...stamp, count: 0 };
    return {
      ...stamp,
      minutes: minute === undefined ? 0 : this.#whole(row, minute),
      count: this.#whole(row, this.main),
    };
  }

  #stampAt({ cells }: SheetRow, column: number, order: DateOrder): Stamp | undefined {
    const text = cellText(cells[column]);
    return parseStamp(text, order) ?? serialStamp(text);
  }

  #requireStamp(row: SheetRow, column: number, order: DateOrder): Stamp {
    const stamp = this.#stampAt(row, column, order);
    if (stamp && (stamp.day === 0) === (column === this.#clock)) return stamp;
    const cell = row.cells[column];
    const example = column === this.#clock ? '14:00' : '2025-03-03 14:00';
    return this.frame.refuse(
      row,
      column,
      `${isBlank(cell) ? 'is empty' : `${quote(cellText(cell))} is no time like the others`}. Give one such as ${example}.`,
    );
  }

  #whole(row: SheetRow, column: number): number {
    const text = cellText(row.cells[column]);
    if (/^\d{1,6}(?:[.,]0+)?$/.test(text)) return parseInt(text, 10);
    return this.frame.refuse(
      row,
      column,
      `${text ? `${quote(text)} is no time or whole number` : 'is empty'}. Say when the row is.`,
    );
  }
}
