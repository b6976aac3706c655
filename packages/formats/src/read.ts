import {
  InputError,
  listOf,
  quote,
  someOf,
  updateFromSheet,
  type Scenario,
  type TableUpdate,
  type TableUpdateOptions,
} from '@stackelgrid/model';
import type { Archive } from './archive.ts';
import { CSV_ENDINGS, isZip, textFormat } from './detect.ts';
import { splitFileName, type InputFile, type Reading } from './files.ts';
import { readJson } from './json/read.ts';
import { checkFileSize, checkRowCount } from './limits.ts';
import { readMatpower } from './matpower/read.ts';
import { readCsv } from './tables/csv.ts';
import { isList, kindByName, type NamedSheet } from './tables/names.ts';
import { readSheets } from './tables/read.ts';
import { decodeText } from './text/decode.ts';

/** Files side by side: a folder, or what a zip holds. */
export interface Folder {
  /** Names the scenario, unless its settings do. */
  name: string;
  fileNames: readonly string[];
  size(fileName: string): number;
  read(fileName: string): Promise<Uint8Array>;
}

const hasEnding = (endings: string[]) => (fileName: string) => endings.includes(splitFileName(fileName).extension);
/** What macOS, Office and LibreOffice leave beside the real files. */
const LITTER = /(?:^|\/)(?:\.[^./]|~\$|__MACOSX\/|Thumbs\.db$|desktop\.ini$)/i;

function withWarnings<T extends { warnings: string[] }>(warnings: string[], outcome: T): T {
  return { ...outcome, warnings: [...warnings, ...outcome.warnings] };
}

function scenarioName(fileName: string): string {
  return (
    splitFileName(fileName)
      .stem.replace(/[\p{Cc}\p{Surrogate}]/gu, '')
      .slice(0, 200) || 'Scenario'
  );
}

// The zip and XML libraries load only for the files that need them.
async function openArchive(bytes: Uint8Array): Promise<Archive> {
  const archive = await (await import('./archive.ts')).Archive.open(bytes);
  if (archive.names.includes('content.xml') || archive.names.includes('Index/Document.iwa')) {
    throw new InputError('The file is an OpenDocument or Numbers spreadsheet. Save it as .xlsx.');
  }
  return archive;
}

async function workbookSheets(archive: Archive): Promise<NamedSheet[] | undefined> {
  return archive.names.includes('_rels/.rels') ? (await import('./workbook/read.ts')).readWorkbook(archive) : undefined;
}

async function readText({ fileName, bytes }: InputFile): Promise<Reading> {
  const { text, warning } = decodeText(bytes);
  const reading =
    textFormat(fileName, text) === 'm'
      ? readMatpower(text, scenarioName(fileName))
      : { scenario: await readJson(text), warnings: [] };
  return withWarnings(warning ? [warning] : [], reading);
}

async function readFile(file: InputFile, mayBeFolder: boolean): Promise<Reading> {
  checkFileSize(file.bytes.length);
  if (!isZip(file.bytes)) return readText(file);
  const archive = await openArchive(file.bytes);
  const name = scenarioName(file.fileName);
  const sheets = await workbookSheets(archive);
  if (sheets) return readSheets(sheets, name);
  if (!mayBeFolder) throw new InputError(`${quote(file.fileName)} is a zip within a zip or folder. Unpack it first.`);
  return readFolder({
    name,
    fileNames: archive.names,
    size: (entry) => archive.size(entry),
    read: (entry) => archive.read(entry),
  });
}

/** Reads a scenario in any format that the product knows. Throws an `InputError` if the file is at fault. */
export function readScenario(file: InputFile): Promise<Reading> {
  return readFile(file, true);
}

/** Reads a scenario from one CSV file a list, or from the one scenario file that is there. */
export async function readFolder(folder: Folder): Promise<Reading> {
  const fileNames = folder.fileNames.filter((fileName) => !LITTER.test(fileName));
  const tables = fileNames.filter(hasEnding(CSV_ENDINGS));
  const wholes = fileNames.filter(hasEnding(['json', 'm', 'xlsx']));
  const isWhole = wholes.length === 1 && tables.every(hasEnding(['txt']));
  const used = isWhole ? wholes : tables;
  if (used.length === 0) {
    throw new InputError('The zip or folder has no CSV files. Give one for each list, or name one scenario file.');
  }
  checkFileSize(used.reduce((sum, fileName) => sum + folder.size(fileName), 0));
  const unused = fileNames.filter((fileName) => !used.includes(fileName));
  const warnings = unused.length > 0 ? [`Not read: ${someOf(unused.map(quote))}.`] : [];
  if (isWhole)
    return withWarnings(warnings, await readFile({ fileName: used[0], bytes: await folder.read(used[0]) }, false));
  const sheets: NamedSheet[] = [];
  for (const fileName of used.filter((name) => kindByName(splitFileName(name).stem)?.kind !== 'help')) {
    const csv = readCsv({ fileName, bytes: await folder.read(fileName) });
    sheets.push(csv.sheet);
    warnings.push(...csv.warnings);
  }
  return withWarnings(warnings, readSheets(sheets, scenarioName(`${folder.name}.`)));
}

async function oneSheet(file: InputFile, list: TableUpdateOptions['list']): Promise<ReturnType<typeof readCsv>> {
  if (!isZip(file.bytes)) return readCsv(file);
  const sheets = (await workbookSheets(await openArchive(file.bytes)))?.filter(({ rows }) => rows.length > 0);
  if (!sheets) throw new InputError('The file is a zip. To update a table, give one CSV file or a workbook.');
  const fitting = sheets.length > 1 ? sheets.filter(({ name }) => list && kindByName(name)?.kind === list) : sheets;
  if (fitting.length === 1) return { sheet: fitting[0], warnings: [] };
  throw new InputError(
    `The workbook has ${sheets.length} sheets. Keep only the one to be read, or name it after its list and choose that list.`,
  );
}

/** As the model's `updateTable`, from a CSV file or a workbook. The file's or sheet's name may say which list. */
export async function updateTableFromFile(
  scenario: Scenario,
  file: InputFile & TableUpdateOptions,
): Promise<TableUpdate> {
  checkFileSize(file.bytes.length);
  const { sheet, warnings } = await oneSheet(file, file.list);
  const named = kindByName(sheet.name);
  const list = file.list ?? (named?.sure && isList(named.kind) ? named.kind : undefined);
  const update = updateFromSheet(scenario, sheet, { list, mode: file.mode });
  checkRowCount(update.list, listOf(update.scenario, update.list).length);
  return withWarnings(warnings, update);
}
