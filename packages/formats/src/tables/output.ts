import { guardFormula, InputError } from '@stackelgrid/model';
import { encodeLines, zipBytes } from '../zip.ts';
import { SHEET_LIMITS } from './sheet.ts';

export type OutputCell = string | number | boolean | null;

/** A sheet or CSV file to be written. Its first row is the header. */
export interface OutputTable {
  name: string;
  rows: OutputCell[][];
}

/** Refuses tables that could not be read again. */
export function checkSheetSizes(tables: readonly OutputTable[], mostCells: number, remedy: string): void {
  const limits = { ...SHEET_LIMITS, cells: mostCells };
  let cells = 0;
  for (const { name, rows } of tables) {
    const sizes = { rows: rows.length - 1, columns: rows[0].length, cells: (cells += rows.length * rows[0].length) };
    for (const measure of ['rows', 'columns', 'cells'] as const) {
      if (sizes[measure] <= limits[measure]) continue;
      throw new InputError(
        `With the table ${name} there would be ${sizes[measure]} ${measure}; the limit is ${limits[measure]}. ${remedy}`,
      );
    }
  }
}

/** Quoted also where a spreadsheet set to another delimiter would split the text, and so bare a formula. */
function csvCell(cell: OutputCell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = guardFormula(cell);
  return /[",;|\t\r\n\ufeff]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvBytes({ rows }: OutputTable): Uint8Array {
  // Excel needs the mark to read UTF-8; plain ASCII goes without, as some other tools stumble on it.
  const needsMark = rows.some((row) => row.some((cell) => typeof cell === 'string' && /\P{ASCII}/u.test(cell)));
  return encodeLines(needsMark ? '\uFEFF' : '', rows, (row) => `${row.map(csvCell).join(',')}\r\n`);
}

export function csvZipBytes(tables: Iterable<OutputTable>): Promise<Uint8Array> {
  function* files(): Generator<[string, Uint8Array]> {
    for (const table of tables) yield [`${table.name.toLowerCase()}.csv`, csvBytes(table)];
  }
  return zipBytes(files());
}
