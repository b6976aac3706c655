import 'react-data-grid/lib/styles.css';
import { useDebouncedCallback } from '@mantine/hooks';
import type { ListName } from '@stackelgrid/model';
import { useEffect, useMemo, useRef, useState } from 'react';
import {
  DataGrid,
  type CellKeyboardEvent,
  type CellKeyDownArgs,
  type DataGridHandle,
  type SortColumn,
} from 'react-data-grid';
import { elementKey, type Element } from '../lib/elements.ts';
import { useSelection } from '../lib/url-state.ts';
import {
  cellText,
  clipboardText,
  filterRows,
  sortRows,
  type CellEdit,
  type PasteTarget,
  type SheetColumn,
} from './cells.ts';
import { gridColumns, type CellState } from './grid-columns.tsx';
import styles from './sheet.module.css';
import { useRange } from './use-range.ts';

export interface SheetEditing {
  onEdit(edits: CellEdit[]): void;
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
const NO_STATE = () => ({});
const rowKey = (row: Element) => row.id;

/** One list as a spreadsheet. It shares the page's selection. */
export function Sheet({ list, columns: specs, rows: allRows, filter, pins, stateOf = NO_STATE, editing }: SheetProps) {
  const grid = useRef<DataGridHandle>(null);
  const [sort, setSort] = useState<readonly SortColumn[]>([]);
  const { range, active, ...cursor } = useRange();
  const { selected, select } = useSelection();
  // Browsers limit how often the address may change, and a held arrow key would pass that limit.
  const selectSoon = useDebouncedCallback(select, 60);

  const rows = useMemo(() => {
    const kept = filterRows(allRows, filter);
    return sort[0] ? sortRows(kept, sort[0].columnKey, sort[0].direction === 'DESC') : kept;
  }, [allRows, filter, sort]);

  const editable = editing !== undefined;
  const block = range && (range.top < range.bottom || range.left < range.right) ? range : null;
  const columns = useMemo(() => {
    const inBlock = new Set(block ? rows.slice(block.top, block.bottom + 1) : []);
    return gridColumns(specs, {
      editable,
      stateOf,
      inRange: (row, column) => !!block && inBlock.has(row) && column >= block.left && column <= block.right,
      threadsOn: ({ id }) => pins?.get(elementKey({ list, id })),
    });
  }, [specs, editable, stateOf, block, rows, pins, list]);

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

  const rangeRows = () => (range ? rows.slice(range.top, range.bottom + 1) : []);
  const rangeSpecs = () => (range ? specs.slice(range.left, range.right + 1) : []);

  function handleKey(args: CellKeyDownArgs<Element>, event: CellKeyboardEvent): void {
    cursor.extendWhile(event.shiftKey && event.key !== 'Tab' && args.mode === 'ACTIVE');
    if (args.mode === 'EDIT') {
      if (event.key !== 'Enter') return;
      event.preventGridDefault();
      args.onClose(true);
      grid.current?.setActivePosition({ rowIdx: args.rowIdx + 1, idx: args.column.idx }, { shouldFocus: true });
    } else if (event.key === 'Tab' && args.column?.idx === (event.shiftKey ? 0 : specs.length - 1)) {
      // At the end of a row Tab leaves the table, or the keyboard would have to cross every cell to get out.
      event.preventGridDefault();
    } else if (event.key === 'a' && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      cursor.selectAll(rows.length, specs.length);
    } else if (editing && (event.key === 'Delete' || event.key === 'Backspace')) {
      event.preventGridDefault();
      const fields = rangeSpecs().filter(({ name }) => name !== 'id');
      editing.onEdit(rangeRows().flatMap(({ id }) => fields.map(({ name }) => ({ id, field: name, text: '' }))));
    }
  }

  function copy(event: React.ClipboardEvent): void {
    if (event.target instanceof HTMLInputElement) return;
    const cells = rangeRows().map((row) => rangeSpecs().map(({ name }) => row[name]));
    const whole = block && cells.length === rows.length && cells[0].length === specs.length;
    const header = specs.map(({ title, unit }) => (unit ? `${title} (${unit})` : title));
    event.clipboardData.setData('text/plain', clipboardText(whole ? [header, ...cells] : cells));
    event.preventDefault();
  }

  function paste(event: React.ClipboardEvent): void {
    if (!editing || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    editing.onPaste(event.clipboardData.getData('text/plain'), {
      ids: range ? rows.slice(range.top).map(rowKey) : [],
      fields: specs.slice(range?.left).map(({ name }) => name),
      height: rangeRows().length,
      width: rangeSpecs().length,
    });
  }

  const activeRow = active && rows.at(active.row);
  const problem = activeRow && stateOf(activeRow, specs[active.column].name).problem;
  return (
    <div className={styles.frame} onCopy={copy} onPaste={paste}>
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
        onCellMouseDown={(_, event) => cursor.extendWhile(event.shiftKey)}
        onCellClick={({ row }) => selectSoon({ list, id: row.id })}
        onCellKeyDown={handleKey}
        // Handled above; giving a handler here stops Ctrl+V from opening the editor.
        onCellPaste={({ row }) => row}
        onActivePositionChange={({ row, rowIdx, column }) => {
          cursor.moveTo(row && column ? { row: rowIdx, column: column.idx } : null);
          if (row) selectSoon({ list, id: row.id });
        }}
        onFill={
          editing && (({ columnKey, sourceRow, targetRow }) => ({ ...targetRow, [columnKey]: sourceRow[columnKey] }))
        }
        onRowsChange={(next, { indexes, column: { key: field } }) =>
          editing?.onEdit(indexes.map((index) => ({ id: rows[index].id, field, text: cellText(next[index][field]) })))
        }
        renderers={{
          noRowsFallback: (
            <div className={styles.nothing} role="row">
              <span role="gridcell">{filter ? 'No row matches the filter.' : `No ${list} yet.`}</span>
            </div>
          ),
        }}
      />
      {problem && (
        <div className={styles.status} role="alert">
          {problem}
        </div>
      )}
    </div>
  );
}
