import { InputError, quote } from '@stackelgrid/model';

/** As a drop gives it: a file of a folder has its path, such as `/town/buses.csv`. */
type Dropped = File & { path?: string };

const LARGEST_TOTAL_MIB = 256;

const foldersOf = ({ path = '' }: Dropped) =>
  path
    .split('/')
    .filter((part) => part && part !== '.')
    .slice(0, -1);

/** One file as it is. A folder of tables, or several tables, as one zip. */
export async function asOneFile(files: readonly Dropped[]): Promise<File> {
  const [first] = files;
  const folder = foldersOf(first).at(0);
  if (files.length === 1 && folder === undefined) return first;
  if (!files.some(({ name }) => /\.csv$/i.test(name)))
    throw new InputError('Drop one scenario at a time: one file, or the folder or CSV files of its tables.');
  if (files.reduce((total, { size }) => total + size, 0) > LARGEST_TOTAL_MIB * 2 ** 20)
    throw new InputError(`These files hold more than ${LARGEST_TOTAL_MIB} MiB. Drop only the scenario’s own tables.`);
  const entries = new Map<string, Uint8Array>();
  for (const file of files) {
    const path = [...foldersOf(file), file.name].join('/');
    if (entries.has(path)) throw new InputError(`Two files are named ${quote(path)}. Drop only one of them.`);
    entries.set(path, new Uint8Array(await file.arrayBuffer()));
  }
  const { zipSync } = await import('fflate');
  return new File([zipSync(Object.fromEntries(entries), { level: 1 })], `${folder ?? 'Tables'}.zip`);
}
