import { flowLimits, isInService, plantsOf, type Line, type Scenario } from '@stackelgrid/model';
import { firmColours, type Mark } from '../lib/colours.ts';
import { elementKey, type ElementRef } from '../lib/elements.ts';
import { typicalSpacing, type Positions } from './layout/positions.ts';
import type { Point } from './geometry.ts';

/** What a result or a diff adds to the plain network. Maps are keyed by id, and `marks` by element key. */
export interface Overlay {
  prices?: ReadonlyMap<string, { colour: string; text: string }>;
  flows?: ReadonlyMap<string, number>;
  /** Lines held at a limit, be that a flow or none. */
  limited?: ReadonlySet<string>;
  /** Keys of the generators, demands and buses that no power passes through. */
  idle?: ReadonlySet<string>;
  marks?: ReadonlyMap<string, Mark>;
  /** Leaves generators grey, so that only the marks have colour. */
  hidesFirms?: boolean;
}

interface Drawn {
  element: ElementRef;
  key: string;
  mark: Mark | undefined;
}

export interface BusShape extends Drawn, Point {
  colour: string | undefined;
  note: string | undefined;
  /** The far end of each of its lines. */
  neighbours: BusShape[];
  idle: boolean;
}

export interface LineShape extends Drawn {
  from: BusShape;
  to: BusShape;
  /** Parallel lines run side by side, in lanes counted from the middle. */
  lane: number;
  dashed: boolean;
  /** Its flow as a share of a large flow in this network, from −1 to 1. */
  load: number;
  limited: boolean;
  /** 1 or −1 where it may carry power one way only, and no flows are shown. */
  oneWay: number;
}

/** A generator or a demand, on a stalk from its bus. */
export interface UnitShape extends Drawn {
  bus: BusShape;
  angle: number;
  /** 1, or more where a bus has many units. */
  reach: number;
  firm: string | undefined;
  colour: string | undefined;
  idle: boolean;
}

export type Shape = BusShape | LineShape | UnitShape;

/** The network as shapes, in screen orientation: y grows downwards. */
export interface Scene {
  buses: BusShape[];
  lines: LineShape[];
  generators: UnitShape[];
  demands: UnitShape[];
  byKey: Map<string, Shape>;
  marked: { shape: Shape; mark: Mark }[];
  spacing: number;
}

const NO_FLOW = 0.005;
const UNITS_IN_A_RING = 6;

function shape(element: ElementRef, overlay: Overlay): Drawn {
  const key = elementKey(element);
  return { element, key, mark: overlay.marks?.get(key) };
}

export function onlyDirection(line: Line): number {
  const { minFlow, maxFlow } = flowLimits(line);
  return Number(minFlow >= 0) - Number(maxFlow <= 0);
}

const endsKey = ({ from: { key: a }, to: { key: b } }: LineShape) => (a < b ? `${a}\0${b}` : `${b}\0${a}`);

/** Also tells each bus of its neighbours. */
function lineShapes(scenario: Scenario, buses: Map<string, BusShape>, overlay: Overlay): LineShape[] {
  const sizes = Float64Array.from(overlay.flows?.values() ?? [], Math.abs).sort();
  const largeFlow = sizes[Math.floor(0.97 * sizes.length)] || sizes.at(-1) || 1;
  const lines = scenario.lines.flatMap((line) => {
    const [from, to] = [buses.get(line.from), buses.get(line.to)];
    if (!from || !to || from === to) return [];
    const flow = overlay.flows?.get(line.id) ?? 0;
    const { element, key, mark } = shape({ list: 'lines', id: line.id }, overlay);
    from.neighbours.push(to);
    to.neighbours.push(from);
    return {
      element,
      key,
      mark,
      from,
      to,
      lane: 0,
      dashed: !isInService(line),
      load: Math.abs(flow) < NO_FLOW ? 0 : Math.max(-1, Math.min(1, flow / largeFlow)),
      limited: overlay.limited?.has(line.id) ?? false,
      oneWay: overlay.flows ? 0 : onlyDirection(line),
    };
  });
  for (const parallel of Map.groupBy(lines, endsKey).values()) {
    parallel.forEach((line, index) => {
      line.lane = (index - (parallel.length - 1) / 2) * (line.from === parallel[0].from ? 1 : -1);
    });
  }
  return lines;
}

