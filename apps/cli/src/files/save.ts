import { existsSync, readdirSync, statSync } from 'node:fs';
import { mkdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import {
  FILE_FORMATS,
  RESULT_FORMATS,
  SCENARIO_FORMATS,
  unzipFiles,
  writeResult,
  writeScenario,
  type OutputFile,
  type ScenarioFormat,
} from '@stackelgrid/formats';
import { InputError, type RunResult, type Scenario } from '@stackelgrid/model';
import { jsonChunks } from '../solve/json.ts';
import { atPath, printWarnings } from './disk.ts';

const endingOf = (format: string) => FILE_FORMATS[format as ScenarioFormat]?.endings[0] ?? format;
const hasEndingOf = (path: string, format: string) => path.toLowerCase().endsWith(`.${endingOf(format)}`);

/** The one of `formats` that the path's ending names. */
export function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const fitting = formats.filter((format) => hasEndingOf(path, format));
  const [format] = fitting.sort((a, b) => endingOf(b).length - endingOf(a).length);
  if (format) return format;
  throw new InputError(
    `Cannot tell what to write to ${path}. End its name in one of .${formats.map(endingOf).join(', .')}.`,
  );
}

/** Lets `write` make a file or folder beside `path`, and puts it there only once all is written. */
function replaceAt(path: string, write: (partial: string) => Promise<void>): Promise<void> {
  const partial = `${resolve(path)}.${process.pid}.part`;
  return atPath('write', path, async () => {
    try {
      await write(partial);
      await rename(partial, path);
    } finally {
      await rm(partial, { force: true, recursive: true });
    }
  });
}

/** Replaces the file only once all is written, so that a failure loses nothing. */
export async function saveFile({ bytes, warnings }: Pick<OutputFile, 'bytes' | 'warnings'>, path: string) {
  await replaceAt(path, (partial) => writeFile(partial, bytes));
  printWarnings(warnings);
}

/** Writes a zip's files as a folder. Files that were there before would be read with them, so there may be none. */
export async function saveFolder({ bytes, warnings }: OutputFile, path: string): Promise<void> {
  await replaceAt(path, async (partial) => {
    if (existsSync(path) && readdirSync(path).length > 0)
      throw new InputError('The folder is not empty. Name a new one.');
    await mkdir(partial);
    for (const [name, content] of await unzipFiles(bytes)) await writeFile(join(partial, name), content);
    if (existsSync(path)) await rmdir(path);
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
export async function saveResult(
  result: RunResult,
  path: string,
  table?: string,
  periods?: Scenario['periods'],
): Promise<void> {
  const format = formatOf(path, ['json', ...RESULT_FORMATS]);
  if (format !== 'json') return saveFile(await writeResult(result, { format, table, periods }), path);
  await replaceAt(path, (partial) => writeFile(partial, jsonChunks(result)));
}
