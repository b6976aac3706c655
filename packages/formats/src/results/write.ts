import { InputError, quote, type RunResult } from '@stackelgrid/model';
import { checkFormat, outputFile, type OutputFile } from '../files.ts';
import { LIMITS } from '../limits.ts';
import { csvBytes, csvZipBytes, type OutputTable } from '../tables/output.ts';
import { SHEET_LIMITS } from '../tables/sheet.ts';
import { workbookBytes } from '../workbook/write.ts';
import { resultTables, type ResultTable } from './tables.ts';

/** `zip` is a zip of CSV files. */
export const RESULT_FORMATS = ['csv', 'xlsx', 'zip'] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];

export interface ResultOptions {
  format: ResultFormat;
  /** Only this table. */
  table?: string;
  /** The scenario's, to name the rows of timelines. Without them the periods are counted from 1. */
  periods?: readonly { id: string }[];
}

/** In long form every figure is a row of its own, which takes ten times the memory. */
const MOST_LONG_ROWS = 2_000_000;

/** Every figure on a row of its own, ready for a pivot table or a data frame. */
function longForm([summary, ...details]: ResultTable[]): OutputTable {
  const figures = details.flatMap((table) => {
    const [header, ...rows] = table.rows();
    const isKey = header.map((_, column) => table.keyColumns.includes(column));
    return rows.flatMap((row, index) => {
      const id = row.filter((cell, column) => isKey[column] && cell !== null).join('/') || index + 1;
      return row.flatMap((value, column) => (isKey[column] ? [] : [[table.name, id, header[column], value]]));
    });
  });
  const totals = summary
    .rows()
    .slice(1)
    .map((row) => [summary.name, null, ...row]);
  return { name: 'result', rows: [['table', 'id', 'field', 'value'], ...totals, ...figures] };
}

/** Refuses, before anything is built, what the format cannot hold. */
function checkSize(tables: readonly ResultTable[], { format, table }: ResultOptions): void {
  const cells = tables.reduce((sum, { size }) => sum + size.rows * size.columns, 0);
  const isPastSheet = tables.some(({ size }) => size.rows > SHEET_LIMITS.rows || size.columns > SHEET_LIMITS.columns);
  const fits =
    format === 'xlsx'
      ? cells <= LIMITS.writtenCells && !isPastSheet
      : format === 'zip' || table !== undefined || cells <= MOST_LONG_ROWS;
  if (fits) return;
  const names = tables.map(({ name }) => name).join(', ');
  throw new InputError(
    `The result has ${cells.toLocaleString('en')} figures, too many for one .${format} file. Write a .zip of CSV files${table === undefined ? `, or one table: ${names}` : ''}.`,
  );
}

function* built(tables: readonly ResultTable[]): Generator<OutputTable> {
  for (const { name, rows } of tables) yield { name, rows: rows() };
}

export function resultTableNames(result: RunResult): string[] {
  return resultTables(result).map(({ name }) => name);
}

/** Writes all of a result's tables, or the one named. A single CSV file holds all of them in long form. */
export async function writeResult(result: RunResult, options: ResultOptions): Promise<OutputFile> {
  const { format, table, periods } = options;
  checkFormat(format, RESULT_FORMATS);
  const tables = resultTables(result, periods).filter(({ name }) => table === undefined || name === table);
  if (table !== undefined && tables.length === 0) {
    throw new InputError(
      `This result has no table ${quote(table)}. Choose one of ${resultTableNames(result).join(', ')}.`,
    );
  }
  checkSize(tables, options);
  if (format === 'csv')
    return outputFile(format, csvBytes(table === undefined ? longForm(tables) : [...built(tables)][0]));
  return outputFile(
    format,
    await (format === 'xlsx'
      ? workbookBytes(
          tables.map(({ name }) => name),
          built(tables),
        )
      : csvZipBytes(built(tables))),
  );
}
