import { IndexPool, type Graph, type Poll } from './graph.ts';

/** Nodes by degree, from which the least can be taken. */
class DegreeQueue {
  size = 0;
  private least = 0;
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;

  constructor(size: number) {
    this.first = new Int32Array(size + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  add(node: number, degree: number): void {
    const { first, next, previous } = this;
    next[node] = first[degree];
    previous[node] = -1;
    if (first[degree] >= 0) previous[first[degree]] = node;
    first[degree] = node;
    if (degree < this.least) this.least = degree;
    this.size++;
  }

  remove(node: number, degree: number): void {
    const { first, next, previous } = this;
    if (next[node] >= 0) previous[next[node]] = previous[node];
    if (previous[node] >= 0) next[previous[node]] = next[node];
    else first[degree] = next[node];
    this.size--;
  }

  takeLeast(): number {
    while (this.first[this.least] < 0) this.least++;
    const node = this.first[this.least];
    this.remove(node, this.least);
    return node;
  }
}

/**
 * Elimination without writing the fill out: an eliminated node stays as a clique, which lists the nodes that it joined.
 * A node lists its cliques, then its other neighbours. Nodes with equal lists go on as one, of their summed weight.
 */
class Elimination {
  readonly order: Int32Array;
  placed = 0;
  /** About how many products the factors of the placed nodes take. */
  products = 0;
  private readonly pool: IndexPool;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly cliqueCount: Int32Array;
  /** 0 once a node is eliminated or merged. */
  private readonly weight: Int32Array;
  /** The weight of a clique's nodes; 0 once a larger clique covers it. */
  private readonly cliqueWeight: Int32Array;
  /** The weight of a clique's nodes outside the newest clique. */
  private readonly outside: Int32Array;
  private readonly degree: Int32Array;
  /** The last pivot whose clique held this node, or met this clique. */
  private readonly metBy: Int32Array;
  /** Merged nodes form a ring. */
  private readonly nextMerged: Int32Array;
  private readonly hash: Int32Array;
  private readonly firstOfHash: Int32Array;
  private readonly nextOfHash: Int32Array;
  private readonly listedBy: Int32Array;
  private comparisons = 0;
  /** It holds the nodes before `released`. */
  private readonly queue: DegreeQueue;
  private released = 0;
  private readonly stageEnds: Iterator<number, undefined>;

  constructor({ starts, neighbours }: Graph, stageEnds: readonly number[]) {
    const size = starts.length - 1;
    const numbers = (value: number) => new Int32Array(size).fill(value);
    this.pool = new IndexPool(2 * neighbours.length + size);
    this.pool.items.set(neighbours);
    this.pool.length = neighbours.length;
    this.start = starts.slice(0, size);
    this.length = numbers(0);
    this.order = numbers(0);
    this.cliqueCount = numbers(0);
    this.weight = numbers(1);
    this.cliqueWeight = numbers(0);
    this.outside = numbers(0);
    this.degree = numbers(0);
    this.metBy = numbers(-1);
    this.nextMerged = numbers(0);
    this.hash = numbers(0);
    this.firstOfHash = numbers(-1);
    this.nextOfHash = numbers(0);
    this.listedBy = numbers(0);
    this.queue = new DegreeQueue(size);
    this.stageEnds = stageEnds.values();
    for (let node = 0; node < size; node++) {
      this.nextMerged[node] = node;
      this.degree[node] = this.length[node] = starts[node + 1] - starts[node];
    }
  }

  /** Eliminates a node of least degree. Returns a measure of the work that took. */
  step(): number {
    while (this.queue.size === 0) this.releaseStage();
    const pivot = this.queue.takeLeast();
    const placedBefore = this.placed;
    this.place(pivot);
    this.formClique(pivot);
    const first = this.start[pivot];
    const end = first + this.length[pivot];
    const { items } = this.pool;
    let work = 1;
    for (let at = first; at < end; at++) this.weighCliquesOf(items[at], pivot);
    for (let at = first; at < end; at++) work += this.prune(items[at], pivot);
    for (let at = first; at < end; at++) if (this.weight[items[at]] > 0) this.mergeTwins(this.hash[items[at]]);
    this.requeue(pivot);
    const below = this.cliqueWeight[pivot];
    this.products += ((below + this.placed - placedBefore) ** 3 - below ** 3) / 6;
    return work;
  }

  private releaseStage(): void {
    const end = this.stageEnds.next().value ?? this.order.length;
    for (let node = end - 1; node >= this.released; node--) {
      if (this.weight[node] > 0) this.queue.add(node, this.degree[node]);
    }
    this.released = end;
  }

  private place(node: number): void {
    let member = node;
    do this.order[this.placed++] = member;
    while ((member = this.nextMerged[member]) !== node);
    this.weight[node] = 0;
  }

  private formClique(pivot: number): void {
    const { start, length, weight, cliqueWeight, metBy, pool } = this;
    const first = pool.length;
    const items = pool.reserve(this.degree[pivot] + 1);
    let filled = first;
    // Each of the pivot's cliques in turn, and last its other neighbours.
    for (let k = 0, cliques = this.cliqueCount[pivot]; k <= cliques; k++) {
      const source = k < cliques ? items[start[pivot] + k] : pivot;
      if (k < cliques && cliqueWeight[source] === 0) continue;
      for (let at = start[source] + (k < cliques ? 0 : cliques), end = start[source] + length[source]; at < end; at++) {
        const node = items[at];
        if (weight[node] === 0 || metBy[node] === pivot) continue;
        metBy[node] = pivot;
        items[filled++] = node;
        if (node < this.released) this.queue.remove(node, this.degree[node]);
      }
      cliqueWeight[source] = 0;
    }
    start[pivot] = first;
    length[pivot] = filled - first;
    pool.length = filled;
  }

  private weighCliquesOf(node: number, pivot: number): void {
    const { cliqueWeight, outside, metBy } = this;
    const { items } = this.pool;
    for (let at = this.start[node], end = at + this.cliqueCount[node]; at < end; at++) {
      const clique = items[at];
      outside[clique] = (metBy[clique] === pivot ? outside[clique] : cliqueWeight[clique]) - this.weight[node];
      metBy[clique] = pivot;
    }
  }

  /** Drops what the new clique covers from a node's list, and bounds its degree outside that clique. */
  private prune(node: number, pivot: number): number {
    const { weight, cliqueWeight, outside, metBy } = this;
    const { items } = this.pool;
    const first = this.start[node];
    const end = first + this.length[node];
    let at = first;
    let kept = first;
    let degree = 0;
    let sum = 0;
    for (const cliquesEnd = first + this.cliqueCount[node]; at < cliquesEnd; at++) {
      const clique = items[at];
      if (outside[clique] <= 0) cliqueWeight[clique] = 0;
      else {
        degree += outside[clique];
        sum = (sum + (items[kept++] = clique)) | 0;
      }
    }
    const cliquesEnd = kept;
    for (; at < end; at++) {
      const other = items[at];
      if (weight[other] === 0 || metBy[other] === pivot) continue;
      degree += weight[other];
      sum = (sum + (items[kept++] = other)) | 0;
    }
    if (degree === 0) this.place(node);
    else {
      // The list has lost the pivot, or one of its cliques, so there is room for the new one.
      items[kept] = items[cliquesEnd];
      items[cliquesEnd] = pivot;
      this.cliqueCount[node] = cliquesEnd - first + 1;
      this.length[node] = kept - first + 1;
      this.degree[node] = Math.min(this.degree[node], degree);
      const hash = (this.hash[node] = (sum >>> 0) % weight.length);
      this.nextOfHash[node] = this.firstOfHash[hash];
      this.firstOfHash[hash] = node;
    }
    return end - first;
  }

  private mergeTwins(hash: number): void {
    const { start, length, weight, nextOfHash, nextMerged, listedBy, released } = this;
    const { items } = this.pool;
    for (let node = this.firstOfHash[hash]; node >= 0 && nextOfHash[node] >= 0; node = nextOfHash[node]) {
      if (weight[node] === 0) continue;
      const mark = ++this.comparisons;
      for (let at = start[node], end = at + length[node]; at < end; at++) listedBy[items[at]] = mark;
      for (let twin = nextOfHash[node]; twin >= 0; twin = nextOfHash[twin]) {
        if (weight[twin] === 0 || length[twin] !== length[node] || twin < released !== node < released) continue;
        let at = start[twin];
        const end = at + length[twin];
        while (at < end && listedBy[items[at]] === mark) at++;
        if (at < end) continue;
        weight[node] += weight[twin];
        weight[twin] = 0;
        [nextMerged[node], nextMerged[twin]] = [nextMerged[twin], nextMerged[node]];
      }
    }
    this.firstOfHash[hash] = -1;
  }

  private requeue(pivot: number): void {
    const { weight, degree } = this;
    const { items } = this.pool;
    const first = this.start[pivot];
    let kept = first;
    let total = 0;
    for (let at = first, end = first + this.length[pivot]; at < end; at++) {
      if (weight[items[at]] > 0) total += weight[(items[kept++] = items[at])];
    }
    this.length[pivot] = kept - first;
    this.cliqueWeight[pivot] = total;
    for (let at = first; at < kept; at++) {
      const node = items[at];
      degree[node] = Math.min(degree[node] + total, weight.length - this.placed) - weight[node];
      if (node < this.released) this.queue.add(node, degree[node]);
    }
  }
}

const WORK_BETWEEN_POLLS = 1e5;

/** With fewer products a node, the factors cost less than the rest of a solver's step. */
const CHEAP = 400;

function eliminate(graph: Graph, stageEnds: readonly number[], mostProducts: number, poll?: Poll): Elimination {
  const elimination = new Elimination(graph, stageEnds);
  for (let work = 0; elimination.placed < elimination.order.length && elimination.products <= mostProducts;) {
    work += elimination.step();
    if (work < WORK_BETWEEN_POLLS) continue;
    work = 0;
    poll?.();
  }
  return elimination;
}

/** A node with more neighbours than this many times the root of the graph's size is a hub. */
const HUB = 10;

/** The graph without its hubs' edges, and the hubs. Every step would read a hub's long list, and it goes last anyway. */
function withoutHubs(graph: Graph): { graph: Graph; isHub?: (node: number) => boolean } {
  const { starts, neighbours } = graph;
  const size = starts.length - 1;
  const most = Math.max(1000, HUB * Math.sqrt(size));
  const isHub = (node: number) => starts[node + 1] - starts[node] > most;
  if (!starts.some((_, node) => isHub(node))) return { graph };
  const rest = { ...graph, starts: new Int32Array(size + 1), neighbours: new Int32Array(neighbours.length) };
  for (let node = 0, kept = 0; node < size; rest.starts[++node] = kept) {
    if (isHub(node)) continue;
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      if (!isHub(neighbours[at])) rest.neighbours[kept++] = neighbours[at];
    }
  }
  return { graph: rest, isHub };
}

/**
 * An order of elimination with little fill, by approximate minimum degree (Amestoy, Davis and Duff, 1996). On a long
 * chain of stages that method works inwards from many places, and its fronts meet at great cost; so where the graph
 * has stages, going through them one after another is tried too.
 */
export function minimumDegreeOrder(whole: Graph, poll?: Poll): Int32Array {
  const { graph, isHub } = withoutHubs(whole);
  if (isHub) {
    const order = Array.from(minimumDegreeOrder(graph, poll));
    return Int32Array.from([...order.filter((node) => !isHub(node)), ...order.filter(isHub)]);
  }
  const { stageEnds = [] } = graph;
  const { order, products } = eliminate(graph, stageEnds, Infinity, poll);
  if (stageEnds.length < 2 || products < CHEAP * order.length) return order;
  const free = eliminate(graph, [], products, poll);
  return free.products < products ? free.order : order;
}
