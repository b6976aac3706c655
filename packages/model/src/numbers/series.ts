import { InputError, quote } from '../errors.ts';
import { blockStyle, splitClipboard } from './block.ts';
import { readNumber, requireNumber, styleOf, type NumberOptions } from './read.ts';

/** Whether it is a number under either decimal mark. */
const isNumber = (text: string, options: NumberOptions) => readNumber(text, styleOf('.'), options) !== undefined;

/** Hours or periods, counted from 0 or 1. */
const counts = (cells: readonly string[]) =>
  cells.length > 1 && [0, 1].some((first) => cells.every((cell, index) => cell === String(first + index)));

function refuseDoubt(text: string): never {
  throw new InputError(
    `${quote(text)} could be one number or several. Put a comma and a space between numbers, and none within one.`,
  );
}

/** In a list parted by commas, one cell alone with a decimal comma is more likely a forgotten space. */
function withoutSlip(rows: string[][]): string[][] {
  const [slip, another] = rows.flat().filter((cell) => /\d,(?!\d{3}(?!\d))/.test(cell));
  return slip && !another ? refuseDoubt(slip) : rows;
}

/** Typed lines as cells. A comma that no space follows parts them only where it cannot be within a number. */
function typedCells(lines: string[], options: NumberOptions): string[][] {
  const split = (separator: RegExp) => lines.map((line) => line.split(separator).filter(Boolean));
  if (lines.some((line) => line.includes(';'))) return split(/\s*;\s*/);
  if (lines.some((line) => /,(?: |$)/.test(line))) return withoutSlip(split(/\s*,(?: +|$)/));
  const filled = lines.filter((line) => /^\W*\d/.test(line));
  if (!filled.every((line) => isNumber(line, options))) {
    return split(filled.some((line) => / [-+.\d]/.test(line) && !/,\d+[-/:]|:\d+,/.test(line)) ? / +(?=[-+.\d])/ : /,/);
  }
  const leads = filled.map((line) => line.split(/[ ,](?=\d)/)[0]);
  const areRows = filled.length > 2 && counts(leads) && leads.every((lead, index) => lead !== filled[index]);
  if (areRows || (filled.length === 1 && /\d[ ,]\d/.test(filled[0]))) refuseDoubt(filled[0]);
  return lines.map((line) => [line]);
}

const transposed = (rows: string[][]) => rows[0].map((_, column) => rows.map((row) => row.at(column) ?? ''));

/** The values of a table with two columns, if the first only names or counts its rows. */
function besideLabels(rows: string[][], options: NumberOptions): string[] | undefined {
  if (!rows.every((row) => row.length === 2)) return undefined;
  const [labels, values] = transposed(rows[0].some((cell) => isNumber(cell, options)) ? rows : rows.slice(1));
  return counts(labels) || !labels.some((label) => isNumber(label, options)) ? values : undefined;
}

function valueCells(text: string, options: NumberOptions): string[] {
  const pasted = splitClipboard(text.replace(/^(?: *\r?\n)+|\s+$/g, '')).map((row) => row.map((cell) => cell.trim()));
  const isTable = pasted.some((row) => row.length > 1);
  const rows = isTable ? pasted : typedCells(pasted.flat(), options);
  if (rows.length === 1 || rows.every((row) => row.length <= 1)) {
    const cells = rows.flatMap((row) => (row.length > 0 ? row : ''));
    const hasHeading = (isTable || rows.length > 1) && cells.length > 1 && /^\p{L}[^\d/]*$/u.test(cells[0]);
    return hasHeading && !/^(?:nan?|null|none|inf)$/i.test(cells[0]) ? cells.slice(1) : cells;
  }
  const values = besideLabels(rows, options) ?? (isTable ? besideLabels(transposed(rows), options) : undefined);
  if (values) return values;
  // A typed list may run over several lines.
  if (!isTable && rows.some((row) => row.length !== 2)) return rows.flat();
  throw new InputError(
    `These are ${rows.length} rows of ${rows[0].length} columns. Give one row or column of values, alone or beside the hours.`,
  );
}

/**
 * A list of numbers: typed, or pasted as one row or column, with or without a heading and the hours beside it.
 * Throws an `AmbiguousNumberError` where the decimal mark must be asked for.
 */
export function parseSeries(text: string, options: NumberOptions = {}): number[] {
  if (text.trim() === '') return [];
  const cells = valueCells(text, options).map((cell) => ({ text: cell, unit: options.unit }));
  const style = blockStyle(cells, { mark: options.mark, pasted: /[\t\n;]/.test(text.trim()) });
  return cells.map((cell, index) => {
    if (cell.text === '') throw new InputError(`Value ${index + 1} is empty. Give a number there, or remove the gap.`);
    return requireNumber(cell.text, style, options);
  });
}
