import { InputError, quote } from '@stackelgrid/model';
import { FILE_FORMATS, READABLE_FILES, type Reader, type Sources } from './catalog.ts';
import { CSV_ENDINGS, hasEnding, isZip } from './detect.ts';
import { splitFileName, withWarnings, type Folder, type InputFile, type Reading } from './files.ts';
import { checkFileSize } from './limits.ts';
import { folderOf, notRead, openArchive, withoutLitter } from './sheets.ts';
import { decodeText } from './text/decode.ts';

export type { Folder };

const FORMATS = Object.values(FILE_FORMATS);
/** The endings of files that hold a whole scenario by themselves. */
const WHOLE_ENDINGS = FORMATS.flatMap(({ text, bytes, archive, endings }) =>
  (text ?? bytes ?? archive) ? endings : [],
);

function scenarioName(fileName: string): string {
  return (
    splitFileName(fileName)
      .stem.replace(/[\p{Cc}\p{Surrogate}]/gu, '')
      .slice(0, 200) || 'Scenario'
  );
}

async function readerOf<Kind extends keyof Sources>(kind: Kind, source: Sources[Kind]) {
  for (const format of FORMATS) {
    const reader = format[kind] as Reader<Sources[Kind]> | undefined;
    if (await reader?.fits(source)) return reader;
  }
  return undefined;
}

async function readText({ fileName, bytes }: InputFile): Promise<Reading> {
  const { text, warning } = decodeText(bytes);
  if (text.trim() === '') throw new InputError('The file is empty.');
  const reader = (await readerOf('text', text)) ?? FORMATS.find(({ endings }) => hasEnding(endings)(fileName))?.text;
  if (reader) return withWarnings(warning ? [warning] : [], await reader.read(text, scenarioName(fileName)));
  throw new InputError(
    hasEnding(CSV_ENDINGS)(fileName)
      ? 'One CSV file holds one table, not a whole scenario. Give a zip or folder with a file for each list, ' +
          'or use this file to update a table of a scenario.'
      : `The file is in no format that Stackelgrid reads. Give ${READABLE_FILES}.`,
  );
}

async function readFile(file: InputFile, mayBeFolder: boolean): Promise<Reading> {
  const { fileName, bytes } = file;
  checkFileSize(bytes.length);
  const name = scenarioName(fileName);
  if (!isZip(bytes)) return (await readerOf('bytes', bytes))?.read(bytes, name) ?? readText(file);
  const archive = await openArchive(bytes);
  const reader = await readerOf('archive', archive);
  if (reader) return reader.read(archive, name);
  if (!mayBeFolder) throw new InputError(`${quote(fileName)} is a zip within a zip or folder. Unpack it first.`);
  return readFolder(folderOf(archive, name));
}

/** Reads a scenario in any format that the product knows. Throws an `InputError` if the file is at fault. */
export function readScenario(file: InputFile): Promise<Reading> {
  return readFile(file, true);
}

/** Reads a scenario from a folder of tables, or from the one scenario file that is there. */
export async function readFolder(whole: Folder): Promise<Reading> {
  const folder = withoutLitter(whole);
  const wholes = folder.fileNames.filter(hasEnding(WHOLE_ENDINGS));
  if (wholes.length === 1 && folder.fileNames.filter(hasEnding(CSV_ENDINGS)).every(hasEnding(['txt']))) {
    const [fileName] = wholes;
    checkFileSize(folder.size(fileName));
    return withWarnings(
      notRead(folder, wholes),
      await readFile({ fileName, bytes: await folder.read(fileName) }, false),
    );
  }
  const reader = await readerOf('folder', folder);
  if (!reader)
    throw new InputError(`The zip or folder is in no format that Stackelgrid reads. Give ${READABLE_FILES}.`);
  return reader.read(folder, scenarioName(`${folder.name}.`));
}
