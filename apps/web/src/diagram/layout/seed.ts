import type { Point } from '../geometry.ts';

/** For each node, the nodes joined to it. */
export type Graph = readonly (readonly number[])[];

const MOST_PIVOTS = 50;
const POWER_ITERATIONS = 100;

function hopsFrom(graph: Graph, start: number): Float64Array {
  const hops = new Float64Array(graph.length).fill(-1);
  hops[start] = 0;
  const queue = [start];
  for (const node of queue) {
    for (const next of graph[node]) {
      if (hops[next] >= 0) continue;
      hops[next] = hops[node] + 1;
      queue.push(next);
    }
  }
  return hops;
}

/** Squared distances from pivots that are each as far as can be from those before. */
function pivotDistances(graph: Graph): Float64Array[] {
  const nearest = new Float64Array(graph.length).fill(Infinity);
  const rows: Float64Array[] = [];
  for (let pivot = 0; rows.length < Math.min(MOST_PIVOTS, graph.length);) {
    const hops = hopsFrom(graph, pivot);
    hops.forEach((distance, node) => (nearest[node] = Math.min(nearest[node], distance)));
    pivot = nearest.reduce((farthest, distance, node) => (distance > nearest[farthest] ? node : farthest), 0);
    rows.push(hops.map((distance) => distance * distance));
  }
  return rows;
}

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

function doubleCentre(rows: Float64Array[]): void {
  const columnMeans = new Float64Array(rows[0].length);
  for (const row of rows) {
    const mean = row.reduce((sum, value) => sum + value) / row.length;
    for (let node = 0; node < row.length; node++) columnMeans[node] += (row[node] -= mean) / rows.length;
  }
  for (const row of rows) for (let node = 0; node < row.length; node++) row[node] -= columnMeans[node];
}

function leadingEigenvector(matrix: number[][], orthogonalTo: number[]): number[] {
  let vector = matrix.map((_, index) => Math.sin(1 + index * (orthogonalTo.length + 1)));
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    const product = matrix.map((row) => dot(row, vector));
    const overlap = dot(orthogonalTo, product);
    const rest = product.map((value, index) => value - overlap * (orthogonalTo[index] ?? 0));
    const length = Math.sqrt(dot(rest, rest)) || 1;
    vector = rest.map((value) => value / length);
  }
  return vector;
}

/**
 * The broad shape of a connected graph, with its long axis horizontal, by pivot multidimensional scaling (Brandes
 * and Pich, 2006). Forces alone would leave a large network folded over itself.
 */
export function seedPositions(graph: Graph): Point[] {
  const rows = pivotDistances(graph);
  doubleCentre(rows);
  const gram = rows.map((a) => rows.map((b) => dot(a, b)));
  const first = leadingEigenvector(gram, []);
  const [xs, ys] = [first, leadingEigenvector(gram, first)].map((axis) => {
    const values = graph.map((_, node) => rows.reduce((sum, row, pivot) => sum + row[node] * axis[pivot], 0));
    const scale = dot(values, values) ** 0.25 || 1;
    return values.map((value) => value / scale);
  });
  return xs.map((x, node) => ({ x, y: ys[node] }));
}
