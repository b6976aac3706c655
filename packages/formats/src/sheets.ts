import { InputError, layoutOf, LISTS, quote, someOf, type Layout } from '@stackelgrid/model';
import type { Archive } from './archive.ts';
import { CSV_ENDINGS, hasEnding, isZip } from './detect.ts';
import { splitFileName, type Folder, type InputFile } from './files.ts';
import { checkFileSize } from './limits.ts';
import { parseDelimited } from './tables/delimited.ts';
import { kindByName, type NamedSheet } from './tables/names.ts';
import { SETTINGS_LAYOUT } from './tables/settings.ts';
import { decodeText } from './text/decode.ts';

// The one way from a file to its sheets, for scenarios, updates, owners, values and time series alike.

export interface Sheets {
  sheets: NamedSheet[];
  warnings: string[];
}

export interface SheetOptions {
  /** The headers that a CSV file may have, which help to find its delimiter. Default: those of a scenario's tables. */
  layouts?: readonly Layout[];
  mostRows?: number;
}

const SCENARIO_LAYOUTS = [...LISTS.map(layoutOf), SETTINGS_LAYOUT];

/** What macOS, Office and LibreOffice leave beside the real files. */
const LITTER = /(?:^|\/)(?:\.[^./]|~\$|__MACOSX\/|Thumbs\.db$|desktop\.ini$)/i;

export function withoutLitter(folder: Folder): Folder {
  const fileNames = folder.fileNames.filter((fileName) => !LITTER.test(fileName));
  return { name: folder.name, fileNames, size: (name) => folder.size(name), read: (name) => folder.read(name) };
}

// The zip and XML libraries load only for the files that need them.
export async function openArchive(bytes: Uint8Array): Promise<Archive> {
  const archive = await (await import('./archive.ts')).Archive.open(bytes);
  if (archive.names.includes('content.xml') || archive.names.includes('Index/Document.iwa')) {
    throw new InputError('The file is an OpenDocument or Numbers spreadsheet. Save it as .xlsx.');
  }
  return archive;
}

export const isWorkbook = (archive: Archive) => archive.names.includes('_rels/.rels');

export async function workbookSheets(archive: Archive): Promise<NamedSheet[]> {
  return (await import('./workbook/read.ts')).readWorkbook(archive);
}

export function folderOf(archive: Archive, name: string): Folder {
  return { name, fileNames: archive.names, size: (entry) => archive.size(entry), read: (entry) => archive.read(entry) };
}

function csvSheets(
  { fileName, bytes }: InputFile,
  { layouts = SCENARIO_LAYOUTS, mostRows }: SheetOptions = {},
): Sheets {
  const { stem, extension } = splitFileName(fileName);
  const label = `file ${quote(extension ? `${stem}.${extension}` : stem)}`;
  let decoded;
  try {
    decoded = decodeText(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`In ${label}: ${error.message}`) : error;
  }
  const sheet = { name: stem, ...parseDelimited(decoded.text, label, layouts, mostRows) };
  return { sheets: [sheet], warnings: decoded.warning ? [`In ${label}: ${decoded.warning}`] : [] };
}

export function notRead({ fileNames }: Folder, used: readonly string[]): string[] {
  const unused = fileNames.filter((fileName) => !used.includes(fileName));
  return unused.length > 0 ? [`Not read: ${someOf(unused.map(quote))}.`] : [];
}

export async function folderSheets(folder: Folder): Promise<Sheets> {
  const used = folder.fileNames.filter(hasEnding(CSV_ENDINGS));
  if (used.length === 0) {
    throw new InputError('The zip or folder has no CSV files. Give one for each list, or name one scenario file.');
  }
  checkFileSize(used.reduce((sum, fileName) => sum + folder.size(fileName), 0));
  const all: Sheets = { sheets: [], warnings: notRead(folder, used) };
  for (const fileName of used.filter((name) => kindByName(splitFileName(name).stem)?.kind !== 'help')) {
    const { sheets, warnings } = csvSheets({ fileName, bytes: await folder.read(fileName) });
    all.sheets.push(...sheets);
    all.warnings.push(...warnings);
  }
  return all;
}

/** The sheets of a workbook, of a zip of CSV files, or of one CSV file. */
export async function sheetsOf(file: InputFile, options?: SheetOptions): Promise<Sheets> {
  checkFileSize(file.bytes.length);
  if (!isZip(file.bytes)) return csvSheets(file, options);
  const archive = await openArchive(file.bytes);
  if (isWorkbook(archive)) return { sheets: await workbookSheets(archive), warnings: [] };
  return folderSheets(withoutLitter(folderOf(archive, file.fileName)));
}

/** The file's only table, or the only one whose name `fits`. `remedy` says how else to choose one of several. */
export async function oneSheet(
  file: InputFile,
  { fits, remedy, ...options }: SheetOptions & { fits: (name: string) => boolean; remedy: string },
): Promise<{ sheet: NamedSheet; warnings: string[] }> {
  const { sheets, warnings } = await sheetsOf(file, options);
  const filled =
    sheets.length > 1
      ? sheets.filter(({ name, rows }) => rows.length > 0 && kindByName(name)?.kind !== 'help')
      : sheets;
  const fitting = filled.length > 1 ? filled.filter(({ name }) => fits(name)) : filled;
  if (fitting.length === 1) return { sheet: fitting[0], warnings };
  const names = filled.length > 0 ? ` (${someOf(filled.map(({ name }) => quote(name)))})` : '';
  throw new InputError(`The file has ${filled.length} tables${names}. Keep only the one to be read, or ${remedy}.`);
}
