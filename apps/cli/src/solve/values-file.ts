import { readValueColumn, type ValueColumnOptions } from '@stackelgrid/formats';
import { atPath, printWarnings } from '../files/disk.ts';
import { readBytes } from '../files/load.ts';

export async function readValuesFile(path: string, options: ValueColumnOptions): Promise<number[]> {
  const { values, warnings } = await atPath('read', path, async () =>
    readValueColumn({ fileName: path, bytes: await readBytes(path) }, options),
  );
  printWarnings(warnings);
  return values;
}
