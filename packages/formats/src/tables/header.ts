import { layoutOf, LIST_TABLE, LISTS, matchHeader, type Layout, type ListName } from '@stackelgrid/model';
import { HEADER_ROWS, type Sheet, type SheetRow } from './sheet.ts';

/** A header shows itself within this many columns, so a wide table of profiles need not be searched whole. */
const SEARCHED_COLUMNS = 200;

/** The first of the top rows that names the most fields, and how many. Rows above it are titles. */
export function findHeader(rows: readonly SheetRow[], layout: Layout): { index: number; named: number } {
  let best = { index: 0, named: 0 };
  rows.slice(0, HEADER_ROWS).forEach(({ cells }, index) => {
    const named = new Set(cells.slice(0, SEARCHED_COLUMNS).flatMap((cell) => matchHeader(layout, cell)?.field ?? []))
      .size;
    if (named > best.named) best = { index, named };
  });
  return best;
}

/** The lists whose fields the sheet's header names best: one, unless the header leaves it open. */
export function likelyLists({ rows }: Sheet): ListName[] {
  // The headings of profiles are their own names, and one column of times may head any table.
  const lists = LISTS.filter((list) => list !== 'profiles');
  const counts = lists.map((list) => findHeader(rows, layoutOf(list)).named);
  const best = lists.filter((list, index) => counts[index] === Math.max(LIST_TABLE[list].optional ? 2 : 1, ...counts));
  // Few scenarios have the optional lists, so a header that fits a usual list as well is meant for that.
  const usual = best.filter((list) => !LIST_TABLE[list].optional);
  return usual.length > 0 ? usual : best;
}
