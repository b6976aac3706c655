import { InputError } from '@stackelgrid/model';
import { SHEET_LIMITS } from './tables/sheet.ts';

const MEGABYTE = 1024 * 1024;

/** What is past these is refused before it is parsed or checked. */
export const LIMITS = {
  fileBytes: 128 * MEGABYTE,
  /** All that is read from one zip or workbook. */
  unpackedBytes: 400 * MEGABYTE,
  zipEntries: 1000,
  /** Brackets within brackets, in JSON and MATPOWER files, and tags within tags in a workbook. */
  nesting: 32,
  /** In a MATPOWER file, where a whole table is one. */
  statements: 10_000,
  buses: 200_000,
  /** Of any one list, or of a sheet. */
  rows: SHEET_LIMITS.rows,
  /** Of a matrix, or the fields of one JSON object. A sheet may have more: a column for each profile. */
  columns: 1000,
  cells: SHEET_LIMITS.cells,
  /** Of a workbook that is written. With more it could pass `unpackedBytes`, and not be read again. */
  writtenCells: 8_000_000,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / MEGABYTE)} MB`;
}

export function checkFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes) {
    throw new InputError(
      `The file has ${megabytes(bytes)}; the limit is ${megabytes(LIMITS.fileBytes)}. Reduce the network, or leave out what is not needed.`,
    );
  }
}

export function checkRowCount(list: string, rows: number): void {
  const most = list === 'buses' ? LIMITS.buses : LIMITS.rows;
  if (rows > most) {
    throw new InputError(
      `There are more than ${most.toLocaleString('en')} ${list}, which is the limit. Reduce the network.`,
    );
  }
}
