import { useMemo, useRef, useState, type MouseEvent } from 'react';
import type { Range } from './cells.ts';

interface Cell {
  row: number;
  column: number;
}

/** The cell that an element of the grid lies in. The header is the first of the rows that the grid counts from 1. */
function cellAround(target: EventTarget): Cell | null {
  const cell = (target as HTMLElement).closest('[role=gridcell][aria-colindex]');
  return cell && { row: Number(cell.parentElement?.ariaRowIndex) - 2, column: Number(cell.ariaColIndex) - 1 };
}

/** The active cell, and the rectangle from it to where it was when Shift went down, or to where the mouse is dragged. */
export function useRange() {
  const [corners, setCorners] = useState<{ anchor: Cell; active: Cell } | null>(null);
  const extending = useRef(false);
  const dragging = useRef(false);
  const range = useMemo((): Range | null => {
    if (!corners) return null;
    const { anchor, active } = corners;
    return {
      top: Math.min(anchor.row, active.row),
      bottom: Math.max(anchor.row, active.row),
      left: Math.min(anchor.column, active.column),
      right: Math.max(anchor.column, active.column),
    };
  }, [corners]);
  const collapse = () => setCorners((before) => before && { ...before, anchor: before.active });
  return {
    range,
    active: corners?.active,
    extendWhile(shift: boolean) {
      extending.current = shift;
    },
    moveTo(cell: Cell | null) {
      const extend = extending.current;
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
      if (!anchor) return;
      setCorners((before) =>
        !before || (before.anchor.row === anchor.row && before.anchor.column === anchor.column)
          ? before
          : { ...before, anchor },
      );
    },
    collapse,
    selectAll(rows: number, columns: number) {
      setCorners({ anchor: { row: rows - 1, column: columns - 1 }, active: { row: 0, column: 0 } });
    },
  };
}
