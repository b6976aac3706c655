import { MARK_COLOURS, MARK_SIGNS } from '../lib/colours.ts';
import { shortened } from '../lib/format.ts';
import { FONT_FAMILY } from '../ui/theme.ts';
import { LabelSpace } from './labels.ts';
import type { Point } from './geometry.ts';
import { circle, finish, type Frame } from './pen.ts';
import type { BusShape, Shape } from './scene.ts';
import type { Visible } from './view.ts';

const LONGEST_LABEL = 16;
const BADGE_RADIUS = 8;
/** With more marks than this their signs would hide the network, and their halos must do. */
const MOST_SIGNS = 60;

/** The count of an element's open threads, or the sign of its mark. */
interface Badge {
  at: Point;
  text: string;
  colour?: string;
}

function badgesOf({ view, pins }: Frame): Badge[] {
  const { byKey, marked } = view.scene;
  function beside(shape: Shape, side: number): Point {
    const { x, y } = view.centre(shape);
    // Above a unit that hangs from its bus, a badge would cover the bus.
    const hangs = 'bus' in shape && Math.sin(shape.angle) > 0;
    return { x: x + 13 * side, y: y + (hangs ? 13 : -13) };
  }
  const threads = [...(pins ?? [])].flatMap(([key, count]) => {
    const shape = byKey.get(key);
    return shape ? { at: beside(shape, 1), text: count > 9 ? '9+' : String(count) } : [];
  });
  const signs =
    marked.length > MOST_SIGNS
      ? []
      : marked.map(({ shape, mark }) => ({
          at: beside(shape, -1),
          text: MARK_SIGNS[mark],
          colour: MARK_COLOURS[mark],
        }));
  return [...threads, ...signs];
}

/** Black or white, whichever reads better on a #rrggbb colour. */
function inkOn(colour: string): string {
  const [red, green, blue] = [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 118 ? '#0b0e12' : '#fff';
}

function paintLabels({ pen, view, inks }: Frame, visible: Visible, badges: Badge[]): void {
  const space = new LabelSpace(view.size.width, view.size.height);
  for (const line of visible.lines) space.addLine(...view.ends(line));
  for (const unit of [...visible.generators, ...visible.demands]) space.addLine(view.bus(unit.bus), view.unit(unit));
  for (const bus of visible.buses) space.take(view.bus(bus), 2 * view.busRadius);
  for (const unit of visible.generators) space.take(view.unit(unit), 2 * view.unitRadius);
  for (const unit of visible.demands) space.take(view.unit(unit), 1.6 * view.unitRadius);
  for (const { at } of badges) space.take(at, 2 * BADGE_RADIUS + 10);
  const label = (text: string, point: Point, radius: number, colour: string) => {
    const place = space.place(point, radius, pen.measureText(text).width);
    if (!place) return;
    [pen.strokeStyle, pen.lineWidth, pen.fillStyle] = [inks.page, 3, colour];
    pen.strokeText(text, place.x, place.y);
    pen.fillText(text, place.x, place.y);
  };
  const fitsInside = ({ element }: BusShape) => view.busRadius >= 6.5 && element.id.length <= view.busRadius / 2.85;
  pen.font = `600 ${view.busRadius < 9 ? 9 : 10}px ${FONT_FAMILY}`;
  for (const bus of visible.buses.filter(fitsInside)) {
    const { x, y } = view.bus(bus);
    pen.fillStyle = bus.colour ? inkOn(bus.colour) : bus.idle ? inks.muted : inks.text;
    pen.fillText(bus.element.id, x, y + 0.5, 2 * view.busRadius - 3);
  }
  pen.font = `600 11px ${FONT_FAMILY}`;
  for (const unit of visible.generators)
    label(shortened(unit.element.id, LONGEST_LABEL), view.unit(unit), view.unitRadius, inks.text);
  pen.font = `400 11px ${FONT_FAMILY}`;
  for (const bus of visible.buses.toSorted((a, b) => b.neighbours.length - a.neighbours.length)) {
    const text = [!fitsInside(bus) && shortened(bus.element.id, LONGEST_LABEL), view.room >= 40 && bus.note].filter(
      Boolean,
    );
    if (text.length > 0) label(text.join(': '), view.bus(bus), view.busRadius, bus.note ? inks.text : inks.muted);
  }
}

export function paintText(frame: Frame, visible: Visible): void {
  const { pen, view, inks } = frame;
  const badges = badgesOf(frame);
  [pen.textAlign, pen.textBaseline] = ['center', 'middle'];
  if (view.showsDetail) paintLabels(frame, visible, badges);
  pen.font = `600 11px ${FONT_FAMILY}`;
  for (const { at, text, colour } of badges) {
    if (colour) circle(pen, at, BADGE_RADIUS);
    else pen.roundRect(at.x - BADGE_RADIUS, at.y - BADGE_RADIUS, 2 * BADGE_RADIUS, 2 * BADGE_RADIUS, [7, 7, 7, 1]);
    finish(pen, colour ?? inks.text, inks.page, 1.5);
    pen.fillStyle = colour ? inkOn(colour) : inks.page;
    pen.fillText(text, at.x, at.y + 0.5);
  }
}
