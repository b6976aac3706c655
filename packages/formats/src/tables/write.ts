import {
  FIELDS,
  idsToCell,
  LIST_TABLE,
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
import { profileRows } from './profiles.ts';

/** A spreadsheet's cell holds 32,767 characters, and a character may take six when it is escaped. */
const CELL_CHARACTERS = /[^]{1,5000}/gu;

const headerOf = ({ title, unit }: Field) => (unit ? `${title} (${unit})` : title);
const sheetName = (list: ListName) => list[0].toUpperCase() + list.slice(1);

type Value = OutputCell | string[] | undefined;

function cellOf(value: Value): OutputCell {
  if (Array.isArray(value)) return idsToCell(value) || null;
  if (value === null) return NO_LIMIT_TEXT;
  return typeof value === 'string' ? textToCell(value) : (value ?? null);
}

function settingsTable(scenario: Scenario, origin: string | undefined): OutputTable {
  const rows = SETTINGS_FIELDS.flatMap((field) => {
    const value = Reflect.get(scenario, field.name) as OutputCell | undefined;
    const parts = (typeof value === 'string' && value.match(CELL_CHARACTERS)) || [value];
    return parts.map((part) => [headerOf(field), cellOf(part)]);
  });
  return {
    name: 'Settings',
    rows: [
      ['Setting', 'Value'],
      ['Format', scenario.format],
      ...rows,
      ...(origin === undefined ? [] : [['Origin', cellOf(origin)]]),
    ],
  };
}

function listRows(scenario: Scenario, list: ListName): OutputCell[][] {
  if (list === 'profiles') return profileRows(scenario);
  const elements = listOf(scenario, list) as readonly Record<string, Value>[];
  return [
    FIELDS[list].map(headerOf),
    ...elements.map((element) => FIELDS[list].map(({ name }) => cellOf(element[name]))),
  ];
}

export interface TableOptions {
  /** Names the version that the tables are written from. */
  origin?: string;
  /** Also the optional lists that are empty, for people to fill in. */
  withEmpty?: boolean;
}

/** The settings, a table with every column for each list, and what the columns mean. */
export function scenarioTables(scenario: Scenario, { origin, withEmpty }: TableOptions): OutputTable[] {
  const lists = LISTS.filter((list) => withEmpty || !LIST_TABLE[list].optional || scenario[list]?.length);
  const tables = lists.map((list) => ({ name: sheetName(list), rows: listRows(scenario, list) }));
  return [settingsTable(scenario, origin), ...tables, helpTable()];
}

const PROFILE_HELP = [
  ['Profiles', 'Period', 'yes', 'The period of the row. Empty if there are no periods.'],
  ['Profiles', 'Outcome', 'no', 'Names an outcome whose values differ. Leave empty the profiles that do not.'],
  ['Profiles', 'Any other', 'no', 'One column for each profile, headed by its id, with its factor in each period.'],
];

/** What each column means. */
function helpTable(): OutputTable {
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
      ...LISTS.flatMap((list) => (list === 'profiles' ? PROFILE_HELP : describe(sheetName(list), FIELDS[list]))),
      ['Demands', null, null, 'Give each demand either a quantity, or a price intercept and a price slope.'],
    ],
  };
}