/** Shares a bus's units among the gaps between its lines, the roomiest gap first. */
function fanOut(units: UnitShape[], lineAngles: number[]): void {
  const angles = lineAngles.length > 0 ? lineAngles.toSorted((a, b) => a - b) : [Math.PI / 2];
  const gaps = angles.map((start, index) => ({
    start,
    width: (angles[index + 1] ?? angles[0] + 2 * Math.PI) - start,
    units: [] as UnitShape[],
  }));
  const room = (gap: (typeof gaps)[number]) => gap.width / (gap.units.length + 2);
  for (const unit of units) gaps.reduce((best, gap) => (room(gap) > room(best) ? gap : best)).units.push(unit);
  const rings = Math.min(3, Math.ceil(units.length / UNITS_IN_A_RING));
  for (const gap of gaps) {
    gap.units.forEach((unit, index) => {
      unit.angle = gap.start + (gap.width * (index + 1)) / (gap.units.length + 1);
      unit.reach = 1 + 0.7 * (index % rings);
    });
  }
}

function placeUnits(units: UnitShape[]): void {
  for (const [bus, own] of Map.groupBy(units, (unit) => unit.bus)) {
    fanOut(
      own,
      bus.neighbours.map(({ x, y }) => Math.atan2(y - bus.y, x - bus.x)),
    );
  }
}

/** What refers to a missing bus, as it may in a draft, is left out. */
export function buildScene(scenario: Scenario, positions: Positions, overlay: Overlay): Scene {
  const buses = scenario.buses.map(({ id }): BusShape => {
    const { x, y } = positions.get(id) ?? { x: 0, y: 0 };
    const price = overlay.prices?.get(id);
    const { element, key, mark } = shape({ list: 'buses', id }, overlay);
    const idle = overlay.idle?.has(key) ?? false;
    return { element, key, mark, x, y: -y, colour: price?.colour, note: price?.text, neighbours: [], idle };
  });
  const busById = new Map(buses.map((bus) => [bus.element.id, bus]));
  const colourOf = firmColours(overlay.hidesFirms ? [] : scenario.firms);
  const unit = (element: ElementRef, busId: string, look: Partial<UnitShape>): UnitShape[] => {
    const bus = busById.get(busId);
    const base = shape(element, overlay);
    const { firm, colour, mark = base.mark, idle = overlay.idle?.has(base.key) ?? false } = look;
    return bus ? [{ ...base, bus, angle: 0, reach: 1, firm, colour, mark, idle }] : [];
  };
  // A plant is drawn once, and stands for each of its steps.
  const steps = new Map<string, Shape>();
  const generators = plantsOf(scenario.generators).flatMap(({ first: { id, bus, firm }, steps: indices }) => {
    const keys = indices.map((index) => elementKey({ list: 'generators', id: scenario.generators[index].id }));
    const idle = indices.every(
      (index, step) => !isInService(scenario.generators[index]) || overlay.idle?.has(keys[step]),
    );
    const mark = keys.map((key) => overlay.marks?.get(key)).find(Boolean);
    const drawn = unit({ list: 'generators', id }, bus, { firm, colour: colourOf(firm), idle, mark });
    for (const plant of drawn) for (const key of keys) steps.set(key, plant);
    return drawn;
  });
  const demands = scenario.demands.flatMap(({ id, bus }) => unit({ list: 'demands', id }, bus, {}));
  const lines = lineShapes(scenario, busById, overlay);
  placeUnits([...generators, ...demands]);
  const byKey = new Map([...buses, ...lines, ...generators, ...demands].map((each) => [each.key, each]));
  const marked = [...byKey.values()].flatMap((each) => (each.mark ? { shape: each, mark: each.mark } : []));
  return {
    buses,
    lines,
    generators,
    demands,
    byKey: new Map([...byKey, ...steps]),
    marked,
    spacing: typicalSpacing(buses),
  };
}
