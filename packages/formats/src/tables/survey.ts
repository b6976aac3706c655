import { InputError } from '@stackelgrid/model';
import { HEADER_ROWS, SHEET_LIMITS } from './sheet.ts';

/** Room for the longest description, with every character escaped. */
const LONGEST_CELL = 1_000_000;

/** Just past the quote that closes the one at `opening`; −1 if none does before `end`. */
function pastClosingQuote(text: string, opening: number, end: number): number {
  for (let index = opening + 1; index < end; index++) {
    if (text[index] === '"' && text[++index] !== '"') return index;
  }
  return -1;
}

/**
 * Refuses text that is misquoted or past the limits, in one pass that builds nothing. The parser would find either
 * only after it has spent seconds and gigabytes on the row.
 */
export function surveyDelimited(text: string, delimiter: string, label: string, mostRows: number): void {
  let [row, columns, cells, filledRows, rowStart] = [1, 0, 0, 0, 0];
  const refuse = (reason: string): never => {
    throw new InputError(`In ${label}, row ${row} ${reason}`);
  };

  function cellEnd(start: number): number {
    const limit = Math.min(text.length, start + LONGEST_CELL + 1);
    const closed = text[start] === '"' ? pastClosingQuote(text, start, limit) : undefined;
    let end = closed ?? start;
    while (end >= 0 && end < limit && text[end] !== delimiter && text[end] !== '\n' && text[end] !== '\r') end++;
    if (closed !== undefined && (closed < 0 || text.slice(closed, end).trim() !== '')) {
      refuse('has a quote that is not closed where its cell ends. Close it, and double any quote within.');
    }
    if (end - start > LONGEST_CELL) refuse(`has a cell of more than ${LONGEST_CELL} characters, the limit.`);
    return end;
  }

  for (let index = 0; index < text.length; index++) {
    index = cellEnd(index);
    if (++columns > SHEET_LIMITS.columns) refuse(`has more than ${SHEET_LIMITS.columns} columns, the limit.`);
    if (++cells > SHEET_LIMITS.cells) refuse(`is past the limit of ${SHEET_LIMITS.cells} cells. Leave some out.`);
    if (text[index] === delimiter) continue;
    if (index - rowStart >= columns && ++filledRows > mostRows + HEADER_ROWS) {
      refuse(`is past the limit of ${mostRows} rows. Leave some out.`);
    }
    [row, columns] = [row + 1, 0];
    // Any run of carriage returns, with the line feed after it, ends one row.
    while (text[index] === '\r' && (text[index + 1] === '\r' || text[index + 1] === '\n')) index++;
    rowStart = index + 1;
  }
}
