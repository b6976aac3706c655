import { updateTable } from '@stackelgrid/formats/tables';
import {
  InputError,
  matchField,
  splitClipboard,
  type ListName,
  type Scenario,
  type TableUpdate,
} from '@stackelgrid/model';
import { count } from '../lib/format.ts';
import { unguarded, type PasteTarget } from '../sheet/cells.ts';
import { setCells } from './edits.ts';

interface Pasted {
  scenario: Scenario;
  /** What to tell the user, where the table alone would not show it. */
  note?: string;
}

function describeUpdate({ added, changed, warnings }: TableUpdate): string {
  return [`Matched by id: ${count(changed, 'row')} changed, ${added} added.`, ...warnings].join('\n');
}

/** Rows under a header are matched by id. Any other block lands at the selection, and a single value fills it. */
export function paste(scenario: Scenario, list: ListName, text: string, target: PasteTarget): Pasted {
  const rows = splitClipboard(text);
  if (rows.length > 1 && rows[0].some((cell) => matchField(list, cell)?.name === 'id')) {
    const update = updateTable(scenario, { text, list });
    return { scenario: update.scenario, note: describeUpdate(update) };
  }
  const single = rows.length <= 1 && (rows[0]?.length ?? 1) === 1;
  const block = single
    ? Array.from({ length: target.height }, () => Array<string>(target.width).fill(rows[0]?.[0] ?? ''))
    : rows;
  if (block.length > target.ids.length || block.some((cells) => cells.length > target.fields.length)) {
    throw new InputError(
      `The ${count(block.length, 'row')} pasted would run past the end of the table. To add rows, copy them with a header row that has an Id column.`,
    );
  }
  const edits = block.flatMap((cells, row) =>
    cells.map((cell, column) => ({ id: target.ids[row], field: target.fields[column], text: unguarded(cell) })),
  );
  return { scenario: setCells(scenario, list, edits) };
}
