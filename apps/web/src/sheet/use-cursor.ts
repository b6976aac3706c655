import { useEffectEvent, useLayoutEffect, useRef, type RefObject } from 'react';
import type { DataGridHandle } from 'react-data-grid';
import type { Element } from '../lib/elements.ts';
import type { SheetColumn } from './cells.ts';
import { useRange } from './use-range.ts';

interface Options {
  rows: readonly Element[];
  columns: readonly SheetColumn[];
  /** Changes when a colleague's version arrives. */
  version: string | undefined;
  onRow(row: Element): void;
}

const HEADER = -1;

/** The grid counts its active cell by row and column. This keeps it on its element when the rows change. */
export function useCursor(grid: RefObject<DataGridHandle | null>, { rows, columns, version, onRow }: Options) {
  const cursor = useRange(rows, columns);
  const last = useRef({ rowIdx: HEADER, idx: 0, version, length: rows.length });
  const following = useRef(false);

  function moveGrid(to: { rowIdx: number; idx: number }): void {
    following.current = true;
    grid.current?.setActivePosition(to, { shouldFocus: grid.current.element?.contains(document.activeElement) });
    following.current = false;
    Object.assign(last.current, to);
  }

  const follow = useEffectEvent(() => {
    const { rowIdx, idx, ...before } = last.current;
    Object.assign(last.current, { version, length: rows.length });
    if (rowIdx === HEADER) return;
    if (cursor.position) {
      if (cursor.position.rowIdx !== rowIdx || cursor.position.idx !== idx) moveGrid(cursor.position);
      return;
    }
    // After one's own removal or renaming, the cursor stays. After a colleague's, the next key must hit nothing.
    const stays = before.version === version && rowIdx < rows.length;
    if (!stays) moveGrid({ rowIdx: HEADER, idx });
    else if (before.length === rows.length) onRow(rows[rowIdx]);
    cursor.extendWhile(false);
    cursor.moveTo(stays ? rowIdx : HEADER, idx);
  });
  useLayoutEffect(() => follow(), [rows, columns, version]);

  return {
    ...cursor,
    onGridMove({
      row,
      rowIdx,
      column,
    }: {
      row: Element | undefined;
      rowIdx: number;
      column: { idx: number } | undefined;
    }) {
      if (following.current) return;
      Object.assign(last.current, { rowIdx, idx: column?.idx ?? 0 });
      cursor.moveTo(rowIdx, column?.idx ?? -1);
      if (row) onRow(row);
    },
  };
}
