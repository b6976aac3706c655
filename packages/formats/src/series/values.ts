import { InputError, isBlank, quote, unitScale } from '@stackelgrid/model';
import type { InputFile } from '../files.ts';
import { oneSheet } from '../sheets.ts';
import { cellText, HEADER_ROWS, type Sheet, type SheetRow } from '../tables/sheet.ts';
import { numberField, requireNumber, styleIn, unitRefusal } from '../tables/values.ts';
import { Frame, isNumeric, isUnitRow, isValue } from './frame.ts';
import { isTime } from './stamps.ts';

export interface ValueColumnOptions {
  /** Its heading. Default: the only column of numbers that is no count or time. */
  column?: string;
  /** What the values are wanted in. Without it they are factors. */
  unit?: string;
  /** What to add to the message if the heading gives another unit. */
  unitRemedy?: string;
}

/** Far above what a study takes, and low enough that a file of millions of rows is refused at once. */
const MOST_ROWS = 100_000;
const TIME_HEADING = /^(?:h|t|hours?|time|timestamp|date|datetime|day|month|year|period|step|index|id)\b/i;

function counts(rows: readonly SheetRow[], column: number): boolean {
  const numberAt = (row: SheetRow) => (isBlank(row.cells[column]) ? NaN : Number(cellText(row.cells[column])));
  return rows.length > 1 && rows.every((row, index) => numberAt(row) === numberAt(rows[0]) + index);
}

/** Rows such as "Year, 2025" above a header hold numbers too, but each begins with a word. */
function firstDataRow({ rows }: Sheet): number {
  const top = rows.slice(0, HEADER_ROWS);
  const isData = (row: SheetRow) =>
    !isUnitRow(row) && row.cells.some((cell) => isValue(cell) || isTime(cellText(cell)));
  const first = top.findIndex(isData);
  const plain = top.findIndex((row) => isData(row) && !/^[\p{L}#]/u.test(cellText(row.cells[0])));
  const isHeaded = plain > first + 1 && !isData(top[plain - 1]) && top[first].cells.length > 1;
  return isHeaded ? plain : first;
}

/** Under a heading without a comma, a comma is part of a number, so there is one column. */
function withDecimalCommas(sheet: Sheet, start: number): Sheet {
  const { rows, delimiter, label } = sheet;
  const first = rows[start];
  if (delimiter !== ',' || (rows[start - 1]?.cells.length ?? 0) > 1) return sheet;
  const isSplit = ({ cells }: SheetRow) => cells.length === 2 && /^[+-]?\d+,\d+$/.test(cells.join(',').trimEnd());
  if (
    isSplit(first) &&
    (start === 0 || (rows.slice(start, -1).every(isSplit) && counts(rows.slice(start).filter(isSplit), 0)))
  ) {
    throw new InputError(
      `In ${label}, row ${first.number}: its comma could part two columns or mark decimals. Add a heading for each column.`,
    );
  }
  if (start === 0 || !rows.slice(start).every((row) => row.cells.length === 1 || isSplit(row))) return sheet;
  return { label, rows: rows.map((row) => ({ ...row, cells: [row.cells.join(',')] })) };
}

function chooseColumn(frame: Frame, name: string | undefined): number {
  const { sheet, headings, body, columns } = frame;
  const named = headings.flatMap(({ text }) => (text ? quote(text) : [])).slice(0, 20);
  const remedy =
    named.length > 0 ? `Give --column one of ${named.join(', ')}.` : 'Add a row of headings, and --column.';
  if (name !== undefined) {
    const is = (text: string) => text.toLowerCase() === name.toLowerCase();
    const found = [headings.findIndex(({ text }) => is(text)), headings.findIndex((heading) => is(heading.name))];
    const column = found.find((index) => index >= 0);
    if (column === undefined) throw new InputError(`In ${sheet.label} there is no column ${quote(name)}. ${remedy}`);
    return column;
  }
  if (columns.length === 1 && headings.length === 0) return 0;
  const numeric = columns.filter(
    (column) =>
      !TIME_HEADING.test(frame.heading(column).text) &&
      body.some(({ cells }) => isNumeric(cells[column]) && !isTime(cellText(cells[column]))),
  );
  const likely =
    numeric.length > 1 ? numeric.filter((column) => frame.heading(column).text || !counts(body, column)) : numeric;
  if (likely.length !== 1)
    throw new InputError(`It is not clear which column of ${sheet.label} holds the values. ${remedy}`);
  return likely[0];
}

/** Where rows are counted or timed, one that is not may be a total. */
function checkLabels(frame: Frame, valueColumn: number): void {
  const isLabel = (row: SheetRow, column: number) =>
    isNumeric(row.cells[column]) || isTime(cellText(row.cells[column]));
  const column = frame.columns.find((other) => other !== valueColumn && isLabel(frame.body[0], other));
  if (column === undefined || (column > valueColumn && !TIME_HEADING.test(frame.heading(column).text))) return;
  // A date may stand on the first row of its day only.
  const isSparse = frame.body.filter((row) => isBlank(row.cells[column])).length > frame.body.length / 2;
  const odd = frame.body.find((row) => !isLabel(row, column) && !(isSparse && isBlank(row.cells[column])));
  if (odd)
    frame.refuse(odd, column, 'the row is not counted or timed like the others. Remove it if it is a total or a note.');
}

/** One column of numbers from a CSV file or a workbook, with a row for each value. */
export async function readValueColumn(
  file: InputFile,
  { column: name, unit: wanted, unitRemedy }: ValueColumnOptions = {},
): Promise<{ values: number[]; warnings: string[] }> {
  const fits = (sheetName: string) => /^(?:values|profiles?)$/i.test(sheetName);
  const { sheet, warnings } = await oneSheet(file, {
    layouts: [],
    mostRows: MOST_ROWS,
    fits,
    remedy: 'name it "Values"',
  });
  const start = firstDataRow(sheet);
  if (start < 0) throw new InputError(`In ${sheet.label} there are no values. Write one on each row.`);
  const frame = new Frame(withDecimalCommas(sheet, start), start);
  const column = chooseColumn(frame, name);
  checkLabels(frame, column);
  const { unit } = frame.heading(column);
  const scale = unit === undefined ? 1 : unitScale(unit, wanted);
  if (scale === undefined) {
    throw new InputError(
      `In ${sheet.label}, ${frame.nameColumn(column)} ${unitRefusal({ unit: wanted })}${unitRemedy ? ` ${unitRemedy}` : ''}`,
    );
  }
  const style = styleIn(frame.sheet, frame.body, [{ column, unit: unit ?? wanted }]);
  const scaled = { field: numberField(wanted), unit, scale };
  const values = frame.body.map((row) => frame.at(row, column, (cell) => requireNumber(scaled, cell, style)));
  return { values, warnings: [...warnings, ...frame.warnings] };
}
