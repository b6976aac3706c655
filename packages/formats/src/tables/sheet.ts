import { isBlank, quote, type Cell } from '@stackelgrid/model';

export interface SheetRow {
  /** As a spreadsheet numbers it, from 1. */
  number: number;
  cells: Cell[];
}

/** A sheet of a workbook, a CSV file or pasted rows, without its empty rows. */
export interface Sheet {
  /** How messages name it, for example `sheet "Lines"`. */
  label: string;
  rows: SheetRow[];
  /** What separated its cells, if it was text. */
  delimiter?: string;
}

export const SHEET_LIMITS = { rows: 1_000_000, columns: 16_000, cells: 20_000_000 } as const;

/** A header comes within this many rows that are not empty. */
export const HEADER_ROWS = 30;

/** A, B, … Z, AA, … for a column counted from 0. */
export function columnLetters(column: number): string {
  return (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}

/** What a cell shows, trimmed. An error shows as `#`. */
export function cellText(cell: Cell | undefined): string {
  return cell && typeof cell === 'object' ? (cell.time ?? '#') : String(cell ?? '').trim();
}

export function nameColumn(column: number, heading: Cell | undefined): string {
  return `column ${columnLetters(column)}${isBlank(heading) ? '' : ` (${quote(cellText(heading))})`}`;
}

export function withTimesAsText(sheet: Sheet): Sheet {
  const timeOf = (cell: Cell) => (typeof cell === 'object' ? cell?.time : undefined);
  const rows = sheet.rows.map((row) =>
    row.cells.some(timeOf) ? { ...row, cells: row.cells.map((cell) => timeOf(cell) ?? cell) } : row,
  );
  return { ...sheet, rows };
}

/** The remedy for a row of text that has more cells than its header, if it has. */
export function overflowOf({ delimiter }: Sheet, { cells }: SheetRow, width: number): string | undefined {
  if (!delimiter || cells.length <= width || cells.slice(width).every(isBlank)) return undefined;
  return `has more cells than the header. Put quotes around a cell that holds ${quote(delimiter)}, or name the column.`;
}
