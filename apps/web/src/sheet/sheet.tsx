import 'react-data-grid/lib/styles.css';
import { useDebouncedCallback } from '@mantine/hooks';
import type { ListName } from '@stackelgrid/model';
import { useEffect, useMemo, useRef, useState, type ClipboardEvent } from 'react';
import {
  DataGrid,
  type CellKeyboardEvent,
  type CellKeyDownArgs,
  type DataGridHandle,
  type SortColumn,
} from 'react-data-grid';
import { elementKey, type Element } from '../lib/elements.ts';
import { useSelection } from '../lib/url-state.ts';
import { isSaveKey } from '../ui/keys.ts';
import { BlockSummary } from './block-summary.tsx';
import { Block } from './block.ts';
import { typedOver, withTyped } from './cell-editor.tsx';
import { OWN_CLIPBOARD, typedIn, type CellEdit, type PasteTarget, type SheetColumn } from './cells.ts';
import { columnWidths, gridColumns, type CellState } from './grid-columns.tsx';
import styles from './sheet.module.css';
import { useCursor } from './use-cursor.ts';
import { useRows } from './use-rows.ts';

export interface SheetEditing {
  /** The version that the rows are from. */
  version: string;
  /** Keeps the rows on that version while a cell is open. */
  hold(): (() => void) | undefined;
  onEdit(edits: CellEdit[]): void;
  onRemove(ids: string[]): void;
  onPaste(text: string, target: PasteTarget): void;
}

export interface SheetProps {
  list: ListName;
  columns: readonly SheetColumn[];
  rows: readonly Element[];
  filter: string;
  pins?: ReadonlyMap<string, number>;
  stateOf?(row: Element, field: string): CellState;
  /** Without it, the table can be read and copied only. */
  editing?: SheetEditing;
}

const ROW_HEIGHT = 28;
const HEADER_HEIGHT = 40;
const NO_STATE = (): CellState => ({});
/** The keys that end the editing of a cell, and how many rows down each then goes. */
const STEPS: Record<string, number | undefined> = { Enter: 1, ArrowDown: 1, ArrowUp: -1 };
const isForEditor = (event: ClipboardEvent) => event.target instanceof HTMLInputElement && !event.isDefaultPrevented();
const rowKey = (row: Element) => row.id;

