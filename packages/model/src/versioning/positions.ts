import type { FieldDiff } from './diff.ts';
import { axisOf, placesOf } from './series.ts';

/** The longest run of `numbers`, not all adjacent, that rises. */
function longestRise(numbers: readonly number[]): Set<number> {
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const number of numbers) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle] < number) low = middle + 1;
      else high = middle;
    }
    ends[low] = number;
    if (!previous.has(number)) previous.set(number, ends[low - 1]);
  }
  const rise = new Set<number>();
  for (let number = ends.at(-1); number !== undefined; number = previous.get(number)) rise.add(number);
  return rise;
}

/**
 * The order of periods is their meaning, so a diff shows it as a field `position`, counted from 1: for the fewest
 * periods whose moves explain the new order, and for a new one that is not at the end.
 */
export function positionDiffs(
  before: readonly { id: string }[] = [],
  after: readonly { id: string }[] = [],
): Map<string, FieldDiff> {
  const places = placesOf(axisOf(before));
  const steady = longestRise(after.flatMap(({ id }) => places.get(id) ?? []));
  const lastKept = after.findLastIndex(({ id }) => places.has(id));
  const diffs = new Map<string, FieldDiff>();
  after.forEach(({ id }, index) => {
    const place = places.get(id);
    if (place === undefined ? index > lastKept : steady.has(place)) return;
    diffs.set(id, { field: 'position', before: place === undefined ? undefined : place + 1, after: index + 1 });
  });
  return diffs;
}
