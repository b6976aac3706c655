export interface Point {
  x: number;
  y: number;
}

/** The length that an automatic layout aims to give a line, in the diagram's units. */
export const LINE_LENGTH = 60;

export const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(most, value));

export function boundsOf(points: Iterable<Point>) {
  let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y } of points) {
    [left, right, low, high] = [Math.min(left, x), Math.max(right, x), Math.min(low, y), Math.max(high, y)];
  }
  return left > right ? { left: 0, right: 0, low: 0, high: 0 } : { left, right, low, high };
}

export function nearestOnSegment(point: Point, a: Point, b: Point): Point {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const share = clamp(((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return { x: a.x + share * dx, y: a.y + share * dy };
}

export function distanceToSegment(point: Point, a: Point, b: Point): number {
  const { x, y } = nearestOnSegment(point, a, b);
  return Math.hypot(x - point.x, y - point.y);
}
