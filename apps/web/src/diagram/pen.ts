import type { ElementRef } from '../lib/elements.ts';
import type { Point } from './geometry.ts';
import type { View } from './view.ts';

const INKS = ['page', 'text', 'muted', 'wire', 'accent', 'congested'] as const;
type Inks = Record<(typeof INKS)[number], string>;

export function readInks(element: Element): Inks {
  const style = getComputedStyle(element);
  return Object.fromEntries(INKS.map((name) => [name, style.getPropertyValue(`--${name}`)])) as Inks;
}

export interface Frame {
  pen: CanvasRenderingContext2D;
  view: View;
  inks: Inks;
  selected: ElementRef | null;
  /** Open threads by element key. */
  pins: ReadonlyMap<string, number> | undefined;
}

export function circle(pen: CanvasRenderingContext2D, { x, y }: Point, radius: number): void {
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

export function segment(pen: CanvasRenderingContext2D, a: Point, b: Point): void {
  pen.moveTo(a.x, a.y);
  pen.lineTo(b.x, b.y);
}

export function arrowhead(pen: CanvasRenderingContext2D, { x, y }: Point, angle: number, size: number): void {
  pen.moveTo(x + size * Math.cos(angle), y + size * Math.sin(angle));
  for (const turn of [2.35, -2.35]) pen.lineTo(x + size * Math.cos(angle + turn), y + size * Math.sin(angle + turn));
  pen.closePath();
}

/** Fills and strokes what has been traced, and begins a new path. */
export function finish(pen: CanvasRenderingContext2D, fill: string | null, stroke?: string, width = 1): void {
  if (fill) {
    pen.fillStyle = fill;
    pen.fill();
  }
  if (stroke) {
    [pen.strokeStyle, pen.lineWidth] = [stroke, width];
    pen.stroke();
  }
  pen.beginPath();
}
