import { InputError, quote, type RunResult } from '@stackelgrid/model';
import { checkFormat, outputFile, type OutputFile } from '../files.ts';
import { csvBytes, csvZipBytes, workbookBytes, type OutputTable } from '../tables/output.ts';
import { resultTables } from './tables.ts';

/** `zip` is a zip of CSV files. */
export const RESULT_FORMATS = ['csv', 'xlsx', 'zip'] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];

/** The columns that tell a table's rows apart. */
const KEY_COLUMNS = new Set(['id', 'generatorId', 'index', 'round', 'firm', 'start']);

/** Every figure on a row of its own, ready for a pivot table or a data frame. */
function longForm([summary, ...details]: OutputTable[]): OutputTable {
  const figures = details.flatMap(({ name, rows: [header, ...rows] }) => {
    const isKey = header.map((column) => KEY_COLUMNS.has(String(column)));
    return rows.flatMap((row, index) => {
      const id = row.filter((_, column) => isKey[column]).join('/') || index + 1;
      return row.flatMap((value, column) => (isKey[column] ? [] : [[name, id, header[column], value]]));
    });
  });
  const totals = summary.rows.slice(1).map((row) => [summary.name, null, ...row]);
  return { name: 'result', rows: [['table', 'id', 'field', 'value'], ...totals, ...figures] };
}

export function resultTableNames(result: RunResult): string[] {
  return resultTables(result).map(({ name }) => name);
}

/** Writes all of a result's tables, or the one named. A single CSV file holds all of them in long form. */
export async function writeResult(
  result: RunResult,
  { format, table }: { format: ResultFormat; table?: string },
): Promise<OutputFile> {
  checkFormat(format, RESULT_FORMATS);
  const all = resultTables(result);
  const tables = all.filter(({ name }) => table === undefined || name === table);
  if (table !== undefined && tables.length === 0) {
    throw new InputError(
      `This result has no table ${quote(table)}. Choose one of ${resultTableNames(result).join(', ')}.`,
    );
  }
  if (format === 'csv') return outputFile(format, csvBytes(table === undefined ? longForm(all) : tables[0]));
  return outputFile(format, await (format === 'xlsx' ? workbookBytes(tables) : csvZipBytes(tables)));
}
