import { InputError, quote, type Scenario } from '@stackelgrid/model';
import type { InputFile, Reading } from '../files.ts';
import { oneSheet } from '../sheets.ts';
import { readTimeTable, type SeriesOptions } from './table.ts';
import { withTimeTables, type AttachOptions, type Source } from './with-tables.ts';

/** A CSV file or a workbook of time series. */
export type SeriesFile = InputFile & Pick<Source, 'outcome' | 'probability'>;

export interface ProfileOptions extends SeriesOptions, AttachOptions {
  /** The sheet to read, in a workbook that has several. Default: the one named Profiles. */
  sheet?: string;
}

/** Makes periods from tables of time series, and a profile from each of their columns. */
export async function addProfiles(
  scenario: Scenario,
  files: readonly SeriesFile[],
  options: ProfileOptions = {},
): Promise<Reading> {
  if (files.length === 0) throw new InputError('There is no table of time series. Give one.');
  const wanted = options.sheet?.toLowerCase();
  const fits = (name: string) => (wanted === undefined ? /^profiles?$/i.test(name) : name.toLowerCase() === wanted);
  const tables: Source[] = [];
  for (const { outcome, probability, ...file } of files) {
    const { sheet, warnings } = await oneSheet(file, { layouts: [], fits, remedy: 'name one with --sheet' });
    const label = sheet.delimiter || files.length === 1 ? sheet.label : `${sheet.label} of ${quote(file.fileName)}`;
    const table = readTimeTable({ ...sheet, label }, options);
    tables.push({ ...table, outcome, probability, warnings: [...warnings, ...table.warnings] });
  }
  return withTimeTables(scenario, tables, options);
}
