import { isSameOrder } from './elements.ts';

/** The ids that `side` has and `shared` has not, grouped under the shared id that they follow. */
function insertions(side: string[], shared: Set<string>): Map<string | undefined, string[]> {
  let group: string[] = [];
  const groups = new Map<string | undefined, string[]>([[undefined, group]]);
  for (const id of side) {
    if (shared.has(id)) groups.set(id, (group = []));
    else group.push(id);
  }
  return groups;
}

/**
 * An order for every id on either side. A side that reordered the list has its way (ours, if both did), and insertions
 * stay behind the element that they followed. Two at one place go by id, so that merging commutes, unless `oursFirst`.
 */
export function mergeOrder(base: string[], ours: string[], theirs: string[], oursFirst = false): string[] {
  if (isSameOrder(base, theirs) && isSameOrder(base, ours)) return ours;
  const [inOurs, inTheirs] = [new Set(ours), new Set(theirs)];
  const kept = base.filter((id) => inOurs.has(id) && inTheirs.has(id));
  const shared = new Set(kept);
  const ourOrder = ours.filter((id) => shared.has(id));
  const skeleton = isSameOrder(kept, ourOrder) ? theirs.filter((id) => shared.has(id)) : ourOrder;
  const [ourGroups, theirGroups] = [insertions(ours, shared), insertions(theirs, shared)];
  const inBase = new Set(base);
  // Ids that one side removed say nothing about where the other's new ones belong.
  const firstNew = (group: string[]) => group.find((id) => !inBase.has(id)) ?? '';

  function after(anchor: string | undefined): string[] {
    const [first, second] = [ourGroups.get(anchor) ?? [], theirGroups.get(anchor) ?? []];
    return oursFirst || firstNew(first) <= firstNew(second) ? first.concat(second) : second.concat(first);
  }
  return [...new Set(after(undefined).concat(skeleton.flatMap((id) => [id, ...after(id)])))];
}
