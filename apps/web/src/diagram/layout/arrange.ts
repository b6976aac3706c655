import { forceLink, forceSimulation } from 'd3-force';
import { boundsOf, clamp, distanceToSegment, LINE_LENGTH, type Point } from '../geometry.ts';
import { forceClearance, forceRepulsion, type Link } from './forces.ts';
import { seedPositions, type Graph } from './seed.ts';

/** Between the shape of the editor's pane and that of a result's. */
const WANTED_ASPECT = 1.35;
/** Up to this many lines, several starts are tried and the least tangled is kept. */
const MOST_LINES_RETRIED = 80;
const STARTS = 16;
/** Up to this many, buses are also kept off the lines that pass them. */
const MOST_LINES_CLEARED = 200;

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

const repulsion = (room: number) => forceRepulsion({ strength: 220, reach: 5 * LINE_LENGTH, room: room * LINE_LENGTH });

function settle(start: Point[], links: readonly Link[]): Point[] {
  const ticks = clamp(Math.round(64_000 / start.length), 10, 100);
  const springs = forceLink(links.map(([source, target]) => ({ source, target })));
  const simulation = forceSimulation(start)
    .stop()
    .alphaDecay(1 - 0.02 ** (1 / ticks))
    .force('lines', springs.distance(0.7 * LINE_LENGTH).iterations(3));
  if (links.length > MOST_LINES_CLEARED) return simulation.force('spread', repulsion(0.7)).tick(ticks).nodes();
  // Buses get their room only afterwards, as that would keep a tangle from coming undone.
  simulation.force('spread', repulsion(0)).tick(ticks);
  simulation.force('spread', repulsion(0.9)).force('clearance', forceClearance(links, 0.6 * LINE_LENGTH));
  return simulation.alpha(0.25).tick(30).nodes();
}

/** Counts lines that cross, and twice as heavily a line that runs through a bus, as it seems to join it. */
function tangle(points: readonly Point[], links: readonly Link[]): number {
  const side = ([from, to]: Link, { x, y }: Point) =>
    (points[to].x - points[from].x) * (y - points[from].y) - (points[to].y - points[from].y) * (x - points[from].x);
  const parts = (link: Link, [a, b]: Link) => side(link, points[a]) * side(link, points[b]) < 0;
  const grazes = (link: Link, node: number) =>
    !link.includes(node) && distanceToSegment(points[node], points[link[0]], points[link[1]]) < LINE_LENGTH / 3;
  return links.reduce(
    (sum, link) =>
      sum +
      links.filter((other) => parts(link, other) && parts(other, link)).length / 2 +
      2 * points.filter((_, node) => grazes(link, node)).length,
    0,
  );
}

/** Turns the points so that their long axis is level, and widens them towards a screen's shape. */
function landscape(points: Point[]): Point[] {
  const mean = (of: (point: Point) => number) => points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [meanX, meanY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const tilt =
    Math.atan2(
      2 * mean(({ x, y }) => (x - meanX) * (y - meanY)),
      mean(({ x, y }) => (x - meanX) ** 2 - (y - meanY) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
  const level = points.map(({ x, y }) => ({ x: cos * x + sin * y, y: cos * y - sin * x }));
  const { left, right, low, high } = boundsOf(level);
  const widening = clamp((WANTED_ASPECT * (high - low)) / (right - left || 1), 1, WANTED_ASPECT);
  return level.map(({ x, y }) => ({ x: widening * x, y }));
}

function arrangeIsland(graph: Graph): Point[] {
  if (graph.length === 1) return [{ x: 0, y: 0 }];
  const seed = seedPositions(graph);
  const links = graph.flatMap((neighbours, node) =>
    neighbours.filter((next) => next > node).map((next): Link => [node, next]),
  );
  const length = links.reduce((sum, [a, b]) => sum + Math.hypot(seed[a].x - seed[b].x, seed[a].y - seed[b].y), 0);
  const scale = (LINE_LENGTH * links.length) / (length || 1);
  function attempt(number: number): Point[] {
    // Even the first start is shaken a little, to part buses that the seed puts on one spot or one straight line.
    const shake = 5 + 12 * number;
    const angle = (node: number) => (node + 1) ** 2 * (number + 1);
    return settle(
      seed.map(({ x, y }, node) => ({
        x: x * scale + shake * Math.cos(angle(node)),
        y: y * scale + shake * Math.sin(angle(node)),
      })),
      links,
    );
  }
  let best = attempt(0);
  let least = links.length <= MOST_LINES_RETRIED ? tangle(best, links) : 0;
  for (let number = 1; number < STARTS && least > 0; number++) {
    const next = attempt(number);
    const knots = tangle(next, links);
    if (knots < least) [best, least] = [next, knots];
  }
  return landscape(best);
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
