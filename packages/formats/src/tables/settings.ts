import {
  columnLetters,
  InputError,
  isBlank,
  matchHeader,
  noteStyle,
  quote,
  readCell,
  SETTINGS_FIELDS,
  type Cell,
  type Field,
  type Layout,
  type NumberStyle,
  type Sheet,
} from '@stackelgrid/model';
import type { Warnings } from '../warnings.ts';

const FORMAT_FIELD: Field = {
  name: 'format',
  title: 'Format',
  description: '',
  type: 'text',
  required: false,
  nullable: false,
};

export const SETTINGS_LAYOUT: Layout = { fields: [FORMAT_FIELD, ...SETTINGS_FIELDS], aliases: {} };

interface Entry {
  key: Cell;
  value: Cell | undefined;
  row: number;
  column: number;
}

const isSetting = (cell: Cell) => matchHeader(SETTINGS_LAYOUT, cell) !== undefined;

/** Settings stand each on a row, beside their names, or all in one row under a header. */
function entriesOf({ rows }: Sheet): Entry[] {
  const [header, values] = rows.slice(-2);
  const named = (cells: Cell[]) => cells.filter(isSetting).length;
  const isHeader = values && named(header.cells) > 0 && !values.cells.slice(0, 1).some(isSetting);
  const across = values && (named(header.cells) > 1 || header.cells.length === 1) && isHeader;
  if (across && rows.slice(0, -2).every(({ cells }) => named(cells) === 0)) {
    return header.cells.map((key, column) => ({ key, value: values.cells[column], row: values.number, column }));
  }
  return rows.map(({ number, cells }) => {
    const column = cells.findIndex((cell) => !isBlank(cell));
    return { key: cells[column], value: cells[column + 1], row: number, column: column + 1 };
  });
}

/** Reads the name, description, base power and price cap. A long description goes on over several rows. */
export function readSettings(sheet: Sheet, style: NumberStyle, warnings: Warnings): Record<string, unknown> {
  const settings: Record<string, unknown> = {};
  for (const { key, value, row, column } of entriesOf(sheet)) {
    if (isBlank(value)) continue;
    const match = matchHeader(SETTINGS_LAYOUT, key);
    if (!match) {
      const isHeader = typeof value === 'string' && /^value$/i.test(value.trim());
      if (!isHeader) warnings.add(`Not read in ${sheet.label}`, typeof key === 'string' ? quote(key) : `row ${row}`);
      continue;
    }
    const { name, title, unit, type } = match.field;
    try {
      if (match.otherUnit) throw new InputError(`is not in ${unit}. Convert it.`);
      if (name in settings && name !== 'description') throw new InputError('is given twice. Keep one.');
      if (type === 'number' && typeof value === 'string') noteStyle(style, value.trim());
      const read = readCell(match.field, value, style);
      if (read !== undefined) settings[name] = name in settings ? `${settings[name]}${read}` : read;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `In ${sheet.label}, row ${row}, column ${columnLetters(column)} (${quote(title)}): ${error.message}`,
      );
    }
  }
  return settings;
}
