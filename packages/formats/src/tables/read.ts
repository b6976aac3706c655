import {
  emptyScenario,
  FIELDS,
  InputError,
  LIST_TABLE,
  LISTS,
  someOf,
  type ListName,
  type Scenario,
} from '@stackelgrid/model';
import type { Reading } from '../files.ts';
import { checkRowCount } from '../limits.ts';
import { Warnings } from '../warnings.ts';
import { likelyLists } from './header.ts';
import { looseBusWarnings } from './loose-buses.ts';
import { TableMerge } from './merge.ts';
import { isList, kindByName, type NamedSheet, type SheetKind } from './names.ts';
import { ProfileTable } from './profiles.ts';
import { readSettings } from './settings.ts';
import type { Table } from './table.ts';
import { tableOf } from './update.ts';
import { shareStyles } from './values.ts';

function requiredFields(list: ListName) {
  return FIELDS[list].filter(({ required }) => required);
}

function hasRequired(list: ListName, sheet: NamedSheet): boolean {
  const table = tableOf(list, sheet);
  return requiredFields(list).every(({ name }) => table.has(name));
}

/** A sheet with some other name is taken for a list only if its header has all that the list needs. */
function listByHeader(sheet: NamedSheet): ListName | undefined {
  const lists = likelyLists(sheet);
  return lists.length === 1 && hasRequired(lists[0], sheet) ? lists[0] : undefined;
}

/** A word such as "storage" may head a sheet of notes, so an optional list must show in the header too. */
function kindByWord(sheet: NamedSheet): SheetKind | undefined {
  const kind = kindByName(sheet.name)?.kind;
  if (!isList(kind) || !LIST_TABLE[kind].optional) return kind;
  return (kind === 'profiles' ? ProfileTable.fits(sheet) : hasRequired(kind, sheet)) ? kind : undefined;
}

/** Finds the sheet of each kind: by its plain name, else by a word in its name, else by its header. */
export function assignSheets(sheets: readonly NamedSheet[], warnings: Warnings): Map<SheetKind, NamedSheet> {
  const assigned = new Map<SheetKind, NamedSheet>();
  const clues: ((sheet: NamedSheet) => SheetKind | undefined)[] = [
    ({ name }) => (kindByName(name)?.sure ? kindByName(name)?.kind : undefined),
    kindByWord,
    (sheet) => (kindByName(sheet.name) ? undefined : listByHeader(sheet)),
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

function openTables(assigned: Map<SheetKind, NamedSheet>, hasBase: boolean, warnings: Warnings): Map<ListName, Table> {
  const tables = new Map<ListName, Table>();
  for (const list of LISTS) {
    const sheet = assigned.get(list);
    if (!sheet || list === 'profiles') continue;
    const table = tableOf(list, sheet);
    checkRowCount(list, table.rowCount);
    table.require(requiredFields(list).filter(({ name }) => !hasBase || name === 'id'));
    if (sheet.rows.length === 0) warnings.add('Empty, without even a header', sheet.label);
    tables.set(list, table);
  }
  return tables;
}

function absenceWarnings(scenario: Scenario, has: (list: ListName) => boolean): string[] {
  const warnings = new Warnings();
  if (!has('buses')) warnings.add('There is no table of buses, so they were taken from the other tables');
  if (!has('lines') && scenario.buses.length > 1) warnings.add('There is no table of lines, so each bus stands alone');
  if (!has('demands')) warnings.add('There is no table of demands');
  if (!has('periods') && scenario.periods) {
    warnings.add(
      'The periods were taken from the profiles, and each lasts one hour. A table of periods can give other lengths',
    );
  }
  return [...warnings.list(), ...(has('buses') ? [] : looseBusWarnings(scenario))];
}

/**
 * Reads a scenario from one sheet a list. `name` serves where no settings give one. With a `base`, the lists, columns
 * and settings that the sheets lack stay as they are there.
 */
export function readSheets(sheets: readonly NamedSheet[], name: string, base?: Scenario): Reading {
  const warnings = new Warnings();
  const assigned = assignSheets(sheets, warnings);
  if (!base && !assigned.has('generators')) {
    const found = sheets.length > 0 ? `Found: ${someOf(sheets.map(({ label }) => label))}. ` : '';
    const usual = LISTS.filter((list) => !LIST_TABLE[list].optional);
    throw new InputError(`There is no table of generators. ${found}Name the sheets or CSV files ${usual.join(', ')}.`);
  }
  const tables = openTables(assigned, base !== undefined, warnings);
  const [profileSheet, settingsSheet] = [assigned.get('profiles'), assigned.get('settings')];
  const profiles = profileSheet && new ProfileTable(profileSheet);
  const all = [...tables.values(), ...(profiles ? [profiles] : [])];
  shareStyles(all.map(({ styled }) => styled));
  const { origin: _origin, ...settings } = settingsSheet ? readSettings(settingsSheet, warnings) : {};
  const start = base ?? emptyScenario(name);
  const entries = Object.entries({
    ...start,
    ...settings,
    format: settings.format ?? start.format,
    name: settings.name ?? start.name,
  });
  const merge = new TableMerge(Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Scenario);
  for (const [list, table] of tables) merge.write(list, table, 'replace');
  const hasPeriods = Boolean(tables.get('periods')?.rowCount ?? start.periods);
  if (profiles && !hasPeriods) merge.setPeriods(profiles.periods());
  if (profiles) merge.writeProfiles(profiles, 'replace');
  if (!tables.has('firms')) merge.addReferenced('firms');
  if (!tables.has('buses') && !base) checkRowCount('buses', merge.addReferenced('buses').length);
  const scenario = merge.finish();
  const absent = absenceWarnings(scenario, (list) =>
    list === 'periods' ? hasPeriods : base !== undefined || tables.has(list),
  );
  const unread = all.flatMap((table) => table.warnings());
  return { scenario, warnings: [...warnings.list(), ...absent, ...unread, ...merge.warnings()] };
}
