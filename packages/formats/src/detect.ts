import { InputError } from '@stackelgrid/model';
import { splitFileName } from './files.ts';

export const CSV_ENDINGS = ['csv', 'tsv', 'tab', 'txt'];

export const hasEnding = (endings: readonly string[]) => (fileName: string) =>
  endings.includes(splitFileName(fileName).extension);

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
