import type { Force, SimulationNodeDatum } from 'd3-force';
import { nearestOnSegment } from '../geometry.ts';

export type Link = readonly [number, number];

type Body = Required<Pick<SimulationNodeDatum, 'x' | 'y' | 'vx' | 'vy'>>;

/**
 * Pushes apart the nodes that are within `reach` of each other, as d3's many-body force does. Sweeping them from
 * left to right is exact, and at so short a reach several times faster than its quadtree.
 */
export function forceRepulsion(strength: number, reach: number): Force<SimulationNodeDatum, undefined> {
  let bodies: Body[] = [];
  function force(alpha: number): void {
    bodies.sort((a, b) => a.x - b.x);
    const [xs, ys, pushX, pushY] = Array.from({ length: 4 }, () => new Float64Array(bodies.length));
    bodies.forEach(({ x, y }, index) => {
      xs[index] = x;
      ys[index] = y;
    });
    for (let index = 0; index < bodies.length; index++) {
      repelFollowers(index, xs, ys, pushX, pushY, reach);
      bodies[index].vx += strength * alpha * pushX[index];
      bodies[index].vy += strength * alpha * pushY[index];
    }
  }
  force.initialize = (nodes: SimulationNodeDatum[]) => void (bodies = [...nodes] as Body[]);
  return force;
}

function repelFollowers(
  node: number,
  xs: Float64Array,
  ys: Float64Array,
  pushX: Float64Array,
  pushY: Float64Array,
  reach: number,
): void {
  const x = xs[node];
  const y = ys[node];
  for (let other = node + 1; other < xs.length && xs[other] - x < reach; other++) {
    const dx = xs[other] - x;
    const dy = ys[other] - y;
    const squared = dx * dx + dy * dy;
    if (squared > reach * reach) continue;
    const weight = 1 / Math.max(1, squared);
    pushX[node] -= dx * weight;
    pushY[node] -= dy * weight;
    pushX[other] += dx * weight;
    pushY[other] += dy * weight;
  }
}

/** Pushes nodes off the lines that pass them, which would otherwise seem to join them. It suits small graphs only. */
export function forceClearance(links: readonly Link[], room: number): Force<SimulationNodeDatum, undefined> {
  let bodies: Body[] = [];
  function force(alpha: number): void {
    for (const link of links) {
      const ends = link.map((node) => bodies[node]);
      for (const body of bodies) {
        const { x, y } = nearestOnSegment(body, ends[0], ends[1]);
        const [dx, dy] = [body.x - x, body.y - y];
        const distance = Math.sqrt(dx * dx + dy * dy);
        if (distance >= room || distance < 1e-6) continue;
        const push = (2 * alpha * (room - distance)) / distance;
        [body.vx, body.vy] = [body.vx + push * dx, body.vy + push * dy];
        for (const end of ends) [end.vx, end.vy] = [end.vx - (push * dx) / 2, end.vy - (push * dy) / 2];
      }
    }
  }
  force.initialize = (nodes: SimulationNodeDatum[]) => void (bodies = nodes as Body[]);
  return force;
}
