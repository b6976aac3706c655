import { listOf, type Claim, type Scenario } from '@stackelgrid/model';
import { withWarnings, type InputFile } from './files.ts';
import { checkRowCount } from './limits.ts';
import { oneSheet } from './sheets.ts';
import { isList, kindByName } from './tables/names.ts';
import { OWNER_LAYOUT, readOwners } from './tables/prepare.ts';
import { updateFromSheet, type TableUpdate, type TableUpdateOptions } from './tables/update.ts';

/** As `updateTable`, from a CSV file or a workbook. The file's or sheet's name may say which list. */
export async function updateTableFromFile(
  scenario: Scenario,
  file: InputFile & TableUpdateOptions,
): Promise<TableUpdate> {
  const { sheet, warnings } = await oneSheet(file, {
    fits: (name) => file.list !== undefined && kindByName(name)?.kind === file.list,
    remedy: 'name it after its list and choose that list',
  });
  const named = kindByName(sheet.name);
  const list = file.list ?? (named?.sure && isList(named.kind) ? named.kind : undefined);
  const update = updateFromSheet(scenario, sheet, { list, mode: file.mode });
  checkRowCount(update.list, listOf(update.scenario, update.list).length);
  return withWarnings(warnings, update);
}

/** Who owns what, from a CSV file or a workbook. */
export async function readOwnerFile(file: InputFile): Promise<{ claims: Claim[]; warnings: string[] }> {
  const fits = (name: string) => /owner/i.test(name) || kindByName(name)?.kind === 'generators';
  const { sheet, warnings } = await oneSheet(file, { layouts: [OWNER_LAYOUT], fits, remedy: 'name it "Owners"' });
  const claims = readOwners(sheet);
  return { claims, warnings: claims.length > 0 ? warnings : [...warnings, `No row of ${sheet.label} names a firm.`] };
}
