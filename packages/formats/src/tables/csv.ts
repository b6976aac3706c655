import { InputError, layoutOf, LISTS, parseDelimited, quote } from '@stackelgrid/model';
import { splitFileName, type InputFile } from '../files.ts';
import { decodeText } from '../text/decode.ts';
import type { NamedSheet } from './names.ts';
import { SETTINGS_LAYOUT } from './settings.ts';

const LAYOUTS = [...LISTS.map(layoutOf), SETTINGS_LAYOUT];

export function readCsv({ fileName, bytes }: InputFile): { sheet: NamedSheet; warnings: string[] } {
  const { stem, extension } = splitFileName(fileName);
  const label = `file ${quote(extension ? `${stem}.${extension}` : stem)}`;
  let decoded;
  try {
    decoded = decodeText(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`In ${label}: ${error.message}`) : error;
  }
  const sheet = { name: stem, ...parseDelimited(decoded.text, label, LAYOUTS) };
  return { sheet, warnings: decoded.warning ? [`In ${label}: ${decoded.warning}`] : [] };
}
