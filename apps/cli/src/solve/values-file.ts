import { decodeText } from '@stackelgrid/formats';
import { InputError, isBlank, parseDelimited, quote, readCell, type Field, type Sheet } from '@stackelgrid/model';
import { atPath } from '../files/disk.ts';
import { readBytes } from '../files/load.ts';

const VALUE: Field = {
  name: 'value',
  title: 'Value',
  description: '',
  type: 'number',
  required: true,
  nullable: false,
};

const HEADING = /^(?!(?:nan|n\/?a|null|inf|infinity)$)\p{L}/iu;
const TIME_HEADING = /^(?:h|t|hours?|time|timestamp|date|datetime|day|month|year|period|step|index|id)\b/i;
const NUMERIC = /^[+-]?[\d.,\s]*\d(?:e[+-]?\d+)?$/i;

const texts = ({ cells }: Sheet['rows'][number]) => cells.map((cell) => String(cell ?? '').trim());

/** Under a heading without a comma, a comma is part of a number, so there is one column. */
function sheetOf(text: string, fileName: string): Sheet {
  const [first] = text.trimStart().split(/[\r\n]/, 1);
  if (/^[+-]?\d+,\d+\s*$/.test(first)) {
    throw new InputError(
      `${fileName}, row 1: its comma could part two columns or mark decimals. Add a row of headings.`,
    );
  }
  if (/[\t;,|"]/.test(first)) return parseDelimited(text, fileName, [{ fields: [VALUE], aliases: {} }]);
  const rows = text.split(/\r\n?|\n/).map((line, index) => ({ number: index + 1, cells: [line] }));
  return { label: fileName, rows: rows.filter(({ cells }) => !isBlank(cells[0])) };
}

/** The named column, or else the only one that holds numbers other than a count of the rows or the time. */
function chooseColumn(fileName: string, headings: string[], body: string[][], name?: string): number {
  const columns = body[0].map((_, column) => column);
  const remedy =
    headings.length > 0
      ? `Give --column one of ${headings.filter(Boolean).map(quote).join(', ')}.`
      : 'Add a row of headings, and --column.';
  if (name !== undefined) {
    const named = headings.findIndex((heading) => heading.toLowerCase() === name.toLowerCase());
    if (named < 0) throw new InputError(`${fileName} has no column ${quote(name)}. ${remedy}`);
    return named;
  }
  if (columns.length === 1 && headings.length === 0) return 0;
  const counts = (column: number) =>
    body.length > 1 && body.every((row, k) => Number(row[column]) === Number(body[0][column]) + k);
  const numeric = columns.filter(
    (column) => !TIME_HEADING.test(headings[column] ?? '') && body.some((row) => NUMERIC.test(row[column] ?? '')),
  );
  const likely = numeric.length > 1 && headings.length === 0 ? numeric.filter((column) => !counts(column)) : numeric;
  if (likely.length !== 1)
    throw new InputError(`It is not clear which column of ${fileName} holds the values. ${remedy}`);
  return likely[0];
}

/** The values in a text that has one row for each point, under an optional row of headings. */
export function parseValueRows(text: string, fileName: string, columnName?: string): number[] {
  const sheet = sheetOf(text, fileName);
  const top = sheet.rows.length > 0 ? texts(sheet.rows[0]) : [];
  const headings = top.every((cell) => cell === '' || HEADING.test(cell)) ? top : [];
  const body = sheet.rows.slice(headings.length > 0 ? 1 : 0);
  if (body.length === 0) throw new InputError(`${fileName} holds no values. Write one on each row.`);
  const long = body.find((row) => texts(row).slice(top.length).some(Boolean));
  if (long) {
    const remedy = 'Start the file with its headings, and quote numbers that hold a comma.';
    throw new InputError(`${fileName}, row ${long.number}: it has more cells than the first row. ${remedy}`);
  }
  const column = chooseColumn(fileName, headings, body.map(texts), columnName);
  return body.map((row) => {
    try {
      const value = readCell(VALUE, row.cells[column], { semicolons: sheet.delimiter === ';' });
      if (typeof value !== 'number') throw new InputError('it holds no value. Give a number.');
      return value;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${fileName}, row ${row.number}: ${error.message}`) : error;
    }
  });
}

export async function readValuesFile(path: string, columnName?: string): Promise<number[]> {
  const { text } = await atPath('read', path, async () => decodeText(await readBytes(path)));
  return parseValueRows(text, path, columnName);
}
