/** The pattern of a symmetric matrix: node `i`'s neighbours lie from `starts[i]` up to `starts[i + 1]`, without itself. */
export interface Graph {
  starts: Int32Array;
  neighbours: Int32Array;
  /** Where the nodes come in a chain of stages, such as periods: the node after each stage's last. */
  stageEnds?: readonly number[];
}

/** Called often during long work. It ends that work by throwing. */
export type Poll = () => void;

/** A list of indices that grows at its end. */
export class IndexPool {
  items: Int32Array;
  length = 0;

  constructor(room: number) {
    this.items = new Int32Array(room);
  }

  /** Makes room for `count` more. It may replace `items`. */
  reserve(count: number): Int32Array {
    if (this.length + count <= this.items.length) return this.items;
    const items = new Int32Array(Math.ceil(1.5 * (this.length + count)));
    items.set(this.items);
    return (this.items = items);
  }
}

/** The graph in which the members of each group are all neighbours: group `g` is `members[starts[g]]` and on. */
export function graphOfGroups(size: number, starts: Int32Array, members: Int32Array, poll?: Poll): Graph {
  const groupCount = starts.length - 1;
  const firstGroup = new Int32Array(size + 2);
  const groups = new Int32Array(starts[groupCount]);
  for (let at = 0; at < groups.length; at++) firstGroup[members[at] + 2]++;
  for (let node = 2; node < firstGroup.length; node++) firstGroup[node] += firstGroup[node - 1];
  for (let group = 0; group < groupCount; group++) {
    for (let at = starts[group]; at < starts[group + 1]; at++) groups[firstGroup[members[at] + 1]++] = group;
  }
  const nodeStarts = new Int32Array(size + 1);
  const pool = new IndexPool(groups.length);
  const seenFrom = new Int32Array(size).fill(-1);
  for (let node = 0; node < size; node++) {
    seenFrom[node] = node;
    for (let k = firstGroup[node]; k < firstGroup[node + 1]; k++) {
      const first = starts[groups[k]];
      const end = starts[groups[k] + 1];
      const items = pool.reserve(end - first);
      for (let at = first; at < end; at++) {
        if (seenFrom[members[at]] === node) continue;
        seenFrom[members[at]] = node;
        items[pool.length++] = members[at];
      }
    }
    nodeStarts[node + 1] = pool.length;
    if ((node & 4095) === 0) poll?.();
  }
  return { starts: nodeStarts, neighbours: pool.items.subarray(0, pool.length) };
}
