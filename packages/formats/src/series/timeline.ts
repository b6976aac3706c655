import { InputError, quote } from '@stackelgrid/model';
import type { SheetRow } from '../tables/sheet.ts';
import { followClockChanges, isSameTime } from './clock-changes.ts';
import { DAY, formatTime, parseStamp, type DateOrder, type Stamp } from './stamps.ts';
import type { TimeColumns } from './time-columns.ts';

export interface TimeOptions {
  /** The first day or time that is kept, as `2025-03-03` or `2025-03-03 14:00`. */
  from?: string;
  /** The last day that is kept, or the time at which the last period ends. */
  to?: string;
  /** For a date such as 3/4/2025. */
  dateOrder?: DateOrder;
  /** Whose clock changes explain days of 23 and 25 hours. Default: those of several usual places. */
  timeZone?: string;
  /** The length of a row, where the table does not show it. */
  periodHours?: number;
}

/** A table's rows in the order of time, each `step` minutes after the one before. */
export interface Timeline {
  rows: SheetRow[];
  step: number;
  /** When each row begins, on the table's clock. */
  walls: number[];
  labels: string[];
  /** Names another time within a row, unless the rows are only counted or their dates are open. */
  labelAt?: (wall: number, row: number) => string;
  warnings: string[];
}

type Counted = Stamp & { count: number };

const wallOf = ({ day, minutes }: Stamp) => day + minutes;
const instantOf = (stamp: Stamp) => wallOf(stamp) - (stamp.offset ?? 0);

/** The shortest distance between neighbours that is common, so that neither a gap nor one stray time sets it. */
function spacingOf(times: readonly number[]): number | undefined {
  const tally = new Map<number, number>();
  for (let index = 1; index < times.length; index++) {
    const seconds = Math.round(Math.abs(times[index] - times[index - 1]) * 60);
    if (seconds > 0) tally.set(seconds, (tally.get(seconds) ?? 0) + 1);
  }
  const most = [...tally.values()].reduce((highest, count) => Math.max(highest, count), 0);
  const [seconds] = [...tally]
    .flatMap(([distance, count]) => (2 * count >= most ? distance : []))
    .sort((a, b) => a - b);
  return seconds && seconds / 60;
}

/** Reads dates such as 3/4/2025 in the way that the others allow. `doubt` is a row where that leaves both ways. */
function readStamps(columns: TimeColumns, rows: readonly SheetRow[], { dateOrder }: TimeOptions, warnings: string[]) {
  const readAs = (order: DateOrder) => {
    const stamps: Counted[] = [];
    try {
      for (const row of rows) stamps.push(columns.read(row, order));
      return { order, stamps };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { order, stamps, error };
    }
  };
  const isOpen = dateOrder === undefined && /(?<![\d-])\d\d?([/-]) ?\d\d?\1/.test(columns.written(rows[0]));
  const [first, second = first] = (isOpen ? (['dmy', 'mdy'] as const) : [dateOrder ?? 'dmy']).map(readAs);
  const [further] = [first, second].sort((a, b) => b.stamps.length - a.stamps.length);
  if (further.error) throw further.error;
  const differing =
    first.error || second.error ? -1 : first.stamps.findIndex(({ day }, index) => day !== second.stamps[index].day);
  if (differing < 0) return { stamps: further.stamps };
  const days = [first, second].map(({ stamps }) => [...new Set(stamps.map(({ day }) => day))]);
  const [jumps, otherJumps] = days.map(
    (all) => all.filter((day, index) => index > 0 && Math.abs(day - all[index - 1]) !== DAY).length,
  );
  // One row a day, read the other way, is one row a month.
  const isDaily = first.stamps.every(
    ({ minutes, count }) => minutes === first.stamps[0].minutes && count === first.stamps[0].count,
  );
  if (jumps === otherJumps || isDaily) return { stamps: first.stamps, doubt: rows[differing] };
  const chosen = jumps < otherJumps ? first : second;
  warnings.push(
    `In ${columns.frame.sheet.label} dates were read ${chosen.order === 'dmy' ? 'day' : 'month'} first, as only then do they follow one another.`,
  );
  return { stamps: chosen.stamps };
}

