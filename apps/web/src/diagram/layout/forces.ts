import type { Force, SimulationNodeDatum } from 'd3-force';
import { nearestOnSegment } from '../geometry.ts';

export type Link = readonly [number, number];

type Body = Required<Pick<SimulationNodeDatum, 'x' | 'y' | 'vx' | 'vy'>>;

interface Repulsion {
  strength: number;
  /** Nodes farther apart than this do not feel each other. */
  reach: number;
  /** Nodes closer than this are parted even once the layout has cooled. */
  room: number;
}

/** Places and velocities by column, in order of x. */
type Columns = Record<'xs' | 'ys' | 'vxs' | 'vys', Float64Array>;

function repelFollowers(node: number, { xs, ys, vxs, vys }: Columns, { strength, reach, room }: Repulsion): void {
  const x = xs[node];
  const y = ys[node];
  for (let other = node + 1; other < xs.length && xs[other] - x < reach; other++) {
    const dx = xs[other] - x;
    const dy = ys[other] - y;
    const squared = dx * dx + dy * dy + 1;
    if (squared > reach * reach) continue;
    const push = strength / squared + (squared < room * room ? (room / Math.sqrt(squared) - 1) / 2 : 0);
    vxs[node] -= dx * push;
    vys[node] -= dy * push;
    vxs[other] += dx * push;
    vys[other] += dy * push;
  }
}

/**
 * Does the work of d3's many-body and collision forces. Sweeping the nodes from left to right is exact, and at so
 * short a reach several times faster than their quadtrees.
 */
export function forceRepulsion(repulsion: Repulsion): Force<SimulationNodeDatum, undefined> {
  let bodies: Body[] = [];
  function force(alpha: number): void {
    bodies.sort((a, b) => a.x - b.x);
    const [xs, ys, vxs, vys] = Array.from({ length: 4 }, () => new Float64Array(bodies.length));
    bodies.forEach(({ x, y }, index) => {
      xs[index] = x;
      ys[index] = y;
    });
    const columns = { xs, ys, vxs, vys };
    const cooled = { ...repulsion, strength: alpha * repulsion.strength };
    bodies.forEach((body, index) => {
      repelFollowers(index, columns, cooled);
      body.vx += vxs[index];
      body.vy += vys[index];
    });
  }
  force.initialize = (nodes: SimulationNodeDatum[]) => void (bodies = [...nodes] as Body[]);
  return force;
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
