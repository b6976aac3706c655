import { isInService, type Bus, type Demand, type Generator, type Line } from '@stackelgrid/model';
import { CaseError, tidy, WITHOUT_COST, zoning } from '../importing.ts';
import { islandRoots } from '../islands.ts';
import { checkRowCount } from '../limits.ts';
import type { Warnings } from '../warnings.ts';
import { acLine, dcLine } from './branches.ts';
import { BUS_TYPES, namedRows, NO_LOWER_LIMIT, UNLIMITED, type NamedRow } from './columns.ts';
import { costSteps, stepFields } from './costs.ts';
import type { Row } from './matrices.ts';
import type { CaseFile } from './statements.ts';

interface Unit {
  id: string;
  name?: string;
  carrier?: string;
  inService: boolean;
}

/** Turns a case's tables into the lists of a scenario, as MATPOWER's DC optimal power flow understands them. */
export class CaseNetwork {
  readonly buses: Bus[] = [];
  readonly lines: Line[] = [];
  readonly generators: Generator[] = [];
  readonly demands: Demand[] = [];
  /** The line of the file that each element comes from. */
  readonly origins = new Map<object, number>();
  readonly #busRows = new Map<number, NamedRow<'bus'>>();
  readonly #file: CaseFile;
  readonly #warnings: Warnings;

  constructor(file: CaseFile, baseMva: number, warnings: Warnings) {
    this.#file = file;
    this.#warnings = warnings;
    this.#addBuses();
    this.#addGenerators();
    this.#addBranches(baseMva);
    this.#addDcLines();
    this.#addSwitches();
    this.#checkReferenceBuses();
  }

