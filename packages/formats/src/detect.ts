import { InputError } from '@stackelgrid/model';
import { splitFileName } from './files.ts';

const READABLE = 'Give a scenario (.json), a MATPOWER case (.m), a workbook (.xlsx), or a zip or folder of CSV files.';
export const CSV_ENDINGS = ['csv', 'tsv', 'tab', 'txt'];

function startsWith(bytes: Uint8Array, mark: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, mark.length)) === mark;
}

/** Says whether the file is a zip, as a workbook is too. Refuses the binary files that people may try. */
export function isZip(bytes: Uint8Array): boolean {
  if (bytes.length === 0) throw new InputError('The file is empty.');
  if (startsWith(bytes, '\xd0\xcf\x11\xe0')) {
    throw new InputError('The file is an old .xls workbook, or has a password. Save it as .xlsx without one.');
  }
  if (startsWith(bytes, 'MATLAB ')) {
    throw new InputError(
      "The file is a MATLAB .mat file. Save it as a .m case: savecase('name.m', loadcase('name.mat')).",
    );
  }
  if (startsWith(bytes, '\x1f\x8b')) throw new InputError('The file is compressed with gzip. Unpack it first.');
  return startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06');
}

/** The format of a text file: by its content where that is plain, as files get renamed, else by its ending. */
export function textFormat(fileName: string, text: string): 'json' | 'm' {
  const { extension } = splitFileName(fileName);
  if (text.trim() === '') throw new InputError('The file is empty.');
  if (text.trimStart().startsWith('{')) return 'json';
  if (extension === 'm' || /\bmpc\.bus ?=/.test(text)) return 'm';
  if (extension === 'json') return 'json';
  if (CSV_ENDINGS.includes(extension)) {
    throw new InputError(
      'One CSV file holds one table, not a whole scenario. Give a zip or folder with a file for each list, ' +
        'or use this file to update a table of a scenario.',
    );
  }
  throw new InputError(`The file is in no format that Stackelgrid reads. ${READABLE}`);
}
