import { statSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import {
  RESULT_FORMATS,
  SCENARIO_FORMATS,
  splitFileName,
  writeResult,
  writeScenario,
  type OutputFile,
} from '@stackelgrid/formats';
import { InputError, type RunResult, type Scenario } from '@stackelgrid/model';
import { atPath, printWarnings } from './disk.ts';

/** The one of `formats` that the path's ending names. */
export function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const { extension } = splitFileName(path);
  const format = formats.find((known) => known === extension);
  if (format) return format;
  throw new InputError(`Cannot tell what to write to ${path}. End its name in one of .${formats.join(', .')}.`);
}

/** Replaces the file only once all is written, so that a failure loses nothing. */
export async function saveFile({ bytes, warnings }: Pick<OutputFile, 'bytes' | 'warnings'>, path: string) {
  const partial = `${path}.${process.pid}.part`;
  await atPath('write', path, async () => {
    try {
      await writeFile(partial, bytes);
      await rename(partial, path);
    } finally {
      await rm(partial, { force: true });
    }
  });
  printWarnings(warnings);
}

export async function saveScenario(scenario: Scenario, path: string): Promise<void> {
  await saveFile(await writeScenario(scenario, formatOf(path, SCENARIO_FORMATS)), path);
}

/** The same for every path to one file; `undefined` if there is none. */
function identity(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** Refuses, before a long run, what `saveResult` would refuse after it, and a result in the place of an input. */
export function checkResultPath(path: string, table: string | undefined, inputs: readonly string[]): void {
  if (formatOf(path, ['json', ...RESULT_FORMATS]) === 'json' && table !== undefined) {
    throw new InputError('A .json file holds the whole result. Leave out --table, or write a .csv.');
  }
  if (identity(dirname(path)) === undefined) {
    throw new InputError(`Cannot write ${path}: there is no such folder. Check the path.`);
  }
  const target = identity(path);
  if (target !== undefined && inputs.map(identity).includes(target)) {
    throw new InputError(`--out would replace ${path}, which this run reads. Name another file.`);
  }
}

/** Writes a result as .json, .csv, .xlsx or .zip, by the path's ending. `table` picks one of its tables. */
export async function saveResult(result: RunResult, path: string, table?: string): Promise<void> {
  const format = formatOf(path, ['json', ...RESULT_FORMATS]);
  if (format !== 'json') return saveFile(await writeResult(result, { format, table }), path);
  await saveFile({ bytes: Buffer.from(`${JSON.stringify(result, null, 2)}\n`), warnings: [] }, path);
}
