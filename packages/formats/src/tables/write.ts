import {
  FIELDS,
  listOf,
  LISTS,
  NO_LIMIT_TEXT,
  SETTINGS_FIELDS,
  textToCell,
  type Field,
  type ListName,
  type Scenario,
} from '@stackelgrid/model';
import type { OutputCell, OutputTable } from './output.ts';

/** A spreadsheet's cell holds 32,767 characters, and a character may take six when it is escaped. */
const CELL_CHARACTERS = /[^]{1,5000}/gu;

const headerOf = ({ title, unit }: Field) => (unit ? `${title} (${unit})` : title);
const sheetName = (list: ListName) => list[0].toUpperCase() + list.slice(1);

function cellOf(value: OutputCell | undefined): OutputCell {
  if (value === null) return NO_LIMIT_TEXT;
  return typeof value === 'string' ? textToCell(value) : (value ?? null);
}

function settingsTable(scenario: Scenario): OutputTable {
  const rows = SETTINGS_FIELDS.flatMap((field) => {
    const value = Reflect.get(scenario, field.name) as OutputCell | undefined;
    const parts = (typeof value === 'string' && value.match(CELL_CHARACTERS)) || [value];
    return parts.map((part) => [headerOf(field), cellOf(part)]);
  });
  return { name: 'Settings', rows: [['Setting', 'Value'], ['Format', scenario.format], ...rows] };
}

/** The settings, and a table with every column for each list. */
export function scenarioTables(scenario: Scenario): OutputTable[] {
  const lists = LISTS.filter((list) => scenario[list]).map((list) => {
    const elements = listOf(scenario, list) as readonly Record<string, OutputCell | undefined>[];
    const rows = elements.map((element) => FIELDS[list].map(({ name }) => cellOf(element[name])));
    return { name: sheetName(list), rows: [FIELDS[list].map(headerOf), ...rows] };
  });
  return [settingsTable(scenario), ...lists];
}

/** What each column means. */
export function helpTable(): OutputTable {
  const describe = (sheet: string, fields: readonly Field[]) =>
    fields.map((field) => [
      sheet,
      headerOf(field),
      field.required ? 'yes' : 'no',
      field.description.replace('null', `"${NO_LIMIT_TEXT}"`),
    ]);
  return {
    name: 'Help',
    rows: [
      ['Sheet', 'Column', 'Needed', 'Meaning'],
      ...describe('Settings', SETTINGS_FIELDS),
      ...LISTS.flatMap((list) => describe(sheetName(list), FIELDS[list])),
      ['Demands', null, null, 'Give each demand either a quantity, or a price intercept and a price slope.'],
    ],
  };
}