  #add<T extends object>(list: T[], line: number, element: T): void {
    list.push(element);
    this.origins.set(element, line);
  }

  /** A row of texts for each of `count` elements, or no rows. */
  #names(field: keyof CaseFile['names'], count: number): string[][] {
    const rows = this.#file.names[field] ?? [];
    const names = rows.length === count ? rows : rows.flat().map((name) => [name]);
    if (names.length === count) return names.map((texts) => texts.map((text) => text.trim()));
    if (names.length > 0)
      this.#warnings.add(`mpc.${field} has ${names.length} names for ${count} rows and was left out`);
    return [];
  }

  #addBuses(): void {
    const rows = namedRows('bus', this.#file.tables.bus);
    const names = this.#names('bus_name', rows.length);
    const places = rows.map(({ BUS_AREA, ZONE }) => ({ area: BUS_AREA, zone: ZONE }));
    const zoneOf = zoning(places);
    rows.forEach((row, index) => {
      this.#registerBus(row);
      const id = String(row.BUS_I);
      const name = names.at(index)?.[0];
      this.#add(this.buses, row.line, { id, ...(name && { name }), ...zoneOf(places[index]) });
      // At 1 p.u. of voltage a shunt conductance draws GS MW.
      const quantity = row.GS === 0 ? row.PD : tidy(row.PD + row.GS);
      if (quantity === 0) return;
      if (row.BUS_TYPE !== BUS_TYPES.isolated) this.#add(this.demands, row.line, { id: `D${id}`, bus: id, quantity });
      else this.#warnings.add('As in MATPOWER, the load of an isolated bus (type 4) is left out', `bus ${id}`);
    });
  }

  #registerBus(row: NamedRow<'bus'>): void {
    const { BUS_I, BUS_TYPE, line } = row;
    if (!Number.isSafeInteger(BUS_I) || BUS_I < 0) {
      throw new CaseError(line, `the bus number is ${BUS_I}. Give a positive whole number.`);
    }
    const twin = this.#busRows.get(BUS_I);
    if (twin) throw new CaseError(line, `bus ${BUS_I} is also on line ${twin.line}. Give each bus its own number.`);
    if (!Object.values(BUS_TYPES).includes(BUS_TYPE)) {
      throw new CaseError(line, `bus ${BUS_I} has type ${BUS_TYPE}. Give 1, 2, 3 or 4.`);
    }
    this.#busRows.set(BUS_I, row);
  }

  #isConnected(bus: number, id: string, line: number): boolean {
    const row = this.#busRows.get(bus);
    if (!row)
      throw new CaseError(line, `${id} is at bus ${bus}, which is not in mpc.bus. Add the bus, or mend the number.`);
    return row.BUS_TYPE !== BUS_TYPES.isolated;
  }

  /** What is out of service changes no result, so a fault in it does not stop the import. */
  #convert(id: string, inService: boolean, add: () => void): void {
    try {
      add();
    } catch (error) {
      if (inService || !(error instanceof CaseError)) throw error;
      this.#warnings.add('Left out, being out of service and not representable', `${id} (line ${error.line})`);
    }
  }

  #addGenerators(): void {
    const rows = namedRows('gen', this.#file.tables.gen);
    const costs = this.#file.tables.gencost ?? [];
    // A second block of rows holds the costs of reactive power, which a DC model has no use for.
    if (![0, rows.length, 2 * rows.length].includes(costs.length)) {
      throw new CaseError(
        costs[0].line,
        `mpc.gencost has ${costs.length} rows for the ${rows.length} of mpc.gen. A market needs a cost for each generator.`,
      );
    }
    const names = this.#names('gen_name', rows.length);
    const fuels = this.#names('genfuel', rows.length);
    rows.forEach((row, index) => {
      const id = `G${index + 1}`;
      const inService = this.#isConnected(row.GEN_BUS, id, row.line) && row.GEN_STATUS > 0;
      // RTS-GMLC and others give a name, a type and a fuel.
      const [name, , fuel] = names.at(index) ?? [];
      const unit = { id, name, carrier: fuels.at(index)?.[0] || fuel, inService };
      this.#convert(id, inService, () => this.#addGenerator(row, costs.at(index), unit));
      checkRowCount('generators', this.generators.length);
    });
  }

  #addGenerator(row: NamedRow<'gen'>, cost: Row | undefined, unit: Unit): void {
    if (row.PMIN > row.PMAX || row.PMIN >= UNLIMITED || row.PMAX < NO_LOWER_LIMIT) {
      throw new CaseError(row.line, `${unit.id} has no output from PMIN ${row.PMIN} to PMAX ${row.PMAX}. Mend them.`);
    }
    const hasFloor = row.PMIN > -UNLIMITED;
    if (!hasFloor) this.#warnings.add(`An output with no lower limit was given one of ${NO_LOWER_LIMIT} MW`, unit.id);
    const floor = hasFloor ? row.PMIN : NO_LOWER_LIMIT;
    const steps = cost
      ? costSteps(cost, unit.id, [floor, row.PMAX], this.#warnings)
      : [{ minOutput: floor, maxOutput: row.PMAX, costIntercept: 0, costSlope: 0, fixedCost: 0 }];
    const name = unit.name || (steps.length > 1 ? unit.id : undefined);
    for (const fields of stepFields(unit.id, steps)) {
      this.#add(this.generators, row.line, {
        ...fields,
        ...(name && { name }),
        bus: String(row.GEN_BUS),
        ...(!cost && WITHOUT_COST),
        ...(!unit.inService && { inService: false }),
        ...(unit.carrier && { carrier: unit.carrier }),
      });
    }
  }

  #addLine(
    row: Record<'F_BUS' | 'T_BUS' | 'BR_STATUS' | 'line', number>,
    id: string,
    electrics: () => Partial<Line>,
  ): void {
    const ends = [row.F_BUS, row.T_BUS];
    const inService = ends.map((bus) => this.#isConnected(bus, id, row.line)).every(Boolean) && row.BR_STATUS > 0;
    this.#convert(id, inService, () => {
      const [from, to] = ends.map(String);
      const line = { id, from, to, ...electrics(), ...(!inService && { inService }) };
      if (from !== to) this.#add(this.lines, row.line, line);
      else this.#warnings.add('A line from a bus to itself moves no power and was left out', id);
    });
  }

  #addBranches(baseMva: number): void {
    namedRows('branch', this.#file.tables.branch).forEach((row, index) => {
      const id = `L${index + 1}`;
      if (row.BR_STATUS !== 0 && row.BR_STATUS !== 1) {
        throw new CaseError(row.line, `BR_STATUS (column 11) of ${id} is ${row.BR_STATUS}. Give 1 (in service) or 0.`);
      }
      this.#addLine(row, id, () => acLine(row, id, baseMva, this.#warnings));
    });
  }

  #addDcLines(): void {
    const { dcline, dclinecost = [] } = this.#file.tables;
    namedRows('dcline', dcline).forEach((row, index) => {
      const id = `DC${index + 1}`;
      this.#addLine(row, id, () => dcLine(row, dclinecost[index], id, this.#warnings));
      const added = this.lines.at(-1);
      if (row.LOSS0 === 0 || added?.id !== id || !isInService(added)) return;
      this.#add(this.demands, row.line, { id: `${id}.loss`, bus: added.to, quantity: row.LOSS0 });
      this.#warnings.add('The fixed loss of a DC line became a demand at its far end', `${id}.loss`);
    });
  }

  #addSwitches(): void {
    namedRows('switch', this.#file.tables.switch).forEach((row, index) => {
      const rating = row.RATE_A > 0 && row.RATE_A < UNLIMITED && { maxFlow: row.RATE_A };
      const closed = { ...row, BR_STATUS: Number(row.BR_STATUS > 0 && row.STATE > 0) };
      this.#addLine(closed, `SW${index + 1}`, () => ({ reactance: 0, ...rating }));
      this.#warnings.add('A switch became a line without reactance, open or closed as it stands', `SW${index + 1}`);
    });
  }

  #checkReferenceBuses(): void {
    const references = [...this.#busRows.values()].filter(({ BUS_TYPE }) => BUS_TYPE === BUS_TYPES.reference);
    if (references.length < 2) return;
    const roots = islandRoots(
      this.buses,
      this.lines.filter((line) => isInService(line) && line.kind !== 'dc'),
    );
    const seen = new Set<string | undefined>();
    for (const { BUS_I, line } of references) {
      const root = roots.get(String(BUS_I));
      if (seen.has(root)) {
        this.#warnings.add(
          'MATPOWER would hold the angle of a second reference bus in an island fixed, and may give another result; here it is free',
          `bus ${BUS_I} (line ${line})`,
        );
      }
      seen.add(root);
    }
  }
}
