import { readFile } from 'node:fs/promises';
import { InputError, readCell, type Field } from '@stackelgrid/model';
import { atPath } from '../files/disk.ts';

const VALUE: Field = {
  name: 'value',
  title: 'Value',
  description: '',
  type: 'number',
  required: true,
  nullable: false,
};

function decode(bytes: Uint8Array): string {
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  return new TextDecoder(isUtf16 ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** The numbers in the last column of a text that has one row for each point, under an optional row of headings. */
export function parseValueRows(text: string, fileName: string): number[] {
  const rows = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ line, place: `${fileName}, line ${index + 1}` }))
    .filter(({ line }) => /[^\s,;]/.test(line));
  const first = rows.at(0)?.line ?? '';
  const delimiter = ['\t', ';', ','].find((mark) => first.includes(mark));
  // A comma inside quotes is part of the number.
  const cellsOf = (line: string) =>
    delimiter ? line.replace(/"[^"]*"/g, (cell) => cell.replaceAll(delimiter, '\0')).split(delimiter) : [line];
  const lastOf = (cells: string[]) =>
    cells[cells.length - 1]
      .replaceAll('\0', delimiter ?? '')
      .replaceAll('"', '')
      .trim();
  const hasHeadings = /^(?!(?:nan|n\/?a|null|inf|infinity)$)\p{L}/iu.test(lastOf(cellsOf(first)));
  if (!hasHeadings && /^\s*[+-]?\d+,\d+\s*$/.test(first)) {
    throw new InputError(`${rows[0].place}: its comma could part two columns or mark decimals. Add a row of headings.`);
  }
  const body = rows.slice(hasHeadings ? 1 : 0).map(({ line, place }) => ({ cells: cellsOf(line), place }));
  if (body.length === 0) throw new InputError(`${fileName} holds no values. Write one on each line.`);
  return body.map(({ cells, place }) => {
    try {
      if (cells.length !== cellsOf(first).length)
        throw new InputError('it has more or fewer cells than the first row.');
      const value = readCell(VALUE, lastOf(cells), { semicolons: delimiter === ';' });
      if (typeof value !== 'number') throw new InputError('its last cell holds no value. Give a number.');
      return value;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
    }
  });
}

export async function readValuesFile(path: string): Promise<number[]> {
  return parseValueRows(decode(await atPath('read', path, () => readFile(path))), path);
}
