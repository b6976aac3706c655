import { useMemo, useRef, useState, type MouseEvent } from 'react';
import type { Element } from '../lib/elements.ts';
import type { Range, SheetColumn } from './cells.ts';

/** By name and not by number, so that it stays on its element when other rows come and go. */
export interface Cell {
  id: string;
  field: string;
}

const isSame = (a: Cell, b: Cell) => a.id === b.id && a.field === b.field;

/** The active cell, and the rectangle from it to where it was when Shift went down, or to where the mouse is dragged. */
export function useRange(rows: readonly Element[], columns: readonly SheetColumn[]) {
  const [corners, setCorners] = useState<{ anchor: Cell; active: Cell } | null>(null);
  const extending = useRef(false);
  const dragging = useRef(false);
  const { position, range } = useMemo(() => {
    const [active, anchor = active] = [corners?.active, corners?.anchor].map((cell) => {
      const rowIdx = cell ? rows.findIndex(({ id }) => id === cell.id) : -1;
      const idx = columns.findIndex(({ name }) => name === cell?.field);
      return rowIdx < 0 || idx < 0 ? undefined : { rowIdx, idx };
    });
    if (!active || !anchor) return { position: undefined, range: null };
    const [top, bottom] = [active.rowIdx, anchor.rowIdx].sort((a, b) => a - b);
    const [left, right] = [active.idx, anchor.idx].sort((a, b) => a - b);
    return { position: active, range: { top, bottom, left, right } satisfies Range };
  }, [corners, rows, columns]);

  function cellAt(rowIdx: number, idx: number): Cell | null {
    return rows[rowIdx] && columns[idx] ? { id: rows[rowIdx].id, field: columns[idx].name } : null;
  }
  /** The header is the first of the rows that the grid counts from 1. */
  function cellAround(target: EventTarget): Cell | null {
    const cell = (target as HTMLElement).closest('[role=gridcell][aria-colindex]');
    return cell && cellAt(Number(cell.parentElement?.ariaRowIndex) - 2, Number(cell.ariaColIndex) - 1);
  }
  const collapse = () => setCorners((before) => before && { ...before, anchor: before.active });
  return {
    range,
    /** Where the active cell is now; `undefined` if it is gone. */
    position,
    collapse,
    extendWhile(shift: boolean) {
      extending.current = shift;
    },
    moveTo(rowIdx: number, idx: number) {
      const [cell, extend] = [cellAt(rowIdx, idx), extending.current];
      setCorners((before) => cell && { anchor: extend && before ? before.anchor : cell, active: cell });
    },
    press({ shiftKey }: MouseEvent) {
      extending.current = shiftKey;
      dragging.current = !shiftKey;
      if (!shiftKey) collapse();
      addEventListener('mouseup', () => (dragging.current = false), { once: true });
    },
    dragOver({ target }: MouseEvent) {
      const anchor = dragging.current && cellAround(target);
      if (anchor) setCorners((before) => (!before || isSame(before.anchor, anchor) ? before : { ...before, anchor }));
    },
    selectAll() {
      const [active, anchor] = [cellAt(0, 0), cellAt(rows.length - 1, columns.length - 1)];
      setCorners(active && anchor && { active, anchor });
    },
  };
}
