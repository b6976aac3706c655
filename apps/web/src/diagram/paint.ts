import { MARK_COLOURS } from '../lib/colours.ts';
import { elementKey } from '../lib/elements.ts';
import { paintText } from './paint-text.ts';
import { arrowhead, circle, finish, segment, type Frame } from './pen.ts';
import type { BusShape, LineShape, Shape, UnitShape } from './scene.ts';

function paintHalo({ pen, view }: Frame, shape: Shape, colour: string): void {
  pen.globalAlpha = 0.5;
  if ('from' in shape) {
    segment(pen, ...view.ends(shape));
    finish(pen, null, colour, 10);
  } else {
    circle(pen, view.centre(shape), ('bus' in shape ? 1.2 * view.unitRadius : view.busRadius) + 6);
    finish(pen, colour, colour, 2);
  }
  pen.globalAlpha = 1;
}

function paintHalos(frame: Frame): void {
  const { view, selected, inks } = frame;
  for (const { shape, mark } of view.scene.marked) paintHalo(frame, shape, MARK_COLOURS[mark]);
  const chosen = selected?.list === 'firms' ? view.scene.generators.filter(({ firm }) => firm === selected.id) : [];
  for (const shape of [selected && view.scene.byKey.get(elementKey(selected)), ...chosen]) {
    if (shape) paintHalo(frame, shape, inks.accent);
  }
}

const isCongested = ({ limited, load }: LineShape) => limited && load !== 0;

/** The arrow of a line's flow, and a bar across it for a limit, so that colour alone never has to tell. */
function paintLineSigns({ pen, view, inks }: Frame, line: LineShape, width: number): void {
  const [a, b] = view.ends(line);
  if (Math.hypot(b.x - a.x, b.y - a.y) < 2 * view.busRadius + 10) return;
  const angle = Math.atan2(b.y - a.y, b.x - a.x) + (line.load < 0 || line.oneWay < 0 ? Math.PI : 0);
  const [{ x, y }, cos, sin] = [view.centre(line), Math.cos(angle), Math.sin(angle)];
  const at = (ahead: number, side: number) => ({ x: x + ahead * cos - side * sin, y: y + ahead * sin + side * cos });
  if (line.load !== 0) {
    arrowhead(pen, { x, y }, angle, 3.5 + width);
    finish(pen, line.limited ? inks.congested : inks.muted);
  }
  if (line.oneWay !== 0) {
    for (const side of [-3.5, 3.5]) segment(pen, at(-2.5, side), at(2.5, 0));
    finish(pen, null, inks.muted, 1.25);
  }
  if (line.limited) {
    const [ahead, reach] = line.load === 0 ? [0, 4.5] : [4.5 + width, 7];
    segment(pen, at(ahead, -reach), at(ahead, reach));
    finish(pen, null, inks.congested, line.load === 0 ? 1.75 : 2.5);
  }
}

function paintLine(frame: Frame, line: LineShape): void {
  const { pen, view, inks } = frame;
  // Lines one pixel wide are far quicker to draw, which matters when thousands are in view.
  const width =
    view.room < 45
      ? isCongested(line)
        ? 3
        : 1
      : (isCongested(line) ? 2.5 : 1) + Math.ceil(5 * Math.abs(line.load)) / 2;
  const dashed = line.dashed || line.mark === 'removed';
  if (dashed) pen.setLineDash([4, 4]);
  segment(pen, ...view.ends(line));
  finish(pen, null, isCongested(line) ? inks.congested : inks.wire, width);
  if (dashed) pen.setLineDash([]);
  if (view.showsDetail) paintLineSigns(frame, line, width);
}

/** From afar a congested line is a speck, and needs a ring to be found. */
function ringCongestion({ pen, view, inks }: Frame, lines: LineShape[]): void {
  for (const line of lines) circle(pen, view.centre(line), 9);
  finish(pen, null, inks.congested, 2);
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
    const colour = bus.colour ?? (view.showsDetail ? inks.page : inks.muted);
    if (radius < 2.5) {
      // From afar the prices must still read as areas of colour.
      const half = bus.colour ? 2.3 : radius;
      pen.fillStyle = colour;
      pen.fillRect(point.x - half, point.y - half, 2 * half, 2 * half);
      continue;
    }
    circle(pen, point, radius);
    if (bus.idle) finish(pen, inks.page, inks.wire);
    else finish(pen, colour, view.showsDetail ? inks.muted : undefined);
  }
}

export function paint(frame: Frame): void {
  const { pen, view } = frame;
  const visible = view.visibleShapes();
  const congested = visible.lines.filter(isCongested);
  pen.clearRect(0, 0, view.size.width, view.size.height);
  pen.beginPath();
  pen.lineJoin = 'round';
  paintHalos(frame);
  for (const line of visible.lines) if (!isCongested(line)) paintLine(frame, line);
  for (const line of congested) paintLine(frame, line);
  paintDemands(frame, visible.demands);
  if (view.showsDetail) paintGenerators(frame, visible.generators);
  paintBuses(frame, visible.buses);
  if (!view.showsDetail) {
    paintGenerators(frame, visible.generators);
    ringCongestion(frame, congested);
  }
  paintText(frame, visible);
}