/** One list as a spreadsheet. It shares the page's selection. */
export function Sheet({ list, columns: specs, rows: allRows, filter, pins, stateOf = NO_STATE, editing }: SheetProps) {
  const grid = useRef<DataGridHandle>(null);
  const [sort, setSort] = useState<readonly SortColumn[]>([]);
  const { selected, select } = useSelection();
  // Browsers limit how often the address may change, and a held arrow key would pass that limit.
  const selectSoon = useDebouncedCallback(select, 60);

  const rows = useRows(allRows, filter, sort.at(0), editing && ((row) => !!stateOf(row, 'id').changed));
  const { range, position, ...cursor } = useCursor(grid, {
    rows,
    columns: specs,
    version: editing?.version,
    onRow: ({ id }) => selectSoon({ list, id }),
  });

  const hold = editing?.hold;
  const block = useMemo(() => new Block(rows, specs, range), [rows, specs, range]);
  const shaded = block.size > 1 ? block : null;
  const widths = useMemo(() => columnWidths(specs, allRows), [specs, allRows]);
  const columns = useMemo(() => {
    const inBlock = new Set(shaded?.rows);
    return gridColumns(specs, {
      hold,
      widths,
      stateOf,
      inRange: (row, column) => inBlock.has(row) && !!shaded?.columns.includes(specs[column]),
      threadsOn: ({ id }) => pins?.get(elementKey({ list, id })),
    });
  }, [specs, hold, widths, stateOf, shaded, pins, list]);

  const selectedId = selected?.list === list ? selected.id : undefined;
  const selectedRow = rows.findIndex(({ id }) => id === selectedId);
  useEffect(() => {
    const element = grid.current?.element;
    if (!element || selectedRow < 0 || element.contains(document.activeElement)) return;
    // Set by hand, as scrolling the cell into view would move the whole page too.
    const top = selectedRow * ROW_HEIGHT;
    const room = element.clientHeight - HEADER_HEIGHT - ROW_HEIGHT;
    if (top < element.scrollTop || top > element.scrollTop + room) element.scrollTop = top - room / 2;
  }, [selectedRow]);

  function removeRows(): void {
    editing?.onRemove(block.ids);
    cursor.collapse();
  }

  function handleKey(args: CellKeyDownArgs<Element>, event: CellKeyboardEvent): void {
    cursor.extendWhile(event.shiftKey && event.key !== 'Tab' && args.mode === 'ACTIVE');
    if (isSaveKey(event)) {
      event.preventGridDefault();
      if (args.mode === 'EDIT') args.onClose(true);
    } else if (args.mode === 'EDIT') {
      const { idx } = args.column;
      const step = STEPS[event.key];
      // Where there are choices, the arrows go through those.
      if (!step || (event.key !== 'Enter' && specs[idx].choices)) return;
      event.preventGridDefault();
      event.preventDefault();
      args.onClose(true);
      const rowIdx = Math.max(0, args.rowIdx + (event.shiftKey ? -1 : step));
      grid.current?.setActivePosition({ rowIdx, idx }, { shouldFocus: true });
    } else if (event.key === 'Tab' && args.column?.idx === (event.shiftKey ? 0 : specs.length - 1)) {
      // At the end of a row Tab leaves the table, or the keyboard would have to cross every cell to get out.
      event.preventGridDefault();
    } else if (event.key === 'a' && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      cursor.selectAll();
    } else if (editing && (event.key === 'Delete' || event.key === 'Backspace')) {
      event.preventGridDefault();
      if (block.holdsIds && event.key === 'Delete') removeRows();
      else editing.onEdit(block.clearingEdits());
    }
  }

  function copy(event: ClipboardEvent): void {
    if (isForEditor(event)) return;
    block.copyTo(event);
    if (event.type === 'cut') editing?.onEdit(block.clearingEdits());
  }

  function paste(event: ClipboardEvent): void {
    if (!editing || isForEditor(event)) return;
    event.preventDefault();
    const { clipboardData: data } = event;
    // An image or a file has no text, and must not empty the cells.
    if (!data.types.includes('text/plain')) return;
    editing.onPaste(data.getData('text/plain'), { ...block.pasteTarget(), isOwn: data.types.includes(OWN_CLIPBOARD) });
  }

  function enter(edited: Element[], spec: SheetColumn): void {
    const edits = edited.flatMap((row) => {
      const text = typedOver(row);
      return text === undefined ? [] : { id: row.id, field: spec.name, text, seen: typedIn(spec, row) };
    });
    if (edits.length > 0) editing?.onEdit(edits);
  }

  const nothing = filter
    ? 'No row matches the filter.'
    : `No ${list} yet.${editing ? ' Choose Add to type one in, or to paste many from a spreadsheet.' : ''}`;
  const problem = position && stateOf(rows[position.rowIdx], specs[position.idx].name).problem;
  return (
    <div className={styles.frame} onCopy={copy} onCut={copy} onPaste={paste} onMouseOver={cursor.dragOver}>
      <DataGrid
        ref={grid}
        className={styles.grid}
        aria-label={`Table of ${list}`}
        columns={columns}
        rows={rows}
        rowKeyGetter={rowKey}
        rowHeight={ROW_HEIGHT}
        headerRowHeight={HEADER_HEIGHT}
        rowClass={({ id }) => (id === selectedId ? styles.selected : undefined)}
        sortColumns={sort}
        onSortColumnsChange={(next) => setSort(next.slice(-1))}
        onCellMouseDown={(_, event) => cursor.press(event)}
        onCellClick={({ row }) => selectSoon({ list, id: row.id })}
        onCellKeyDown={handleKey}
        // Handled above; giving a handler here stops Ctrl+V from opening the editor.
        onCellPaste={({ row }) => row}
        onActivePositionChange={cursor.onGridMove}
        onFill={
          editing &&
          position &&
          (({ sourceRow, targetRow }) => withTyped(targetRow, typedIn(specs[position.idx], sourceRow)))
        }
        onRowsChange={(next, { indexes, column }) =>
          enter(
            indexes.map((index) => next[index]),
            specs[column.idx],
          )
        }
        renderers={{
          noRowsFallback: (
            <div className={styles.nothing} role="row">
              <span role="gridcell">{nothing}</span>
            </div>
          ),
        }}
      />
      {shaded && <BlockSummary list={list} block={shaded} onRemove={editing && removeRows} />}
      {problem && (
        <div className={styles.status} role="alert">
          {problem}
        </div>
      )}
    </div>
  );
}
