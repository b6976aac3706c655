import { MARK_COLOURS } from '../lib/colours.ts';
import { elementKey, type ElementRef } from '../lib/elements.ts';
import { FONT_FAMILY } from '../ui/theme.ts';
import { LabelSpace } from './labels.ts';
import type { Point } from './layout/seed.ts';
import type { BusShape, LineShape, UnitShape } from './scene.ts';
import type { View } from './view.ts';

const INKS = ['page', 'text', 'muted', 'wire', 'accent', 'congested'] as const;
export type Inks = Record<(typeof INKS)[number], string>;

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

const LONGEST_LABEL = 16;

function circle(pen: CanvasRenderingContext2D, { x, y }: Point, radius: number): void {
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

function segment(pen: CanvasRenderingContext2D, a: Point, b: Point): void {
  pen.moveTo(a.x, a.y);
  pen.lineTo(b.x, b.y);
}

function arrowhead(pen: CanvasRenderingContext2D, { x, y }: Point, angle: number, size: number): void {
  pen.moveTo(x + size * Math.cos(angle), y + size * Math.sin(angle));
  for (const turn of [2.35, -2.35]) pen.lineTo(x + size * Math.cos(angle + turn), y + size * Math.sin(angle + turn));
  pen.closePath();
}

function finish(pen: CanvasRenderingContext2D, fill: string | null, stroke?: string, width = 1): void {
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

function paintHalo({ pen, view }: Frame, shape: BusShape | LineShape | UnitShape, colour: string): void {
  pen.globalAlpha = 0.5;
  if ('from' in shape) {
    segment(pen, ...view.ends(shape));
    finish(pen, null, colour, 10);
  } else {
    circle(pen, view.centre(shape), ('bus' in shape ? 1.2 * view.unitRadius : view.busRadius) + 6);
    finish(pen, colour);
  }
  pen.globalAlpha = 1;
}

function paintHalos(frame: Frame): void {
  const { view, selected, inks } = frame;
  for (const shape of view.scene.byKey.values()) {
    if (shape.mark && view.sees(view.centre(shape), undefined, 2000)) paintHalo(frame, shape, MARK_COLOURS[shape.mark]);
  }
  const chosen = selected?.list === 'firms' ? view.scene.generators.filter(({ firm }) => firm === selected.id) : [];
  for (const shape of [selected && view.scene.byKey.get(elementKey(selected)), ...chosen]) {
    if (shape) paintHalo(frame, shape, inks.accent);
  }
}

function paintLines({ pen, view, inks }: Frame, lines: LineShape[]): void {
  // Lines one pixel wide are far quicker to draw, which matters when thousands are in view.
  const widthOf = ({ load, congested }: LineShape) =>
    view.showsDetail ? (congested ? 2.5 : 1.25) + Math.round(4 * Math.abs(load)) / 2 : congested ? 3 : 1;
  for (const line of [...lines.filter((each) => !each.congested), ...lines.filter((each) => each.congested)]) {
    const [a, b] = view.ends(line);
    const width = widthOf(line);
    if (line.dashed) pen.setLineDash([4, 4]);
    segment(pen, a, b);
    finish(pen, null, line.congested ? inks.congested : inks.wire, width);
    if (line.dashed) pen.setLineDash([]);
    if (!view.showsDetail || Math.hypot(b.x - a.x, b.y - a.y) < 2 * view.busRadius + 10) continue;
    const angle = Math.atan2(b.y - a.y, b.x - a.x) + (line.load < 0 ? Math.PI : 0);
    const { x, y } = view.centre(line);
    if (line.load !== 0) {
      arrowhead(pen, { x, y }, angle, 3.5 + width);
      finish(pen, line.congested ? inks.congested : inks.muted);
    }
    if (line.congested) {
      // A bar across the line marks the limit for those who cannot tell its colour.
      const ahead = line.load === 0 ? 0 : 4.5 + width;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const end = (side: number) => ({ x: x + ahead * cos - side * sin, y: y + ahead * sin + side * cos });
      segment(pen, end(-7), end(7));
      finish(pen, null, inks.congested, 2.5);
    }
  }
}

function paintDemands({ pen, view, inks }: Frame, demands: UnitShape[]): void {
  for (const demand of demands) {
    segment(pen, view.bus(demand.bus), view.unit(demand));
    finish(pen, null, inks.wire);
    arrowhead(pen, view.unit(demand), demand.angle, 0.75 * view.unitRadius);
    finish(pen, demand.idle ? inks.page : inks.text, demand.idle ? inks.muted : undefined);
  }
}

function paintGenerators({ pen, view, inks }: Frame, generators: UnitShape[]): void {
  const size = view.unitRadius;
  for (const generator of generators) {
    const { x, y } = view.unit(generator);
    const colour = generator.colour ?? inks.muted;
    segment(pen, view.bus(generator.bus), { x, y });
    finish(pen, null, colour, view.showsDetail ? 1.5 : 1);
    pen.roundRect(x - size, y - size, 2 * size, 2 * size, 0.4 * size);
    finish(pen, generator.idle ? inks.page : colour, colour, view.showsDetail ? 1.5 : 1);
    if (size < 5) continue;
    pen.moveTo(x - 0.6 * size, y);
    pen.bezierCurveTo(x - 0.1 * size, y - 1.1 * size, x + 0.1 * size, y + 1.1 * size, x + 0.6 * size, y);
    finish(pen, null, generator.idle ? colour : '#fff', 1.3);
  }
}

function paintBuses({ pen, view, inks }: Frame, buses: BusShape[]): void {
  const radius = view.busRadius;
  for (const bus of buses) {
    const point = view.bus(bus);
    const fill = bus.colour ?? (view.showsDetail ? inks.page : inks.muted);
    if (radius < 2.5) {
      pen.fillStyle = fill;
      pen.fillRect(point.x - radius, point.y - radius, 2 * radius, 2 * radius);
    } else {
      circle(pen, point, radius);
      finish(pen, fill, view.showsDetail ? inks.muted : undefined, 1);
    }
  }
}

/** Black or white, whichever reads better on a #rrggbb colour. */
function inkOn(colour: string): string {
  const [red, green, blue] = [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 118 ? '#0b0e12' : '#fff';
}

const shortened = (text: string) => (text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text);

function paintLabels({ pen, view, inks }: Frame, visible: Visible): void {
  const space = new LabelSpace(view.size.width, view.size.height);
  for (const line of visible.lines) space.addLine(...view.ends(line));
  for (const bus of visible.buses) space.take(view.bus(bus), 2 * view.busRadius);
  for (const unit of visible.generators) space.take(view.unit(unit), 2 * view.unitRadius);
  for (const unit of visible.demands) space.take(view.unit(unit), view.unitRadius);
  const label = (text: string, point: Point, radius: number, colour: string) => {
    const place = space.place(point, radius, pen.measureText(text).width);
    if (!place) return;
    [pen.strokeStyle, pen.lineWidth, pen.fillStyle] = [inks.page, 3, colour];
    pen.strokeText(text, place.x, place.y);
    pen.fillText(text, place.x, place.y);
  };
  const fitsInside = ({ element }: BusShape) => view.busRadius >= 7 && element.id.length <= view.busRadius / 3.5;
  pen.font = `600 ${view.busRadius < 9 ? 9 : 10}px ${FONT_FAMILY}`;
  for (const bus of visible.buses.filter(fitsInside)) {
    const { x, y } = view.bus(bus);
    pen.fillStyle = bus.colour ? inkOn(bus.colour) : inks.text;
    pen.fillText(bus.element.id, x, y + 0.5);
  }
  pen.font = `600 11px ${FONT_FAMILY}`;
  for (const unit of visible.generators) label(shortened(unit.element.id), view.unit(unit), view.unitRadius, inks.text);
  pen.font = `400 11px ${FONT_FAMILY}`;
  for (const bus of visible.buses.toSorted((a, b) => b.degree - a.degree)) {
    const text = [!fitsInside(bus) && shortened(bus.element.id), view.room >= 40 && bus.note].filter(Boolean);
    if (text.length > 0) label(text.join(': '), view.bus(bus), view.busRadius, inks.muted);
  }
}

function paintPins({ pen, view, inks, pins }: Frame): void {
  pen.font = `600 10px ${FONT_FAMILY}`;
  for (const [key, threads] of pins ?? []) {
    const shape = view.scene.byKey.get(key);
    if (!shape) continue;
    const { x, y } = view.centre(shape);
    pen.roundRect(x + 4, y - 21, 18, 17, [8, 8, 8, 1]);
    finish(pen, inks.accent, inks.page, 1.5);
    pen.fillStyle = inks.page;
    pen.fillText(threads > 9 ? '9+' : String(threads), x + 13, y - 12);
  }
}

type Visible = ReturnType<typeof visibleShapes>;

function visibleShapes(view: View) {
  const { buses, lines, generators, demands } = view.scene;
  const unitsInView = (units: UnitShape[]) => units.filter(({ bus }) => view.sees(view.bus(bus)));
  return {
    buses: buses.filter((bus) => view.sees(view.bus(bus))),
    lines: lines.filter(({ from, to }) => view.sees(view.bus(from), view.bus(to))),
    generators: unitsInView(generators),
    demands: view.showsDetail ? unitsInView(demands) : [],
  };
}

export function paint(frame: Frame): void {
  const { pen, view } = frame;
  const visible = visibleShapes(view);
  pen.clearRect(0, 0, view.size.width, view.size.height);
  pen.beginPath();
  [pen.textAlign, pen.textBaseline, pen.lineJoin] = ['center', 'middle', 'round'];
  paintHalos(frame);
  paintLines(frame, visible.lines);
  paintDemands(frame, visible.demands);
  paintGenerators(frame, visible.generators);
  paintBuses(frame, visible.buses);
  if (view.showsDetail) paintLabels(frame, visible);
  paintPins(frame);
}
