import type { ElementRef } from '../lib/elements.ts';
import { boundsOf, clamp, distanceToSegment, type Point } from './geometry.ts';
import type { LineShape, Scene, Shape, UnitShape } from './scene.ts';

export interface Size {
  width: number;
  height: number;
}

/** screen = k · scene + (x, y) */
interface Transform extends Point {
  k: number;
}

export type Visible = Pick<Scene, 'buses' | 'lines' | 'generators' | 'demands'>;

/** A scene as seen through one transform. Symbols keep a readable size, and detail appears as there is room. */
export class View {
  /** Pixels between neighbouring buses. */
  readonly room: number;
  readonly busRadius: number;
  readonly unitRadius: number;
  readonly showsDetail: boolean;
  readonly scene: Scene;
  readonly size: Size;
  private readonly transform: Transform;

  constructor(scene: Scene, transform: Transform, size: Size) {
    [this.scene, this.transform, this.size] = [scene, transform, size];
    this.room = scene.spacing * transform.k;
    this.busRadius = clamp(0.21 * this.room, 1.4, 11.5);
    this.unitRadius = clamp(0.16 * this.room, 1.8, 8);
    this.showsDetail = this.room >= 24;
  }

  bus({ x, y }: Point): Point {
    const { k, x: left, y: top } = this.transform;
    return { x: k * x + left, y: k * y + top };
  }

  unit({ bus, angle, reach }: UnitShape): Point {
    const { x, y } = this.bus(bus);
    const distance = reach * (this.busRadius + this.unitRadius * (this.showsDetail ? 2.2 : 1));
    return { x: x + distance * Math.cos(angle), y: y + distance * Math.sin(angle) };
  }

  ends({ from, to, lane }: LineShape): [Point, Point] {
    const [a, b] = [this.bus(from), this.bus(to)];
    if (lane === 0) return [a, b];
    const shift = (lane * 0.7 * this.busRadius) / (Math.hypot(b.x - a.x, b.y - a.y) || 1);
    const [dx, dy] = [shift * (a.y - b.y), shift * (b.x - a.x)];
    return [
      { x: a.x + dx, y: a.y + dy },
      { x: b.x + dx, y: b.y + dy },
    ];
  }

  centre(shape: Shape): Point {
    if ('bus' in shape) return this.unit(shape);
    if (!('from' in shape)) return this.bus(shape);
    const [a, b] = this.ends(shape);
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
  }

  /** Whether anything between the two points may be on screen. */
  sees(a: Point, b = a, margin = 40): boolean {
    const { width, height } = this.size;
    return (
      Math.max(a.x, b.x) > -margin &&
      Math.min(a.x, b.x) < width + margin &&
      Math.max(a.y, b.y) > -margin &&
      Math.min(a.y, b.y) < height + margin
    );
  }

  visibleShapes(): Visible {
    const { buses, lines, generators, demands } = this.scene;
    const inView = (units: UnitShape[]) => units.filter(({ bus }) => this.sees(this.bus(bus)));
    return {
      buses: buses.filter((bus) => this.sees(this.bus(bus))),
      lines: lines.filter(({ from, to }) => this.sees(this.bus(from), this.bus(to))),
      generators: inView(generators),
      demands: this.showsDetail ? inView(demands) : [],
    };
  }

  /** The symbol under a point, else the line. */
  elementAt(point: Point): ElementRef | null {
    const { buses, generators, demands, lines } = this.scene;
    const away = ({ x, y }: Point) => Math.hypot(x - point.x, y - point.y);
    const symbol = nearest([...buses, ...generators, ...(this.showsDetail ? demands : [])], 3, (shape) =>
      'bus' in shape ? away(this.unit(shape)) - this.unitRadius : away(this.bus(shape)) - this.busRadius,
    );
    const found = symbol ?? nearest(lines, 5, (line) => distanceToSegment(point, ...this.ends(line)));
    return found?.element ?? null;
  }
}

function nearest<Kind>(shapes: Kind[], within: number, distanceTo: (shape: Kind) => number): Kind | undefined {
  let best: Kind | undefined;
  for (const shape of shapes) {
    const distance = distanceTo(shape);
    if (distance < within) [best, within] = [shape, distance];
  }
  return best;
}

/** Shows the whole network, but never spreads a small one over more than 150 pixels a line. */
export function fittingTransform(scene: Scene, { width, height }: Size): Transform {
  const { left, right, low, high } = boundsOf(scene.buses);
  const margin = Math.min(scene.buses.length > 300 ? 16 : 44, width / 14);
  const k = Math.min(
    Math.max(1, width - 2.6 * margin) / (right - left),
    Math.max(1, height - 2 * margin) / (high - low),
    150 / scene.spacing,
  );
  return { k, x: (width - k * (left + right)) / 2, y: (height - k * (low + high)) / 2 };
}
