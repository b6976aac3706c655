import type { Bus, Demand, Generator, Line } from '@stackelgrid/model';
import * as z from 'zod';
import { Omissions, tidy } from '../importing.ts';
import { Warnings } from '../warnings.ts';
import { unpack, type Element, type Frames } from './frames.ts';

export interface Terminal {
  id: string;
  kilovolts: number;
  isOn: boolean;
}

const pointSchema = z.object({ coordinates: z.array(z.number()).min(2) });

/** A pandapower network on its way to a scenario. */
export class PandapowerNetwork {
  readonly lists = { buses: [] as Bus[], lines: [] as Line[], generators: [] as Generator[], demands: [] as Demand[] };
  readonly warnings = new Warnings();
  readonly omissions = new Omissions();
  readonly frames: Frames;
  readonly #terminals = new Map<string, Terminal>();

  constructor(frames: Frames) {
    this.frames = frames;
    // Release 2 has the places in a table of their own.
    const places = new Map(
      frames.rows('bus_geodata').map((place) => [place.index, [place.cell('x'), place.cell('y')]]),
    );
    for (const bus of frames.rows('bus')) {
      const { index: id } = bus;
      const point = unpack(bus.cell('geo'), `The geo of ${bus.id}`) ?? { coordinates: places.get(id) };
      const [x, y] = pointSchema.safeParse(point).data?.coordinates ?? [];
      const [name, zone] = [bus.text('name'), bus.text('zone')];
      this.lists.buses.push({ id, ...(name && { name }), ...(x !== undefined && { x, y }), ...(zone && { zone }) });
      this.#terminals.set(id, { id, kilovolts: bus.number('vn_kv'), isOn: bus.flag('in_service', true) });
    }
  }

  busOf(element: Element, column = 'bus'): Terminal {
    const id = String(element.number(column));
    return this.#terminals.get(id) ?? element.fail(`${column} is ${id}, which is no bus. Add it, or mend the number.`);
  }

  isInService(element: Element, ...buses: Terminal[]): boolean {
    return element.flag('in_service', true) && buses.every(({ isOn }) => isOn);
  }

  addLine([from, to]: readonly Terminal[], isOn: boolean, line: Omit<Line, 'from' | 'to'>): void {
    if (from === to) return this.warnings.add('A line from a bus to itself moves no power and was left out', line.id);
    const inService = isOn && from.isOn && to.isOn;
    this.lists.lines.push({ ...line, from: from.id, to: to.id, ...(!inService && { inService }) });
  }

  addDemand(element: Element, megawatts: number): void {
    const bus = this.busOf(element);
    if (megawatts === 0) return;
    if (this.isInService(element, bus))
      this.lists.demands.push({ id: element.id, bus: bus.id, quantity: tidy(megawatts) });
    else this.warnings.add('A fixed load or injection that is out of service was left out', element.id);
  }
}

/** A branch has a limit only if it has a `max_loading_percent`. */
export function ratingOf(branch: Element, megavoltAmperes: number): Pick<Line, 'maxFlow'> {
  const maxFlow = tidy((branch.number('max_loading_percent', 0) / 100) * megavoltAmperes);
  return maxFlow > 0 && maxFlow < 1e10 ? { maxFlow } : {};
}
