/** Union-find that also keeps each member's offset from its root, such as an angle across phase shifters. */
export class Components {
  private readonly parent: Int32Array;
  private readonly toParent: Float64Array;
  private readonly members: Int32Array;
  private hasOffsets = false;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let member = 0; member < size; member++) this.parent[member] = member;
    this.toParent = new Float64Array(size);
    this.members = new Int32Array(size).fill(1);
  }

  /** Numbers the islands, and takes as each one's reference its best-connected node among the first `eligible`. */
  static islands(size: number, edges: readonly { from: number; to: number }[], eligible: number) {
    const components = new Components(size);
    const degree = new Int32Array(size);
    for (let edge = 0; edge < edges.length; edge++) {
      const { from, to } = edges[edge];
      components.join(from, to, 0);
      degree[from]++;
      degree[to]++;
    }
    const islandOfRoot = new Int32Array(size).fill(-1);
    const references: number[] = [];
    const islandOf = islandOfRoot.map((_, node) => {
      const root = components.root(node);
      if (islandOfRoot[root] < 0) islandOfRoot[root] = references.push(node) - 1;
      const island = islandOfRoot[root];
      if (node < eligible && degree[node] > degree[references[island]]) references[island] = node;
      return island;
    });
    return { islandOf, references };
  }

  offset(member: number): number {
    let sum = 0;
    for (; this.parent[member] !== member; member = this.parent[member]) sum += this.toParent[member];
    return sum;
  }

  /** Joins two members such that `offset(first) − offset(second) = difference`. False if they were joined before. */
  join(first: number, second: number, difference: number): boolean {
    const firstRoot = this.root(first);
    const secondRoot = this.root(second);
    if (firstRoot === secondRoot) return false;
    if (this.members[firstRoot] > this.members[secondRoot]) return this.join(second, first, -difference);
    this.hasOffsets ||= difference !== 0;
    if (this.hasOffsets) this.toParent[firstRoot] = difference - this.offset(first) + this.offset(second);
    this.parent[firstRoot] = secondRoot;
    this.members[secondRoot] += this.members[firstRoot];
    return true;
  }

  private root(member: number): number {
    while (this.parent[member] !== member) member = this.parent[member];
    return member;
  }
}
