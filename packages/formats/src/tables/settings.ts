import {
  InputError,
  isBlank,
  matchHeader,
  quote,
  SETTINGS_FIELDS,
  type Cell,
  type Field,
  type Layout,
} from '@stackelgrid/model';
import type { Warnings } from '../warnings.ts';
import { columnLetters, type Sheet } from './sheet.ts';
import { readScaled, unitRefusal } from './values.ts';

const textField = (name: string, title: string): Field => ({
  name,
  title,
  description: '',
  type: 'text',
  required: false,
  nullable: false,
});

export const SETTINGS_LAYOUT: Layout = {
  fields: [textField('format', 'Format'), textField('origin', 'Origin'), ...SETTINGS_FIELDS],
  aliases: {},
};

interface Entry {
  key: Cell;
  value: Cell | undefined;
  row: number;
  column: number;
}

const isSetting = (cell: Cell | undefined) => matchHeader(SETTINGS_LAYOUT, cell ?? null) !== undefined;
const isValueHeader = (cell: Cell | undefined) => typeof cell === 'string' && /^values?$/i.test(cell.trim());
/** Settings are few, so a longer sheet holds something else. */
const MOST_ROWS = 200;

/** Settings stand each on a row, beside their names, or all in one row under a header. */
function entriesOf({ rows, label, delimiter }: Sheet): Entry[] {
  if (rows.length > MOST_ROWS) throw new InputError(`In ${label} there are too many rows for settings. Rename it.`);
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
  const down = Array.from(
    { length: width },
    (_, column) => rows.filter(({ cells }) => isSetting(cells[column])).length,
  );
  const [header, values] = rows.slice(-2);
  if (values && header.cells.filter(isSetting).length > (width === 1 ? 0 : Math.max(...down))) {
    return header.cells.map((key, column) => ({ key, value: values.cells[column], row: values.number, column }));
  }
  const keyColumn = down.indexOf(Math.max(...down));
  const headed = rows.find(
    ({ cells }) => !isSetting(cells[keyColumn]) && !isValueHeader(cells[keyColumn]) && cells.some(isValueHeader),
  );
  const column = headed?.cells.findIndex(isValueHeader) ?? keyColumn + 1;
  const spilt =
    delimiter === ',' &&
    rows.find(
      ({ cells }) => isSetting(cells[keyColumn]) && !cells.slice(headed?.cells.length ?? column + 1).every(isBlank),
    );
  if (spilt)
    throw new InputError(
      `In ${label}, row ${spilt.number} has cells after its value. Put quotes around a value with a comma.`,
    );
  return rows
    .filter((row) => row !== headed)
    .map(({ number, cells }) => ({ key: cells[keyColumn] ?? null, value: cells[column], row: number, column }));
}

/**
 * Reads the settings, and the `origin` that names the version a file was written from. One whose row is empty is there
 * as `undefined`. A long description goes on over several rows.
 */
export function readSettings(sheet: Sheet, warnings: Warnings): Record<string, unknown> {
  const settings: Record<string, unknown> = {};
  for (const { key, value, row, column } of entriesOf(sheet)) {
    const match = matchHeader(SETTINGS_LAYOUT, key);
    if (match) settings[match.field.name] ??= undefined;
    if (isBlank(value)) continue;
    if (!match) {
      warnings.add(`Not read in ${sheet.label}`, typeof key === 'string' ? quote(key) : `row ${row}`);
      continue;
    }
    const { field, unit, scale } = match;
    const { name, title } = field;
    const earlier = settings[name];
    try {
      if (scale === undefined) throw new InputError(unitRefusal(field));
      if (earlier !== undefined && name !== 'description') throw new InputError('is given twice. Keep one.');
      const read = readScaled({ field, unit, scale }, value, { semicolons: sheet.delimiter === ';' });
      if (read !== undefined) settings[name] = earlier === undefined ? read : `${earlier}${read}`;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `In ${sheet.label}, row ${row}, column ${columnLetters(column)} (${quote(title)}): ${error.message}`,
      );
    }
  }
  return settings;
}
