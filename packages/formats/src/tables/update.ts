import { diffScenarios, FIELDS, InputError, layoutOf, LISTS, quote, someOf } from '@stackelgrid/model';
import type { ListName, Scenario } from '@stackelgrid/model';
import { readTimeTable } from '../series/table.ts';
import { withTimeTables } from '../series/with-tables.ts';
import { parseDelimited } from './delimited.ts';
import { likelyLists } from './header.ts';
import { TableMerge, type UpdateMode } from './merge.ts';
import { ProfileTable } from './profiles.ts';
import { withTimesAsText, type Sheet } from './sheet.ts';
import { Table } from './table.ts';

export interface TableUpdateOptions {
  /** Default: the list that the header fits. */
  list?: ListName;
  /** `replace` also removes the elements that the table does not list. Default: `merge`. */
  mode?: UpdateMode;
}

export interface TableUpdate {
  scenario: Scenario;
  list: ListName;
  added: number;
  changed: number;
  removed: number;
  warnings: string[];
}

function onlyLikelyList(sheet: Sheet): ListName {
  const lists = likelyLists(sheet);
  if (lists.length === 1) return lists[0];
  throw new InputError(
    lists.length === 0
      ? `In ${sheet.label} no header was found. Start with a row that names the columns, such as "Id" and "Max output".`
      : `The header in ${sheet.label} fits ${lists.join(' and ')} alike. Say which list it is for.`,
  );
}

function countChanges(list: ListName, before: Scenario, after: Scenario) {
  const diffs = diffScenarios(before, after).filter((diff) => diff.list === list);
  const count = (type: string) => diffs.filter((diff) => diff.type === type).length;
  return { added: count('added'), changed: count('changed'), removed: count('removed') };
}

/** A list's sheet as a table. Periods are often named by their times, which a spreadsheet turns into dates. */
export function tableOf(list: ListName, sheet: Sheet): Table {
  return new Table(list === 'periods' ? withTimesAsText(sheet) : sheet, layoutOf(list));
}

/** As `updateTable`, for a sheet that has been read already. */
export function updateFromSheet(before: Scenario, sheet: Sheet, options: TableUpdateOptions): TableUpdate {
  if (sheet.rows.length === 0) throw new InputError(`There is nothing in ${sheet.label}. Give a header and some rows.`);
  const list = options.list ?? onlyLikelyList(sheet);
  const { mode = 'merge' } = options;
  if (list === 'profiles' && !ProfileTable.isOver(before, sheet)) {
    const { scenario, warnings } = withTimeTables(before, [readTimeTable(sheet, {})], {});
    return { scenario, list, ...countChanges(list, before, scenario), warnings };
  }
  const table = list === 'profiles' ? new ProfileTable(sheet) : tableOf(list, sheet);
  const merge = new TableMerge(before);
  if (table instanceof Table) {
    table.require(FIELDS[list].filter(({ name }) => name === 'id'));
    merge.write(list, table, mode);
  } else merge.writeProfiles(table, mode);
  const newFirms = FIELDS[list].some(({ refersTo }) => refersTo === 'firms') ? merge.addReferenced('firms') : [];
  const scenario = merge.finish();
  const warnings = [...table.warnings(), ...merge.warnings()];
  if (newFirms.length > 0) warnings.push(`New firms were added: ${someOf(newFirms.map(quote))}.`);
  return { scenario, list, ...countChanges(list, before, scenario), warnings };
}

/**
 * Updates one list from CSV text or pasted rows with a header. Rows are matched by id, and only the columns present
 * change; an empty cell clears its field.
 */
export function updateTable(
  scenario: Scenario,
  { text, ...options }: TableUpdateOptions & { text: string },
): TableUpdate {
  const layouts = (options.list ? [options.list] : LISTS).map(layoutOf);
  return updateFromSheet(scenario, parseDelimited(text, 'the table', layouts), options);
}
