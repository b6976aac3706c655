// A scenario's versions are laid in lanes, each a chain of ancestors. A version is at one `step` of one `lane`, and its
// `reach` counts, for each lane, the versions that it descends from, itself included. So ancestry, merge bases and a
// branch's history need no walk through the graph, however long it grows.

export interface Place {
  lane: number;
  /** From 1. */
  step: number;
}

interface Ancestry extends Place {
  reach: number[];
}

export function descendsFrom(reach: readonly number[], { lane, step }: Place): boolean {
  return (reach[lane] ?? 0) >= step;
}

export function jointReach(reaches: readonly number[][]): number[] {
  const length = Math.max(0, ...reaches.map((reach) => reach.length));
  return Array.from({ length }, (_, lane) => Math.max(...reaches.map((reach) => reach[lane] ?? 0)));
}

/** The new version goes on a lane whose end it descends from, or else begins one. */
export function placeAfter(parents: readonly Ancestry[], laneLengths: readonly number[]): Ancestry {
  const inherited = jointReach(parents.map(({ reach }) => reach));
  const reach = laneLengths.map((_, lane) => inherited[lane] ?? 0);
  const open = reach.findIndex((count, lane) => count === laneLengths[lane]);
  const lane = open === -1 ? laneLengths.length : open;
  reach[lane] = (reach[lane] ?? 0) + 1;
  return { lane, step: reach[lane], reach };
}

/** The last common ancestor in each lane. The merge bases are those of them that no other descends from. */
export function commonPlaces(first: readonly number[], second: readonly number[]): Place[] {
  return first
    .map((count, lane) => ({ lane, step: Math.min(count, second[lane] ?? 0) }))
    .filter(({ step }) => step > 0);
}

export function total(counts: readonly number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}
