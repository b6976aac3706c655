import { InputError, quote, someOf } from '../../errors.ts';
import { FIELDS } from '../../fields.ts';
import { listOf, LISTS, type ListName, type Scenario } from '../../scenario.ts';
import { parseDelimited } from './delimited.ts';
import { layoutOf, likelyLists } from './headers.ts';
import { TableMerge, type UpdateMode } from './merge.ts';
import type { Sheet } from './sheet.ts';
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
  const elements = (scenario: Scenario): readonly Record<string, unknown>[] => listOf(scenario, list);
  const old = new Map(elements(before).map((element) => [element.id, element]));
  const kept = elements(after).filter(({ id }) => old.has(id));
  const changed = kept.filter((element) =>
    FIELDS[list].some(({ name }) => element[name] !== old.get(element.id)?.[name]),
  );
  return { added: elements(after).length - kept.length, changed: changed.length, removed: old.size - kept.length };
}

/** As `updateTable`, for a sheet that has been read already. */
export function updateFromSheet(before: Scenario, sheet: Sheet, options: TableUpdateOptions): TableUpdate {
  if (sheet.rows.length === 0) throw new InputError(`There is nothing in ${sheet.label}. Give a header and some rows.`);
  const list = options.list ?? onlyLikelyList(sheet);
  const table = new Table(sheet, layoutOf(list));
  table.require(FIELDS[list].filter(({ name }) => name === 'id'));
  const merge = new TableMerge(before);
  merge.write(list, table, options.mode ?? 'merge');
  const newFirms = list === 'generators' ? merge.addReferenced('firms') : [];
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
