import { InputError, isBlank, unguardFormula, type Layout } from '@stackelgrid/model';
import Papa from 'papaparse';
import { findHeader } from './header.ts';
import { HEADER_ROWS, SHEET_LIMITS, type Sheet, type SheetRow } from './sheet.ts';
import { surveyDelimited } from './survey.ts';

/** A comma also stands within numbers and sentences, so it counts last. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_LENGTH = 65_536;
/** Excel's way to name the delimiter, on a line of its own. */
const DECLARATION = /^"?sep=([^\r\n"])"?[^\w\r\n]*(?=[\r\n])/i;

/** Calls `take` with each row until it returns false. */
function eachRow(text: string, delimiter: string, take: (cells: string[], misquoted: boolean) => boolean): void {
  Papa.parse<string[]>(text.replace(/\r+\n?/g, '\n'), {
    delimiter,
    newline: '\n',
    fastMode: false,
    step: ({ data, errors }, parser) => {
      if (!take(data, errors.length > 0)) parser.abort();
    },
  });
}

/** The delimiter under which the top of the text shows the fullest header, or else rows of one width. */
function chooseDelimiter(text: string, layouts: readonly Layout[]): string {
  const sample = text.trimStart().slice(0, SAMPLE_LENGTH);
  const scores = DELIMITERS.map((delimiter) => {
    const rows: SheetRow[] = [];
    let separators = 0;
    eachRow(sample, delimiter, (cells) => {
      separators += cells.length - 1;
      if (!cells.every(isBlank)) rows.push({ number: 0, cells });
      return rows.length < HEADER_ROWS;
    });
    const widths = rows.map(({ cells }) => cells.length);
    const isEven = widths.some((width, index) => width > 1 && (width === widths[index - 1] || widths.length === 1));
    const named = Math.max(0, ...layouts.map((layout) => findHeader(rows, layout).named));
    return 4 * named + (isEven ? 2 : separators / SAMPLE_LENGTH);
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** Reads CSV or pasted text. The headers of `layouts` help to find its delimiter. */
export function parseDelimited(
  whole: string,
  label: string,
  layouts: readonly Layout[] = [],
  mostRows: number = SHEET_LIMITS.rows,
): Sheet {
  const declared = DECLARATION.exec(whole);
  const text = whole.slice(declared?.[0].length ?? 0);
  const delimiter = declared?.[1] ?? chooseDelimiter(text, layouts);
  surveyDelimited(text, delimiter, label, mostRows);
  const rows: SheetRow[] = [];
  let number = 0;
  eachRow(text, delimiter, (cells, misquoted) => {
    number++;
    if (misquoted) throw new InputError(`In ${label}, row ${number} has text after a closing quote. Remove it.`);
    if (!cells.every(isBlank)) rows.push({ number, cells: cells.map(unguardFormula) });
    return true;
  });
  return { label, rows, delimiter };
}
