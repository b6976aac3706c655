import { IndexPool, type Graph, type Poll } from './graph.ts';
import { minimumDegreeOrder } from './minimum-degree.ts';

/**
 * Where `L` has entries, by position in the order of elimination. Consecutive columns with the same rows below them
 * form a supernode, which lists those rows once: its own columns, then the others, all in rising order.
 */
export interface Fill {
  positionOf: Int32Array;
  /** By supernode, with a last entry for the end: its first column, and the place of its first row. */
  firstColumn: Int32Array;
  firstRow: Int32Array;
  rows: Int32Array;
}

function inverse(order: Int32Array): Int32Array {
  const positionOf = new Int32Array(order.length);
  for (let position = 0; position < order.length; position++) positionOf[order[position]] = position;
  return positionOf;
}

/** Each column's parent is the first row below its diagonal that has an entry in `L`; −1 if there is none. */
function eliminationTree({ starts, neighbours }: Graph, order: Int32Array): Int32Array {
  const positionOf = inverse(order);
  const parent = new Int32Array(order.length).fill(-1);
  const shortcut = new Int32Array(order.length).fill(-1);
  for (let column = 0; column < order.length; column++) {
    for (let at = starts[order[column]]; at < starts[order[column] + 1]; at++) {
      for (let earlier = positionOf[neighbours[at]]; earlier >= 0 && earlier < column;) {
        const next = shortcut[earlier];
        shortcut[earlier] = column;
        if (next < 0) parent[earlier] = column;
        earlier = next;
      }
    }
  }
  return parent;
}

/** The same fill, with each subtree in one stretch, so that columns which meet lie near each other in memory. */
function bySubtree(order: Int32Array, parent: Int32Array): Int32Array {
  const size = new Int32Array(order.length).fill(1);
  for (let column = 0; column < order.length; column++) if (parent[column] >= 0) size[parent[column]] += size[column];
  const regrouped = new Int32Array(order.length);
  /** The end of the room that is left for a column's children. */
  const end = new Int32Array(order.length);
  for (let column = order.length - 1, rootsEnd = order.length; column >= 0; column--) {
    const roomStart = parent[column] < 0 ? (rootsEnd -= size[column]) : (end[parent[column]] -= size[column]);
    end[column] = roomStart + size[column] - 1;
    regrouped[end[column]] = order[column];
  }
  return regrouped;
}

/** Orders a symmetric matrix for sparse factors, and finds their entries. */
export function fillOf(graph: Graph, poll?: Poll): Fill {
  const { starts, neighbours } = graph;
  const byDegree = minimumDegreeOrder(graph, poll);
  const order = bySubtree(byDegree, eliminationTree(graph, byDegree));
  const positionOf = inverse(order);
  const size = order.length;
  const [firstColumn, firstRow] = [new Int32Array(size + 1), new Int32Array(size + 1)];
  const pool = new IndexPool(neighbours.length + size);
  const [firstChild, nextSibling] = [new Int32Array(size).fill(-1), new Int32Array(size)];
  const [listedFor, found] = [new Int32Array(size).fill(-1), new Int32Array(size)];
  let count = 0;

  /** Puts the rows below a column's diagonal into `found`, but for those that only the open supernode passes on. */
  function gather(column: number): number {
    let length = 0;
    for (let at = starts[order[column]]; at < starts[order[column] + 1]; at++) {
      const row = positionOf[neighbours[at]];
      if (row > column) listedFor[(found[length++] = row)] = column;
    }
    for (let child = firstChild[column]; child >= 0; child = nextSibling[child])
      length = inherit(child, column, length);
    return length;
  }

  function inherit(supernode: number, column: number, length: number): number {
    const { items } = pool;
    for (let at = firstRow[supernode + 1] - 1; items[at] > column; at--) {
      if (listedFor[items[at]] !== column) listedFor[(found[length++] = items[at])] = column;
    }
    return length;
  }

  for (let column = 0; column < size; column++) {
    let length = gather(column);
    if (count > 0) {
      const open = count - 1;
      const next = firstRow[open] + column - firstColumn[open];
      const parent = next < pool.length ? pool.items[next] : -1;
      if (parent === column) {
        length = inherit(open, column, length);
        if (length === pool.length - next - 1) continue;
      } else if (parent >= 0) {
        nextSibling[open] = firstChild[parent];
        firstChild[parent] = open;
      }
    }
    const items = pool.reserve(length + 1);
    items[pool.length++] = column;
    items.set(found.subarray(0, length).sort(), pool.length);
    firstColumn[count++] = column;
    firstRow[count] = pool.length += length;
    if ((count & 1023) === 0) poll?.();
  }
  firstColumn[count] = size;
  const [columns, places] = [firstColumn.slice(0, count + 1), firstRow.slice(0, count + 1)];
  return { positionOf, firstColumn: columns, firstRow: places, rows: pool.items.slice(0, pool.length) };
}
