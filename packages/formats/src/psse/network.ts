import type { Demand, Generator, Line } from '@stackelgrid/model';
import { CaseError, Omissions, tidy } from '../importing.ts';
import { checkRowCount } from '../limits.ts';
import type { Warnings } from '../warnings.ts';
import type { Header } from './header.ts';
import type { RawRecord } from './records.ts';

export interface RawBus {
  id: string;
  name: string;
  area: number;
  zone: number;
  baseKv: number;
  /** In per unit. */
  voltage: number;
  isIsolated: boolean;
  line: number;
}

/** What a RAW file has given so far. */
export class RawNetwork {
  readonly buses = new Map<string, RawBus>();
  readonly lists = { lines: [] as Line[], generators: [] as Generator[], demands: [] as Demand[] };
  /** The line of the file that each element comes from. */
  readonly origins = new Map<object, number>();
  readonly omissions = new Omissions();
  readonly version: number;
  readonly baseMva: number;
  readonly warnings: Warnings;
  readonly #uses = new Map<string, number>();
  /** The MW that conductances to ground draw at each bus. */
  readonly #shunts = new Map<RawBus, number>();

  constructor({ version, baseMva }: Header, warnings: Warnings) {
    this.version = version;
    this.baseMva = baseMva;
    this.warnings = warnings;
  }

  addBus(bus: RawBus): void {
    const twin = this.buses.get(bus.id);
    if (twin)
      throw new CaseError(bus.line, `bus ${bus.id} is also on line ${twin.line}. Give each bus its own number.`);
    checkRowCount('buses', this.buses.set(bus.id, bus).size);
  }

  /** The bus that a field names. A minus marks the metered end of a branch. */
  busAt(record: RawRecord, index: number, name: string): RawBus {
    const id = String(Math.abs(record.number(index, name)));
    return (
      this.buses.get(id) ??
      record.fail(
        `${name} (field ${index + 1}) is bus ${id}, which is not in the bus data. Add it, or mend the number.`,
      )
    );
  }

  /** An id from the buses and the identifier by which PSS/E knows the element. */
  idOf(prefix: string, buses: readonly RawBus[], identifier: string): string {
    const id = prefix + [...buses.map((bus) => bus.id), identifier || '1'].join('-');
    const uses = (this.#uses.get(id) ?? 0) + 1;
    this.#uses.set(id, uses);
    if (uses === 1) return id;
    this.warnings.add(
      'An element with the buses and identifier of an earlier one was kept beside it',
      `${id} (${uses})`,
    );
    return `${id} (${uses})`;
  }

  add<List extends keyof RawNetwork['lists']>(
    list: List,
    record: { line: number },
    element: RawNetwork['lists'][List][number],
  ): void {
    checkRowCount(list, (this.lists[list] as object[]).push(element));
    this.origins.set(element, record.line);
  }

  addLine(record: RawRecord, ends: readonly [RawBus, RawBus], isOn: boolean, line: Omit<Line, 'from' | 'to'>): void {
    const [from, to] = ends;
    if (from === to) return this.warnings.add('A line from a bus to itself moves no power and was left out', line.id);
    const inService = isOn && !from.isIsolated && !to.isIsolated;
    this.add('lines', record, { ...line, from: from.id, to: to.id, ...(!inService && { inService }) });
  }

  addShunt(bus: RawBus, megawatts: number): void {
    if (megawatts !== 0 && !bus.isIsolated) this.#shunts.set(bus, (this.#shunts.get(bus) ?? 0) + megawatts);
  }

  /** As in MATPOWER, a conductance draws its MW at 1 p.u. of voltage. */
  addShuntDemands(): void {
    for (const [{ id, line }, megawatts] of this.#shunts) {
      this.add('demands', { line }, { id: `S${id}`, bus: id, quantity: tidy(megawatts) });
      this.warnings.add('The MW that shunts draw became demands', `S${id}`);
    }
  }
}