/** Turns the numbers of periods within their days into minutes. A day has 24 hours' worth, or one more or less. */
function fromCounts(
  columns: TimeColumns,
  stamps: Counted[],
  { periodHours }: TimeOptions,
  warnings: string[],
): number | undefined {
  const [lowest, highest] = [Math.min, Math.max].map((pick) =>
    stamps.reduce((best, { count }) => pick(best, count), stamps[0].count),
  );
  const hasMinutes = stamps.some(({ minutes }) => minutes > 0);
  const base = lowest === 0 || (hasMinutes && highest < 24) ? 0 : 1;
  const perDay = highest - base + 1;
  const usual = [60, 30, 15, 10, 5].find((step) => [-60, 0, 60].includes(perDay * step - DAY));
  const even = stamps.some(({ day }) => day !== stamps[0].day) && DAY % perDay === 0 ? DAY / perDay : undefined;
  const known =
    columns.counts === 'hour' ? 60 : periodHours ? periodHours * 60 : columns.hasDate ? (usual ?? even) : undefined;
  if (known === undefined) warnings.push(assumedHour(columns));
  for (const stamp of stamps) stamp.minutes += (stamp.count - base) * (known ?? 60);
  return columns.counts === 'hour' ? undefined : (known ?? 60);
}

function assumedHour({ frame }: TimeColumns): string {
  return `In ${frame.sheet.label} nothing shows how long a period is, so each lasts one hour. --period-hours gives another length.`;
}

function boundOf(text: string | undefined, name: 'from' | 'to'): number | undefined {
  if (text === undefined) return undefined;
  const stamp = /^\d{4}-\d\d-\d\d(?:[ T]\d\d?:\d\d)?$/.test(text.trim()) ? parseStamp(text.trim(), 'dmy') : undefined;
  if (!stamp)
    throw new InputError(`--${name} is ${quote(text)}. Give a date as 2025-03-03, or a time as "2025-03-03 14:00".`);
  return wallOf(stamp) + (name === 'to' && !text.includes(':') ? DAY : 0);
}

/** The indices of the stamps within the range, which the table must cover. */
function inRange(
  { frame, hasDate }: TimeColumns,
  stamps: readonly Stamp[],
  step: number,
  options: TimeOptions,
): number[] {
  const [from, to] = [boundOf(options.from, 'from'), boundOf(options.to, 'to')];
  if (from === undefined && to === undefined) return [...stamps.keys()];
  if (!hasDate)
    throw new InputError(`In ${frame.sheet.label} there are no dates to choose from. Leave out --from and --to.`);
  // A 25th hour belongs to its own day.
  const starts = stamps.map(({ day, minutes }) => day + Math.min(minutes, DAY - Math.min(step, DAY)));
  const kept = [...starts.keys()].filter(
    (index) => starts[index] >= (from ?? -Infinity) && starts[index] < (to ?? Infinity),
  );
  const [first, last] = [starts[kept[0]], starts[kept[kept.length - 1]]];
  // The last hour of a day of 23 is numbered as if it were the one before.
  const slack = (index: number) =>
    stamps[index + 1]?.day === to || stamps[index].minutes === DAY - 60 - step ? 60 : 0;
  if (first - step < (from ?? first) && last + step + slack(kept[kept.length - 1]) >= (to ?? last)) return kept;
  const [begins, ends] = [starts[0], starts[starts.length - 1] + step].map((wall) => formatTime(wall, { hasDate }));
  throw new InputError(
    `In ${frame.sheet.label} the rows do not cover the dates asked for; they run from ${begins} to ${ends}. Change --from and --to, or add the rows.`,
  );
}

function refuseBreak(
  columns: TimeColumns,
  rows: readonly SheetRow[],
  stamps: readonly Stamp[],
  index: number,
  step: number,
): never {
  const [time, before] = [instantOf(stamps[index]), instantOf(stamps[index - 1] ?? stamps[index])];
  const written = quote(columns.written(rows[index]));
  const twin = stamps.findIndex((stamp) => isSameTime(instantOf(stamp), time));
  const clocks =
    columns.hasDate && Math.abs(Math.abs(time - before - step) - 60) < 1
      ? ' If the clocks changed here, give --time-zone.'
      : '';
  const previous = `row ${rows[Math.max(0, index - 1)].number}`;
  const fault =
    twin < index
      ? `${written} repeats the time of row ${rows[twin].number}. Keep one of them.`
      : time < before || stamps.some((stamp) => isSameTime(instantOf(stamp), before + step))
        ? `${written} is out of order after ${previous}. Sort the rows by time.`
        : `${written} comes ${Math.round(time - before)} minutes after ${previous}, but the other rows are ${step} apart. Fill the gap, or mend the time.`;
  return columns.frame.refuse(rows[index], columns.main, fault + clocks);
}

