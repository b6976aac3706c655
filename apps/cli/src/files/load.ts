import { readFile } from 'node:fs/promises';
import { readScenario, type Reading } from '@stackelgrid/formats';
import { InputError } from '@stackelgrid/model';

/** Reads a scenario from a file in any format. The caller shows the warnings. */
export async function loadScenario(path: string): Promise<Reading> {
  const bytes = await readFile(path).catch((error: Error) => {
    throw new InputError(`Cannot read ${path}: ${error.message}`);
  });
  return readScenario({ fileName: path, bytes });
}
