import { listOf, LISTS, parseScenario, type ListName, type Scenario } from '@stackelgrid/model';
import { withWarnings, type InputFile, type Reading } from './files.ts';
import { checkRowCount } from './limits.ts';
import { sheetsOf } from './sheets.ts';
import type { NamedSheet } from './tables/names.ts';
import { assignSheets, readSheets } from './tables/read.ts';
import { readSettings } from './tables/settings.ts';
import { updateFromSheet } from './tables/update.ts';
import { Warnings } from './warnings.ts';

// A scenario's workbook, or its zip of CSV files, after a trip through a spreadsheet.

/** Spreadsheets round to 15 digits, and Excel cuts off the rest of what it is given as text. */
const SPREADSHEET_PRECISION = 1e-14;

/** What the file's settings say of the version that it was written from. */
export async function readOrigin(file: InputFile): Promise<string | undefined> {
  const sheet = assignSheets((await sheetsOf(file)).sheets, new Warnings()).get('settings');
  return sheet && (readSettings(sheet, new Warnings()).origin as string | undefined);
}

/** `after`, but with `before`'s own numbers where a spreadsheet has only rounded them. */
function unrounded(before: unknown, after: unknown): unknown {
  if (typeof before === 'number' && typeof after === 'number') {
    const isRounded = Number(after.toPrecision(15)) === after && Number(before.toPrecision(15)) !== before;
    return isRounded && Math.abs(after - before) <= SPREADSHEET_PRECISION * Math.abs(before) ? before : after;
  }
  if (typeof before !== 'object' || typeof after !== 'object' || !before || !after) return after;
  if (Array.isArray(after)) return after.map((value, index) => unrounded(Reflect.get(before, index), value));
  return Object.fromEntries(
    Object.entries(after).map(([key, value]) => [key, unrounded(Reflect.get(before, key), value)]),
  );
}

/** Without what a spreadsheet changes in passing: last digits, and the order of rows, which only periods depend on. */
function withoutNoise(base: Scenario, edited: Scenario): Scenario {
  const lists = LISTS.map((list) => {
    const known = new Map(listOf(base, list).map((element, place) => [element.id, { element, place }]));
    const placeOf = ({ id }: { id: string }) => (list === 'periods' ? 0 : (known.get(id)?.place ?? known.size));
    const elements = listOf(edited, list).toSorted((a, b) => placeOf(a) - placeOf(b));
    return [list, elements.map((element) => unrounded(known.get(element.id)?.element, element))];
  });
  const settings = Object.entries(edited).filter(([, value]) => !Array.isArray(value));
  return parseScenario({ ...(unrounded(base, Object.fromEntries(settings)) as object), ...Object.fromEntries(lists) });
}

/** Tables that are not a whole scenario may list only some rows, so none is removed. */
function mergeTables(base: Scenario, tables: [ListName | undefined, NamedSheet][]): Reading {
  return tables.reduce<Reading>(
    ({ scenario, warnings }, [list, sheet]) => {
      const update = updateFromSheet(scenario, sheet, { list });
      checkRowCount(update.list, listOf(update.scenario, update.list).length);
      return withWarnings(warnings, update);
    },
    { scenario: base, warnings: ['There is no Settings sheet, so rows were updated and added, but none was removed.'] },
  );
}

function readOver(base: Scenario, sheets: NamedSheet[], list: ListName | undefined): Reading {
  const warnings = new Warnings();
  const assigned = assignSheets(sheets, warnings);
  if (assigned.has('settings')) return readSheets(sheets, base.name, base);
  const tables = LISTS.flatMap((each): [ListName, NamedSheet][] => {
    const sheet = assigned.get(each);
    return sheet?.rows.length ? [[each, sheet]] : [];
  });
  const filled = sheets.filter(({ rows }) => rows.length > 0);
  if (tables.length === 0 && filled.length === 1) return mergeTables(base, [[list, filled[0]]]);
  return withWarnings(warnings.list(), mergeTables(base, tables));
}

/** `base` with all that was changed in the file. `list` is for a single table whose name and header leave that open. */
export async function reviseScenario(base: Scenario, file: InputFile & { list?: ListName }): Promise<Reading> {
  const { sheets, warnings } = await sheetsOf(file);
  const reading = readOver(base, sheets, file.list);
  return { scenario: withoutNoise(base, reading.scenario), warnings: [...warnings, ...reading.warnings] };
}
