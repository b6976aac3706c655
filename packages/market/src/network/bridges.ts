import type { Grid } from './grid.ts';

/** By branch: 1 where it is the only way between its ends. This is Tarjan's depth-first search, without recursion. */
export function bridgesOf({ nodeCount, branchCount, from, to }: Grid): Uint8Array {
  const unexplored = Array.from({ length: nodeCount }, (): number[] => []);
  for (let branch = 0; branch < branchCount; branch++) {
    unexplored[from[branch]].push(branch);
    unexplored[to[branch]].push(branch);
  }
  const bridges = new Uint8Array(branchCount);
  const depth = new Int32Array(nodeCount).fill(-1);
  /** The least depth that a node's subtree reaches by another way than the one it came. */
  const reach = new Int32Array(nodeCount);
  const cameBy = new Int32Array(nodeCount).fill(-1);
  for (let root = 0; root < nodeCount; root++) {
    if (depth[root] >= 0) continue;
    depth[root] = 0;
    for (let node = root; ;) {
      const branch = unexplored[node].pop();
      if (branch === undefined) {
        if (node === root) break;
        const parent = from[cameBy[node]] + to[cameBy[node]] - node;
        if (reach[node] === depth[node]) bridges[cameBy[node]] = 1;
        reach[parent] = Math.min(reach[parent], reach[node]);
        node = parent;
      } else if (branch !== cameBy[node]) {
        const other = from[branch] + to[branch] - node;
        if (depth[other] >= 0) reach[node] = Math.min(reach[node], depth[other]);
        else {
          reach[other] = depth[other] = depth[node] + 1;
          cameBy[other] = branch;
          node = other;
        }
      }
    }
  }
  return bridges;
}
