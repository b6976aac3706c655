import { useMemo, useState } from 'react';
import type { SortColumn } from 'react-data-grid';
import type { Element } from '../lib/elements.ts';
import { arrange, keepPlaces, type RowView } from './row-order.ts';

/** The rows to show. With `isOwn` they are being edited, and keep their places. */
export function useRows(
  all: readonly Element[],
  filter: string,
  sort: SortColumn | undefined,
  isOwn: ((row: Element) => boolean) | undefined,
): readonly Element[] {
  const view = useMemo(
    (): RowView => ({ filter, sort: sort && { field: sort.columnKey, descending: sort.direction === 'DESC' } }),
    [filter, sort],
  );
  const [last, setLast] = useState(() => arrange(all, view));
  if (last.view === view && last.all === all) return last.shown;
  const next = last.view === view && isOwn ? keepPlaces(last, all, isOwn) : arrange(all, view);
  setLast(next);
  return next.shown;
}
