import { InputError, isBlank, quote, SIZE_LIMITS, someOf, type NumberStyle, type Period } from '@stackelgrid/model';
import { cellText, type Sheet, type SheetRow } from '../tables/sheet.ts';
import { numberField, requireNumber, styleIn } from '../tables/values.ts';
import { isValue, type Frame, type Heading } from './frame.ts';
import { resample } from './resample.ts';
import { TimeColumns } from './time-columns.ts';
import { timelineOf, type TimeOptions } from './timeline.ts';

export interface SeriesOptions extends TimeOptions {
  /** The length of a period in hours: rows are averaged into longer ones, or repeated for shorter ones. */
  resample?: number;
  /** For numbers such as 1,234 that the table's others do not settle. */
  decimalMark?: '.' | ',';
}

export interface Series {
  heading: Heading;
  values: number[];
}

export interface TimeTable {
  label: string;
  periods: Period[];
  series: Series[];
  warnings: string[];
}

/** Some rows, and the columns that hold a series each in them. */
interface Group {
  rows: SheetRow[];
  columns: { column: number; heading: Heading }[];
}

const NAME_HEADING =
  /^(?:name|id|series|profile|variable|key|element|zone|area|region|bus|node|generator|plant|unit)(?:[ _]?(?:id|name))?$/i;
const VALUE_HEADING = /^values?$/i;
const UNIT_HEADING = /^units?$/i;

/** A long table has a row for each time and name; a wide one, a column for each name. */
function groupsOf(times: TimeColumns): { groups: Group[]; unread: number[] } {
  const { frame } = times;
  const { body, sheet } = frame;
  const filled = frame.columns.filter(
    (column) =>
      !times.all.has(column) && (frame.heading(column).text || body.some(({ cells }) => !isBlank(cells[column]))),
  );
  const headed = filled.filter((column) => frame.heading(column).text);
  const isText = (column: number) =>
    body.some(({ cells }) => !isBlank(cells[column])) && !body.some(({ cells }) => isValue(cells[column]));
  const [texts, numbers] = [headed.filter(isText), headed.filter((column) => !isText(column))];
  const headedAs = (pattern: RegExp, among: number[]) =>
    among.find((column) => pattern.test(frame.heading(column).name));
  const valued = headedAs(VALUE_HEADING, numbers);
  const rest = (used: (number | undefined)[]) => filled.filter((column) => !used.includes(column));
  const named = headedAs(
    NAME_HEADING,
    headed.filter((column) => column !== headedAs(UNIT_HEADING, texts)),
  );
  const isRepeating = new Set(body.map((row) => times.written(row))).size <= body.length / 2 + 1 && body.length > 3;
  const nameColumn =
    named !== undefined && (texts.includes(named) || isRepeating || valued !== undefined)
      ? named
      : isRepeating || valued !== undefined
        ? texts[0]
        : undefined;
  const valueColumns =
    valued !== undefined && nameColumn !== undefined ? [valued] : numbers.filter((column) => column !== nameColumn);
  if (valueColumns.length === 0)
    throw new InputError(`In ${sheet.label} there is no column of numbers with a heading. Add one beside the times.`);
  if (nameColumn === undefined) {
    return {
      groups: [{ rows: body, columns: numbers.map((column) => ({ column, heading: frame.heading(column) })) }],
      unread: rest(numbers),
    };
  }
  const unitColumn = headedAs(
    UNIT_HEADING,
    texts.filter((column) => column !== nameColumn),
  );
  const groups = new Map<string, Group>();
  for (const row of body) {
    const name =
      cellText(row.cells[nameColumn]) ||
      frame.refuse(row, nameColumn, 'is empty. Name the series that the row belongs to.');
    if (groups.get(name)?.rows.push(row)) continue;
    const columns = valueColumns.map((column) => {
      const { name: figure, unit } = frame.heading(column);
      const text = valueColumns.length > 1 ? `${name} ${figure}` : name;
      return {
        column,
        heading: { text, name: text, unit: (unitColumn !== undefined && cellText(row.cells[unitColumn])) || unit },
      };
    });
    groups.set(name, { rows: [row], columns });
  }
  return { groups: [...groups.values()], unread: rest([nameColumn, unitColumn, ...valueColumns]) };
}

function styleFor(frame: Frame, { columns }: Group, mark: SeriesOptions['decimalMark']): NumberStyle {
  if (mark)
    return mark === '.' ? { decimalPoint: true, groupingComma: true } : { decimalComma: true, groupingPoint: true };
  return styleIn(
    frame.sheet,
    frame.body,
    columns.map(({ column, heading }) => ({ column, unit: heading.unit })),
  );
}

/** Where two lists of periods first differ, in words. */
export function periodMismatch(first: readonly Period[], second: readonly Period[]): string | undefined {
  const describe = (period: Period | undefined) =>
    period ? `${quote(period.id)} (${period.hours ?? 1} h)` : 'nothing';
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const [one, other] = [first.at(index), second.at(index)];
    if (one?.id !== other?.id || (one?.hours ?? 1) !== (other?.hours ?? 1))
      return `period ${index + 1} is ${describe(one)} in one and ${describe(other)} in the other`;
  }
  return undefined;
}

/** Reads a table of time series: its periods, and each series with its values as they stand. */
export function readTimeTable(sheet: Sheet, options: SeriesOptions): TimeTable {
  const times = new TimeColumns(sheet);
  const { frame } = times;
  const { groups, unread } = groupsOf(times);
  const style = styleFor(frame, groups[0], options.decimalMark);
  const table: TimeTable = { label: sheet.label, periods: [], series: [], warnings: frame.warnings };
  const names = new Set<string>();
  for (const { rows, columns } of groups) {
    const timeline = timelineOf(times, rows, options);
    const { periods, toPeriods } = resample(timeline, sheet.label, options.resample);
    const mismatch = table.series.length > 0 && periodMismatch(table.periods, periods);
    if (mismatch) {
      const both = `${quote(table.series[0].heading.text)} and ${quote(columns[0].heading.text)}`;
      frame.refuse(
        rows[0],
        times.main,
        `${both} do not have the same times: ${mismatch}. Give each a row for every time.`,
      );
    }
    if ((table.series.length + columns.length) * periods.length > SIZE_LIMITS.profileValues) {
      throw new InputError(
        `In ${sheet.label} there are more than ${SIZE_LIMITS.profileValues} values, the limit. Choose some with --from and --to.`,
      );
    }
    if (table.series.length === 0)
      Object.assign(table, { periods, warnings: [...table.warnings, ...timeline.warnings] });
    for (const { column, heading } of columns) {
      if (names.size === names.add(heading.text).size)
        throw new InputError(`In ${sheet.label}, ${frame.nameColumn(column)} repeats a heading. Rename one.`);
      const scaled = { field: numberField(heading.unit), scale: 1 };
      // Under a heading in per cent, "45 %" and 45 are the same value.
      const bare = (cell: SheetRow['cells'][number] | undefined) =>
        heading.unit === '%' && typeof cell === 'string' ? cell.replace(/%\s*$/, '') : cell;
      const values = timeline.rows.map((row) =>
        frame.at(row, column, (cell) => requireNumber(scaled, bare(cell), style)),
      );
      table.series.push({ heading, values: toPeriods(values) });
    }
  }
  if (unread.length > 0)
    table.warnings.push(`Not read in ${sheet.label}: ${someOf(unread.map((column) => frame.nameColumn(column)))}.`);
  return table;
}
