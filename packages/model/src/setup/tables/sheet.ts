/** A cell of a sheet. One that holds no usable value (an error, a date) says what it holds instead. */
export type Cell = string | number | boolean | null | { unreadable: string };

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

export const SHEET_LIMITS = { rows: 1_000_000, columns: 1000, cells: 20_000_000 } as const;

export function isBlank(cell: Cell | undefined): boolean {
  return cell == null || (typeof cell === 'string' && cell.trim() === '');
}

/** A, B, … Z, AA, … for a column counted from 0. */
export function columnLetters(column: number): string {
  return (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}
