import {
  blockStyle,
  FIELDS,
  InputError,
  matchField,
  quote,
  someOf,
  splitClipboard,
  type DecimalMark,
  type ListName,
  type Scenario,
} from '@stackelgrid/model';
import { elementsOf, type Element } from '../lib/elements.ts';
import { count } from '../lib/format.ts';
import { unguarded, type CellEdit, type PasteTarget } from '../sheet/cells.ts';
import { setCells } from './edits.ts';
import { withList } from './references.ts';

export interface Clipboard {
  text: string;
  target: PasteTarget;
  /** Known if it was copied from one of these tables, or once the user has been asked. */
  mark?: DecimalMark;
}

/** Where each pasted cell goes. */
interface Landing {
  edits: CellEdit[];
  /** Rows went by their ids, not by their places. */
  byId?: string[];
  /** Headers that name no field. */
  unread?: string[];
}

const isFilled = (cell: string) => cell.trim() !== '';

function landById(rows: string[][], fields: (string | undefined)[]): Landing {
  const filled = rows.filter((cells) => cells.some(isFilled));
  const ids = filled.map((cells) => cells.at(fields.indexOf('id'))?.trim() ?? '');
  const seen = new Set<string>();
  for (const [row, id] of ids.entries()) {
    if (id === '') throw new InputError(`Row ${row + 1} of those pasted has no id. Give it one, or leave it out.`);
    if (seen.has(id)) throw new InputError(`${quote(id)} is in two of the pasted rows. Give each row its own id.`);
    seen.add(id);
  }
  const edits = filled.flatMap((cells, row) =>
    fields.flatMap((field, column) =>
      field && field !== 'id' ? { id: ids[row], field, text: cells.at(column) ?? '' } : [],
    ),
  );
  return { edits, byId: ids };
}

const MOST_TITLE_ROWS = 10;

/** The row that names the id column, or −1. Below a title it must name another too, as "Bus" may be a mere name. */
function headerRow(list: ListName, rows: string[][], ids: ReadonlySet<string>): number {
  return rows.slice(0, MOST_TITLE_ROWS + 1).findIndex((cells, row) => {
    const named = cells.flatMap((cell) => matchField(list, cell)?.name ?? []);
    return named.includes('id') && !ids.has(cells[0]) && (named.length > 1 || (row === 0 && rows.length > 1));
  });
}

function landUnderHeader(list: ListName, [header, ...body]: string[][]): Landing {
  const columns = header.map((cell) => matchField(list, cell));
  const fields = columns.map((field) => field?.name);
  const holdsUnits = (cells: string[]) =>
    cells.every((cell, column) => !isFilled(cell) || cell.replace(/[()[\]]/g, '').trim() === columns[column]?.unit);
  const rows = body.filter((cells) => !holdsUnits(cells));
  const twice = header.find((_, column) => fields[column] && fields.indexOf(fields[column]) < column);
  if (twice) throw new InputError(`The column ${quote(twice)} repeats an earlier one. Leave one of them out.`);
  if (rows.some((cells) => cells.slice(header.length).some(isFilled)))
    throw new InputError('A pasted row has more cells than the header. Name every column.');
  return { ...landById(rows, fields), unread: header.filter((cell, column) => !fields[column] && isFilled(cell)) };
}

function land(scenario: Scenario, list: ListName, rows: string[][], target: PasteTarget): Landing {
  const ids = new Set(elementsOf(scenario, list).map(({ id }) => id));
  const header = headerRow(list, rows, ids);
  if (header >= 0) return landUnderHeader(list, rows.slice(header));
  if (target.ids.length === 0)
    throw new InputError('Select the cell to paste at, or copy the rows with a header row that has an Id column.');
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), 0);
  const areRows = target.fields[0] === 'id' && width > 1;
  // A workbook also has the columns that the table leaves out.
  const isWorkbooks = areRows && !target.isOwn && width !== target.fields.length;
  const fields = isWorkbooks ? FIELDS[list].map(({ name }) => name) : target.fields;
  if (rows.some((cells) => cells.slice(fields.length).some(isFilled)))
    throw new InputError(`The ${width} columns pasted would run past the last one. Paste further left, or copy fewer.`);
  if (areRows && rows.every(([id]) => ids.has(id.trim()))) return landById(rows, fields.slice(0, width));
  const isSingle = rows.length === 1 && width === 1;
  const block = isSingle ? Array<string[]>(target.height).fill(Array<string>(target.width).fill(rows[0][0])) : rows;
  if (block.length > target.ids.length) {
    throw new InputError(
      `The ${count(block.length, 'row')} pasted would run past the end of the table. To add rows, copy them with a header row that has an Id column.`,
    );
  }
  const edits = block.flatMap((cells, row) =>
    cells.slice(0, fields.length).map((text, column) => ({ id: target.ids[row], field: fields[column], text })),
  );
  return { edits };
}

function withNew(scenario: Scenario, list: ListName, ids: readonly string[]): [Scenario, string[]] {
  const known = new Set(elementsOf(scenario, list).map(({ id }) => id));
  const added = [...new Set(ids)].filter((id) => id !== '' && !known.has(id));
  if (added.length > 0 && list === 'periods' && scenario.profiles?.length)
    throw new InputError(
      'New periods need values in every profile. Add them in the scenario’s workbook, or one by one.',
    );
  const elements = [...elementsOf(scenario, list), ...added.map((id): Element => ({ id }))];
  return [withList(scenario, list, elements), added];
}

/**
 * Rows under a header are matched by id, and so are whole rows of the table. Any other block lands at the selection,
 * and a single value fills it. Throws an `AmbiguousNumberError` where the decimal mark must be asked for.
 */
export function paste(before: Scenario, list: ListName, { text, target, mark }: Clipboard) {
  const rows = splitClipboard(text).map((cells) => cells.map(unguarded));
  const { edits, byId, unread = [] } = land(before, list, rows, target);
  const numbers = new Map(FIELDS[list].flatMap((field) => (field.type === 'number' ? [[field.name, field]] : [])));
  const cells = edits.flatMap(({ field, text }) =>
    numbers.has(field) ? { text, unit: numbers.get(field)?.unit } : [],
  );
  const style = blockStyle(cells, { mark, pasted: true });
  const owners = byId ? edits.flatMap(({ field, text }) => (field === 'firm' ? text.trim() : [])) : [];
  const [withFirms, newFirms] = withNew(before, 'firms', owners);
  const [withRows, added] = withNew(withFirms, list, byId ?? []);
  const notes = [
    byId && `Matched by id: ${count(byId.length - added.length, 'row')} updated, ${added.length} added.`,
    newFirms.length > 0 && `New firms were added: ${someOf(newFirms.map(quote))}.`,
    unread.length > 0 && `Not read, as no column has that name and unit: ${someOf(unread.map(quote))}.`,
    !mark &&
      style.groupingPoint &&
      cells.some((cell) => cell.text.includes('.')) &&
      'The comma was read as the decimal mark.',
  ];
  return { scenario: setCells(withRows, list, edits, style), note: notes.filter(Boolean).join('\n') };
}
