import type { Scenario } from '@stackelgrid/model';
import { boundsOf, LINE_LENGTH, type Point } from '../geometry.ts';
import type { Graph } from './seed.ts';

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

const MOST_SAMPLES = 100;

/** How far apart buses stand, which sets the size of everything drawn: the median distance to the nearest other. */
export function typicalSpacing(points: readonly Point[]): number {
  const step = Math.ceil(points.length / MOST_SAMPLES);
  const nearest = points
    .filter((_, index) => index % step === 0)
    .map((from) =>
      points.reduce((least, { x, y }) => Math.min(least, (x - from.x) ** 2 + (y - from.y) ** 2 || least), Infinity),
    )
    .filter(Number.isFinite);
  return Math.sqrt(Float64Array.from(nearest).sort()[nearest.length >> 1]) || LINE_LENGTH;
}

/** Puts each missing bus beside its neighbours, or else in a row beneath the network. No other bus moves. */
function fillIn(graph: Graph, known: (Point | undefined)[]): Point[] {
  const placed = known.filter((point) => point !== undefined);
  const spacing = typicalSpacing(placed);
  const { left, low } = boundsOf(placed);
  let loose = 0;
  return graph.map((neighbours, node) => {
    if (known[node]) return known[node];
    const near = neighbours.flatMap((next) => known[next] ?? []);
    if (near.length === 0) return (known[node] = { x: left + spacing * loose++, y: low - spacing });
    const offset = spacing * (near.length === 1 ? 1 : 0.4);
    return (known[node] = {
      x: near.reduce((sum, { x }) => sum + x, 0) / near.length + offset * Math.cos(node * GOLDEN_ANGLE),
      y: near.reduce((sum, { y }) => sum + y, 0) / near.length + offset * Math.sin(node * GOLDEN_ANGLE),
    });
  });
}

const savedPlaces = (buses: Topology['buses']) =>
  buses.map(({ x, y }) => (typeof x === 'number' && typeof y === 'number' ? { x, y } : undefined));

/** The scenario's own places then set the scale, and the automatic layout is not used. */
const areMost = (saved: (Point | undefined)[]) => 2 * saved.filter(Boolean).length >= saved.length;

/** Only the dragged bus is given a place, unless the others would then lose the automatic layout, and jump. */
export function placesAfterMove({ buses }: Topology, shown: Positions, busId: string, to: Point): Positions {
  const before = savedPlaces(buses);
  const after = before.map((place, index) => (buses[index].id === busId ? to : place));
  return new Map(areMost(after) && !areMost(before) ? shown : []).set(busId, to);
}

/** The places that are known, by bus; `null` if they are too few to go on from. */
export function knownPlaces({ buses }: Topology, arranged: Positions): (Point | undefined)[] | null {
  const saved = savedPlaces(buses);
  if (areMost(saved)) return saved;
  const known = buses.map(({ id }, index) => saved[index] ?? arranged.get(id));
  return known.filter((point) => !point).length > MOST_NEW_SHARE * buses.length ? null : known;
}

/**
 * Where each bus goes: where the scenario says, else where it was last arranged, so that an edit never reshuffles
 * the picture. `null` if the network must be arranged first.
 */
export function resolvePositions(topology: Topology, arranged: Positions): Positions | null {
  const known = knownPlaces(topology, arranged);
  if (!known) return null;
  const points = known.every((point) => point !== undefined) ? known : fillIn(graphOf(topology), known);
  return new Map(topology.buses.map(({ id }, index) => [id, points[index]]));
}
