import { splitFileName } from '../files.ts';
import type { Folder } from '../read.ts';

const startsWith = (bytes: Uint8Array, mark: string) => String.fromCharCode(...bytes.subarray(0, mark.length)) === mark;

export const isHdf5 = (bytes: Uint8Array) => startsWith(bytes, '\x89HDF\r\n\x1a\n');

/** Also the older netCDF formats, so that they are refused for what they are. */
export function isNetcdf(bytes: Uint8Array): boolean {
  return isHdf5(bytes) || ['\x01', '\x02', '\x05'].some((version) => startsWith(bytes, `CDF${version}`));
}

/** Columns that only PyPSA has, and the files to look for them in. */
const MARKS = /(?:^|[,;\t"])(?:pypsa_version|v_nom|bus0|p_nom|p_set)(?:[,;\t"]|$)/;
const MARKED = ['network', 'buses', 'lines', 'links', 'generators', 'loads'];

/** Both PyPSA's folders and a scenario's have buses.csv and generators.csv, so their headers decide. */
export async function isPypsaFolder(folder: Folder): Promise<boolean> {
  for (const list of MARKED) {
    const fileName = folder.fileNames.find((name) => {
      const { stem, extension } = splitFileName(name);
      return stem.toLowerCase() === list && extension === 'csv';
    });
    if (fileName === undefined) continue;
    const top = (await folder.read(fileName)).subarray(0, 4096).filter((byte) => byte !== 0);
    if (
      String.fromCharCode(...top)
        .split(/[\r\n]+/, 2)
        .some((line) => MARKS.test(line))
    )
      return true;
  }
  return false;
}
