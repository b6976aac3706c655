import {
  FIELDS,
  FORMAT,
  InputError,
  layoutOf,
  likelyLists,
  LISTS,
  someOf,
  Table,
  TableMerge,
  type ListName,
  type Scenario,
} from '@stackelgrid/model';
import type { Reading } from '../files.ts';
import { checkRowCount } from '../limits.ts';
import { Warnings } from '../warnings.ts';
import { kindByName, type NamedSheet, type SheetKind } from './names.ts';
import { readSettings } from './settings.ts';

function requiredFields(list: ListName) {
  return FIELDS[list].filter(({ required }) => required);
}

/** A sheet with some other name is taken for a list only if its header has all that the list needs. */
function listByHeader(sheet: NamedSheet): ListName | undefined {
  const lists = likelyLists(sheet);
  if (lists.length !== 1) return undefined;
  const table = new Table(sheet, layoutOf(lists[0]));
  return requiredFields(lists[0]).every(({ name }) => table.has(name)) ? lists[0] : undefined;
}

/** Finds the sheet of each kind: by its plain name, else by a word in its name, else by its header. */
function assignSheets(sheets: readonly NamedSheet[], warnings: Warnings): Map<SheetKind, NamedSheet> {
  const assigned = new Map<SheetKind, NamedSheet>();
  const clues: ((sheet: NamedSheet) => SheetKind | undefined)[] = [
    ({ name }) => (kindByName(name)?.sure ? kindByName(name)?.kind : undefined),
    ({ name }) => kindByName(name)?.kind,
    (sheet) => (LISTS.some((list) => !assigned.has(list)) && !kindByName(sheet.name) ? listByHeader(sheet) : undefined),
  ];
  let left = sheets.filter(({ name }) => kindByName(name)?.kind !== 'help');
  for (const clue of clues) {
    const settled = new Set(assigned.keys());
    left = left.filter((sheet) => {
      const kind = clue(sheet);
      if (!kind || settled.has(kind)) return true;
      const twin = assigned.get(kind);
      if (twin)
        throw new InputError(`Both ${twin.label} and ${sheet.label} seem to hold the ${kind}. Keep one of them.`);
      assigned.set(kind, sheet);
      return false;
    });
  }
  for (const { label, rows } of left) if (rows.length > 0) warnings.add('Not read', label);
  return assigned;
}

/** Reads a scenario from one sheet a list. `name` serves where no settings give one. */
export function readSheets(sheets: readonly NamedSheet[], name: string): Reading {
  const warnings = new Warnings();
  const assigned = assignSheets(sheets, warnings);
  if (!assigned.has('generators')) {
    const found = sheets.length > 0 ? `Found: ${someOf(sheets.map(({ label }) => label))}. ` : '';
    throw new InputError(`There is no table of generators. ${found}Name the sheets or CSV files ${LISTS.join(', ')}.`);
  }
  const tables = new Map<ListName, Table>();
  for (const list of LISTS) {
    const sheet = assigned.get(list);
    if (!sheet) continue;
    const table = new Table(sheet, layoutOf(list));
    checkRowCount(list, table.rowCount);
    table.require(requiredFields(list));
    if (sheet.rows.length === 0) warnings.add('Empty, without even a header', sheet.label);
    tables.set(list, table);
  }
  for (const table of tables.values()) table.borrowStyle([...tables.values()]);
  const settingsSheet = assigned.get('settings');
  const settings = settingsSheet && readSettings(settingsSheet, warnings);
  const empty: Scenario = { format: FORMAT, name, firms: [], buses: [], lines: [], generators: [], demands: [] };
  const merge = new TableMerge({ ...empty, ...settings });
  for (const [list, table] of tables) merge.write(list, table, 'replace');
  if (!tables.has('firms')) merge.addReferenced('firms');
  if (!tables.has('buses')) checkRowCount('buses', merge.addReferenced('buses').length);
  const scenario = merge.finish();
  if (!tables.has('buses')) warnings.add('There is no table of buses, so they were taken from the other tables');
  if (!tables.has('lines') && scenario.buses.length > 1)
    warnings.add('There is no table of lines, so each bus stands alone');
  if (!tables.has('demands')) warnings.add('There is no table of demands');
  const unread = [...tables.values()].flatMap((table) => table.warnings());
  return { scenario, warnings: [...warnings.list(), ...unread, ...merge.warnings()] };
}
