import type { InputFile, Reading } from './files.ts';
import { readJson } from './json/read.ts';
import { checkFileSize } from './limits.ts';
import { decodeText } from './text/decode.ts';

/** Reads a scenario in any format that the product knows. Throws an `InputError` if the file is at fault. */
export async function readScenario({ bytes }: InputFile): Promise<Reading> {
  checkFileSize(bytes.length);
  const { text, warning } = decodeText(bytes);
  return { scenario: readJson(text), warnings: warning ? [warning] : [] };
}
