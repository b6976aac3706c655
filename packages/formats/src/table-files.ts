import type { Scenario } from '@stackelgrid/model';
import type { Archive } from './archive.ts';
import { outputFile, withWarnings, type Folder, type OutputFile, type Reading } from './files.ts';
import { LIMITS } from './limits.ts';
import { folderSheets, workbookSheets } from './sheets.ts';
import { checkSheetSizes, csvZipBytes } from './tables/output.ts';
import { readSheets } from './tables/read.ts';
import { scenarioTables, type TableOptions } from './tables/write.ts';
import { workbookBytes } from './workbook/write.ts';

// A whole scenario as a workbook, or as CSV files.

export async function readWorkbookScenario(archive: Archive, name: string): Promise<Reading> {
  return readSheets(await workbookSheets(archive), name);
}

export async function readCsvScenario(folder: Folder, name: string): Promise<Reading> {
  const { sheets, warnings } = await folderSheets(folder);
  return withWarnings(warnings, readSheets(sheets, name));
}

/** A workbook has a sheet for every list, so that one can be added to. */
export async function writeTables(
  scenario: Scenario,
  format: 'xlsx' | 'zip',
  options: TableOptions,
): Promise<OutputFile> {
  const tables = scenarioTables(scenario, { withEmpty: format === 'xlsx', ...options });
  checkSheetSizes(tables, format === 'xlsx' ? LIMITS.writtenCells : LIMITS.cells, 'Write it as .json.');
  return outputFile(
    format,
    await (format === 'xlsx'
      ? workbookBytes(
          tables.map(({ name }) => name),
          tables,
        )
      : csvZipBytes(tables)),
  );
}
