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
export function checkSheetSizes(tables: readonly OutputTable[], remedy: string): void {
  let cells = 0;
  for (const { name, rows } of tables) {
    const sizes = { rows: rows.length - 1, columns: rows[0].length, cells: (cells += rows.length * rows[0].length) };
    for (const measure of ['rows', 'columns', 'cells'] as const) {
      if (sizes[measure] <= SHEET_LIMITS[measure]) continue;
      throw new InputError(
        `With the table ${name} there would be ${sizes[measure]} ${measure}; the limit is ${SHEET_LIMITS[measure]}. ${remedy}`,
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

const escapeUnits = (text: string) =>
  text.replace(/[^]/g, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`);

/** Escapes what the writer would drop. */
function workbookText(text: string): string {
  // Its index of strings mistakes names such as `constructor`; a NUL, which it drops only later, gets them past.
  if (text in Object.prototype) return `\0${text}`;
  return text.replace(/_(?=x[\da-f]{4})|[^\P{Cc}\t\n]|[\ufffd\p{Noncharacter_Code_Point}]/giu, escapeUnits);
}

function columnWidths(rows: OutputCell[][]): { width: number }[] {
  const sample = rows.slice(0, 100);
  return rows[0].map((_, column) => {
    const longest = Math.max(...sample.map((row) => String(row[column] ?? '').length));
    return { width: Math.min(70, Math.max(10, longest + 3)) };
  });
}

/** Text goes into text cells, which a spreadsheet never runs as formulas. */
export async function workbookBytes(tables: Iterable<OutputTable>): Promise<Uint8Array> {
  const { default: writeXlsxFile } = await import('write-excel-file/node');
  const sheets = [...tables].map(({ name, rows }) => ({
    sheet: name,
    stickyRowsCount: 1,
    columns: columnWidths(rows),
    data: rows.map((row, index) =>
      row.map((cell) => {
        if (typeof cell !== 'string') return cell;
        return { type: String, value: workbookText(cell), ...(index === 0 && { fontWeight: 'bold' as const }) };
      }),
    ),
  }));
  return writeXlsxFile(sheets).toBuffer();
}