/** When each row begins on the clock. Refuses a gap or a repeated time that no clock change explains. */
function regularWalls(
  columns: TimeColumns,
  rows: SheetRow[],
  stamps: Stamp[],
  step: number,
  options: TimeOptions,
  warnings: string[],
): number[] {
  const isBreak = (stamp: Stamp, index: number) => !isSameTime(instantOf(stamp), instantOf(stamps[0]) + index * step);
  const broken = stamps.findIndex((stamp, index) => isBreak(stamp, index) || (columns.hasDate && stamp.minutes >= DAY));
  const isLocal = columns.hasDate && stamps[0].offset === undefined && step < DAY;
  // Alone, a counted day of 23 hours shows no break, and its later rows would be named an hour early.
  const isShortDay = columns.counts !== undefined && stamps.length * step === DAY - 60 && stamps[0].minutes === 0;
  if (broken < 0 && !(isLocal && isShortDay)) return stamps.map(wallOf);
  const walls = isLocal ? followClockChanges(stamps, step, columns.counts !== undefined, options.timeZone) : [];
  if (walls.length < stamps.length && broken >= 0)
    refuseBreak(columns, rows, stamps, Math.max(broken, walls.length), step);
  if (broken < 0) return walls.length === stamps.length ? walls : stamps.map(wallOf);
  const days = walls.flatMap((wall, index) =>
    index > 0 && !isSameTime(wall, walls[index - 1] + step) ? formatTime(wall, columns).slice(0, 10) : [],
  );
  warnings.push(
    `In ${columns.frame.sheet.label} the clocks were taken to change on ${days.slice(0, 4).join(' and ')}. Every row stays one period.`,
  );
  return walls;
}

/** Puts some rows of a table on a line of time. */
export function timelineOf(columns: TimeColumns, given: readonly SheetRow[], options: TimeOptions): Timeline {
  const warnings: string[] = [];
  const { stamps: all, doubt } = readStamps(columns, given, options, warnings);
  const counted = columns.counts && fromCounts(columns, all, options, warnings);
  const odd = all.findIndex(({ offset }) => (offset === undefined) !== (all[0].offset === undefined));
  if (odd > 0)
    columns.frame.refuse(
      given[odd],
      columns.main,
      'only some times have an offset from UTC. Give one to all, or to none.',
    );
  const allRows = [...given];
  if (
    instantOf(all[0]) > instantOf(all[Math.min(1, all.length - 1)]) &&
    instantOf(all[0]) > instantOf(all[all.length - 1])
  ) {
    for (const list of [all, allRows]) list.reverse();
  }
  const spacing = counted ?? spacingOf(all.map(instantOf)) ?? (options.periodHours && options.periodHours * 60);
  if (!spacing && !columns.counts) warnings.push(assumedHour(columns));
  const step = spacing || 60;
  if (doubt && (step >= DAY || (options.from ?? options.to) !== undefined)) refuseDoubt(columns, doubt);
  // A day that ends with 24:00 names each period by its end.
  if (!columns.counts && all.some(({ minutes }) => minutes === DAY)) {
    for (const stamp of all) stamp.minutes -= step;
  }
  const kept = inRange(columns, all, step, options);
  const [rows, stamps] = [kept.map((index) => allRows[index]), kept.map((index) => all[index])];
  const walls = regularWalls(columns, rows, stamps, step, options, warnings);
  // Where both readings of a date give the same periods, none is chosen: the times stay as they are written.
  if (doubt || (columns.counts && !columns.hasDate))
    return { rows, step, walls, labels: rows.map((row) => columns.written(row)), warnings };
  const labelAt = (wall: number, row: number) =>
    formatTime(wall, { hasDate: columns.hasDate, offset: stamps[row].offset });
  return { rows, step, walls, labels: walls.map(labelAt), labelAt, warnings };
}

function refuseDoubt(columns: TimeColumns, row: SheetRow): never {
  const remedy = 'Give --date-order dmy or mdy, or write dates as 2025-03-04.';
  return columns.frame.refuse(
    row,
    columns.dateColumn,
    `${quote(columns.written(row))} could be read day first or month first. ${remedy}`,
  );
}
