import Papa from 'papaparse';
import { InputError } from '../../errors.ts';
import { findHeader, HEADER_ROWS, type Layout } from './headers.ts';
import { isBlank, SHEET_LIMITS, type Sheet, type SheetRow } from './sheet.ts';
import { surveyDelimited } from './survey.ts';
import { unguardFormula } from './text.ts';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_LENGTH = 65_536;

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

/** The delimiter under which the top of the text shows the fullest header, or else has the most cells. */
function chooseDelimiter(text: string, layouts: readonly Layout[]): string {
  const sample = text.trimStart().slice(0, SAMPLE_LENGTH);
  const scores = DELIMITERS.map((delimiter) => {
    const rows: SheetRow[] = [];
    let separators = 0;
    eachRow(sample, delimiter, (cells) => {
      separators += cells.length - 1;
      if (!cells.every(isBlank)) rows.push({ number: 0, cells: cells.slice(0, SHEET_LIMITS.columns) });
      return rows.length < HEADER_ROWS;
    });
    const named = Math.max(...layouts.map((layout) => findHeader(rows, layout).named));
    return named + separators / (SAMPLE_LENGTH + 1);
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** Reads CSV or pasted text, whose delimiter is found from its header. */
export function parseDelimited(text: string, label: string, layouts: readonly Layout[]): Sheet {
  const delimiter = chooseDelimiter(text, layouts);
  surveyDelimited(text, delimiter, label);
  const rows: SheetRow[] = [];
  let number = 0;
  const refuse = (reason: string): never => {
    throw new InputError(`In ${label}, row ${number} ${reason}`);
  };
  eachRow(text, delimiter, (cells, misquoted) => {
    number++;
    if (misquoted) refuse('has text after a closing quote. Remove it.');
    if (cells.every(isBlank)) return true;
    if (rows.length > SHEET_LIMITS.rows) refuse(`is past the limit of ${SHEET_LIMITS.rows} rows.`);
    rows.push({ number, cells: cells.map(unguardFormula) });
    return true;
  });
  return { label, rows, delimiter };
}

/** The cells of a block copied from a spreadsheet. */
export function splitRows(text: string): string[][] {
  const rows: string[][] = [];
  eachRow(text.replace(/\r?\n$/, ''), '\t', (cells) => rows.push(cells) <= SHEET_LIMITS.rows);
  return rows;
}
