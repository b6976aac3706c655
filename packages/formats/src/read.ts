import { splitFileName, type InputFile, type Reading } from './files.ts';
import { readJson } from './json/read.ts';
import { checkFileSize } from './limits.ts';
import { readMatpower } from './matpower/read.ts';
import { decodeText } from './text/decode.ts';

/** Reads a scenario in any format that the product knows. Throws an `InputError` if the file is at fault. */
export async function readScenario({ fileName, bytes }: InputFile): Promise<Reading> {
  checkFileSize(bytes.length);
  const { stem, extension } = splitFileName(fileName);
  const { text, warning } = decodeText(bytes);
  const reading = extension === 'm' ? readMatpower(text, stem) : { scenario: readJson(text), warnings: [] };
  return warning ? { ...reading, warnings: [warning, ...reading.warnings] } : reading;
}
