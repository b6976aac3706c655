import { forceCollide, forceLink, forceManyBody, forceSimulation } from 'd3-force';
import { seedPositions, type Graph, type Point } from './seed.ts';

/** The length that a line aims for, in the diagram's units. */
export const LINE_LENGTH = 60;

/** Screens are wider than they are high. */
const WIDENING = 1.35;

export function boundsOf(points: Iterable<Point>) {
  let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y } of points) {
    [left, right, low, high] = [Math.min(left, x), Math.max(right, x), Math.min(low, y), Math.max(high, y)];
  }
  return left > right ? { left: 0, right: 0, low: 0, high: 0 } : { left, right, low, high };
}

/** Largest first. */
function islandsOf(graph: Graph): number[][] {
  const seen = new Uint8Array(graph.length);
  const islands: number[][] = [];
  graph.forEach((_, start) => {
    if (seen[start]) return;
    seen[start] = 1;
    const island = [start];
    for (const node of island) {
      for (const next of graph[node]) {
        if (!seen[next]) island.push(next);
        seen[next] = 1;
      }
    }
    islands.push(island);
  });
  return islands.sort((a, b) => b.length - a.length);
}

function arrangeIsland(graph: Graph): Point[] {
  if (graph.length === 1) return [{ x: 0, y: 0 }];
  const seed = seedPositions(graph);
  const links = graph.flatMap((neighbours, source) =>
    neighbours.filter((target) => target > source).map((target) => ({ source, target })),
  );
  const lengths = links.map(({ source, target }) =>
    Math.hypot(seed[source].x - seed[target].x, seed[source].y - seed[target].y),
  );
  const scale = (LINE_LENGTH * links.length) / (lengths.reduce((sum, length) => sum + length) || 1);
  // The slight offsets part buses that the seed puts on one spot or one straight line.
  const nodes = seed.map(({ x, y }, node) => ({
    x: x * scale + 5 * Math.cos(node),
    y: y * scale + 5 * Math.sin(node),
  }));
  const small = graph.length <= 300;
  const ticks = small ? 300 : Math.max(10, Math.min(150, Math.round(120_000 / graph.length)));
  const simulation = forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.02 ** (1 / ticks))
    .force(
      'lines',
      forceLink(links)
        .distance(0.7 * LINE_LENGTH)
        .iterations(3),
    )
    .force(
      'spread',
      forceManyBody()
        .strength(-220)
        .theta(small ? 0.9 : 1.3)
        .distanceMax(5 * LINE_LENGTH),
    );
  if (small) simulation.force('room', forceCollide(0.45 * LINE_LENGTH));
  simulation.tick(ticks);
  return nodes.map(({ x, y }) => ({ x: WIDENING * x, y }));
}

/** A place for every node. The same graph always gets the same places. Islands are set in rows, largest first. */
export function arrange(graph: Graph): Point[] {
  const positions = new Array<Point>(graph.length);
  const gap = 1.5 * LINE_LENGTH;
  let rowWidth = 2 * gap * Math.sqrt(graph.length);
  let [x, y, rowHeight] = [0, 0, 0];
  for (const island of islandsOf(graph)) {
    const local = new Map(island.map((node, index) => [node, index]));
    const points = arrangeIsland(island.map((node) => graph[node].map((next) => local.get(next) ?? 0)));
    const { left, right, low, high } = boundsOf(points);
    rowWidth = Math.max(rowWidth, right - left);
    if (x + right - left > rowWidth) [x, y, rowHeight] = [0, y - rowHeight - gap, 0];
    island.forEach((node, index) => {
      positions[node] = { x: Math.round(x + points[index].x - left), y: Math.round(y + points[index].y - high) };
    });
    x += right - left + gap;
    rowHeight = Math.max(rowHeight, high - low);
  }
  return positions;
}
