import { useMemo, useRef, useState } from 'react';
import type { Range } from './cells.ts';

interface Cell {
  row: number;
  column: number;
}

/** The active cell, and the rectangle from it to where it was when Shift went down. */
export function useRange() {
  const [corners, setCorners] = useState<{ anchor: Cell; active: Cell } | null>(null);
  const extending = useRef(false);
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
    selectAll(rows: number, columns: number) {
      setCorners({ anchor: { row: rows - 1, column: columns - 1 }, active: { row: 0, column: 0 } });
    },
  };
}
