import Papa from 'papaparse';
import { noteStyle, styleOf, type DecimalMark, type NumberStyle } from './read.ts';
import type { Quantity } from './units.ts';

/** The cells that a spreadsheet puts on the clipboard: tabs, quotes around what holds one, and a last line break. */
export function splitClipboard(text: string): string[][] {
  const lines = text.replace(/\r\n?/g, '\n').replace(/\n$/, '');
  const { data, errors } = Papa.parse<string[]>(lines, { delimiter: '\t', newline: '\n' });
  // A cell that merely starts with a quote is not always quoted itself.
  return errors.length > 0 || data.length === 0 ? lines.split('\n').map((line) => line.split('\t')) : data;
}

/**
 * One convention for a whole block: the decimal mark that was asked for, else the only one that its numbers show.
 * Where they show none or both, reading `1,200` or `1.200` in the style throws an `AmbiguousNumberError`.
 */
export function blockStyle(
  cells: Iterable<Quantity & { text: string }>,
  { mark, pasted }: { mark?: DecimalMark; pasted?: boolean },
): NumberStyle {
  if (mark) return styleOf(mark);
  const shown: NumberStyle = { pasted };
  for (const cell of cells) noteStyle(shown, cell.text, cell);
  return shown.decimalPoint === shown.decimalComma ? shown : styleOf(shown.decimalPoint ? '.' : ',');
}
