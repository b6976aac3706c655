import type { Scenario } from '@stackelgrid/model';
import { boundsOf, LINE_LENGTH } from './arrange.ts';
import type { Graph, Point } from './seed.ts';

export type Positions = ReadonlyMap<string, Point>;
export type Topology = Pick<Scenario, 'buses' | 'lines'>;

/** With more of its buses new than this, a network is arranged afresh. */
const MOST_NEW_SHARE = 0.2;
const GOLDEN_ANGLE = 2.39996;

export function graphOf({ buses, lines }: Topology): Graph {
  const indexOf = new Map(buses.map(({ id }, index) => [id, index]));
  const neighbours = buses.map(() => new Set<number>());
  for (const line of lines) {
    const [from, to] = [indexOf.get(line.from), indexOf.get(line.to)];
    if (from === undefined || to === undefined || from === to) continue;
    neighbours[from].add(to);
    neighbours[to].add(from);
  }
  return neighbours.map((set) => [...set]);
}

/** The median distance between joined buses, which sets the size of everything drawn. */
export function typicalSpacing(graph: Graph, points: readonly (Point | undefined)[]): number {
  const lengths = graph.flatMap((neighbours, node) =>
    neighbours.flatMap((next) => {
      const [a, b] = [points[node], points[next]];
      return (next > node && a && b && Math.hypot(a.x - b.x, a.y - b.y)) || [];
    }),
  );
  if (lengths.length > 0) return Float64Array.from(lengths).sort()[lengths.length >> 1];
  const { left, right, low, high } = boundsOf(points.filter((point) => point !== undefined));
  return Math.max(right - left, high - low) / Math.sqrt(points.length) || LINE_LENGTH;
}

/** Puts each missing bus beside its neighbours, or else in a row beneath the network. No other bus moves. */
function fillIn(graph: Graph, known: (Point | undefined)[]): Point[] {
  const spacing = typicalSpacing(graph, known);
  const { left, low } = boundsOf(known.filter((point) => point !== undefined));
  let loose = 0;
  return graph.map((neighbours, node) => {
    if (known[node]) return known[node];
    const near = neighbours.flatMap((next) => known[next] ?? []);
    if (near.length === 0) return (known[node] = { x: left + spacing * loose++, y: low - spacing });
    const offset = spacing * (near.length === 1 ? 0.8 : 0.3);
    return (known[node] = {
      x: near.reduce((sum, { x }) => sum + x, 0) / near.length + offset * Math.cos(node * GOLDEN_ANGLE),
      y: near.reduce((sum, { y }) => sum + y, 0) / near.length + offset * Math.sin(node * GOLDEN_ANGLE),
    });
  });
}

/**
 * Where each bus goes: where the scenario says, else where it was last arranged, so that an edit never reshuffles
 * the picture. `null` if too few places are known, and the network must be arranged first.
 */
export function resolvePositions(topology: Topology, arranged: Positions): Positions | null {
  const { buses } = topology;
  const saved = buses.map(({ x, y }) => (typeof x === 'number' && typeof y === 'number' ? { x, y } : undefined));
  const mostlySaved = 2 * saved.filter(Boolean).length >= buses.length;
  const known = mostlySaved ? saved : buses.map(({ id }, index) => saved[index] ?? arranged.get(id));
  const missing = known.filter((point) => !point).length;
  if (!mostlySaved && missing > MOST_NEW_SHARE * buses.length) return null;
  const points = fillIn(graphOf(topology), known);
  return new Map(buses.map(({ id }, index) => [id, points[index]]));
}
