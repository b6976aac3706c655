import type { Element } from '../lib/elements.ts';
import { cellText, naturalOrder } from '../lib/format.ts';

export interface RowView {
  filter: string;
  sort?: { field: string; descending: boolean };
}

/** A list's rows, and those that the table shows, in its order. */
export interface Arranged {
  view: RowView;
  all: readonly Element[];
  shown: readonly Element[];
}

/** Keeps the rows that hold every word of the filter. */
function filterRows(rows: readonly Element[], filter: string): readonly Element[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return rows;
  return rows.filter((row) => {
    const text = Object.values(row).map(cellText).join('\t').toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

/** Empty cells come last in either direction. */
function sortRows(rows: readonly Element[], field: string, descending: boolean): Element[] {
  return rows.toSorted(({ [field]: a }, { [field]: b }) => {
    if (a == null || b == null) return Number(a == null) - Number(b == null);
    const order = typeof a === 'number' && typeof b === 'number' ? a - b : naturalOrder(cellText(a), cellText(b));
    return descending ? -order : order;
  });
}

export function arrange(all: readonly Element[], view: RowView): Arranged {
  const kept = filterRows(all, view.filter);
  return { view, all, shown: view.sort ? sortRows(kept, view.sort.field, view.sort.descending) : kept };
}

/**
 * As in a spreadsheet, a row keeps its place when it is edited, until the next sort or filter. A renamed row keeps it
 * too. A new one comes last, and if `isOwn`, whatever the filter.
 */
export function keepPlaces(before: Arranged, all: readonly Element[], isOwn: (row: Element) => boolean): Arranged {
  const { view } = before;
  if (!view.sort && !view.filter) return { view, all, shown: all };
  const known = new Set(before.all.map(({ id }) => id));
  const present = new Set(all.map(({ id }) => id));
  const places = new Map(before.shown.map(({ id }, place) => [id, place]));
  const matching = new Set(
    filterRows(
      all.filter(({ id }) => !known.has(id)),
      view.filter,
    ),
  );
  const placed = all.flatMap((row, index) => {
    const former = all.length === before.all.length ? before.all[index].id : row.id;
    const place = places.get(known.has(row.id) || present.has(former) ? row.id : former);
    const isShown = place !== undefined || (!known.has(row.id) && (matching.has(row) || isOwn(row)));
    return isShown ? { row, place: place ?? places.size } : [];
  });
  if (view.sort) placed.sort((a, b) => a.place - b.place);
  return { view, all, shown: placed.map(({ row }) => row) };
}
