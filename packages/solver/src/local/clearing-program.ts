import { typicalSize } from '@stackelgrid/market/algebra';
import {
  DEFAULT_BASE_MVA,
  flowLimits,
  isInService,
  type ClearedMarket,
  type Demand,
  type Generator,
  type Scenario,
} from '@stackelgrid/model';
import type { Market } from '../network/market.ts';

/** A variable of the clearing, which costs `cost·level + slope·level²/2`. */
export interface Column {
  entries: (readonly [row: number, coefficient: number])[];
  lower: number;
  upper: number;
  cost: number;
  slope: number;
  generator?: Generator;
  /** Its level in a clearing, in MW, and for a line the shadow price in $/MWh. An angle has neither. */
  read?: (clearing: ClearedMarket) => { level: number; shadowPrice?: number };
}

/**
 * The clearing as a sparse quadratic program, `Σ entries·level = rightSide`, in outputs, demands, flows and angles. The
 * first rows are the buses' balances; then comes Kirchhoff's voltage law for each AC line.
 */
export interface ClearingProgram {
  columns: Column[];
  rightSide: number[];
  /** The MW, and the $/MWh, that count as 1 in the program. */
  quantityUnit: number;
  priceUnit: number;
}

/** A demand's range, value and slope. Fixed demand that may be shed is worth the price cap. */
function demandCurve({ quantity, priceIntercept = 0, priceSlope = 0, maxQuantity }: Demand, priceCap?: number) {
  if (quantity === undefined)
    return { lower: 0, upper: maxQuantity ?? Infinity, cost: -priceIntercept, slope: priceSlope };
  const sheddable = priceCap !== undefined && quantity > 0;
  return { lower: sheddable ? 0 : quantity, upper: quantity, cost: -(priceCap ?? 0), slope: 0 };
}

function unitColumns({ generators, demands, priceCap }: Scenario, rowOf: (bus: string) => number): Column[] {
  const supply = generators.map((generator, index): Column => ({
    entries: [[rowOf(generator.bus), 1]],
    lower: generator.minOutput ?? 0,
    upper: generator.maxOutput ?? Infinity,
    cost: generator.bid ?? generator.costIntercept,
    slope: generator.costSlope ?? 0,
    generator,
    read: (clearing) => ({ level: clearing.generators[index].output }),
  }));
  const use = demands.map((demand, index): Column => ({
    entries: [[rowOf(demand.bus), -1]],
    ...demandCurve(demand, priceCap),
    read: (clearing) => ({ level: clearing.demands[index].quantity }),
  }));
  return [...supply.filter((_, index) => isInService(generators[index])), ...use];
}

/** Adds a row to `rightSide` for each AC line. Angles are in the MW that they drive through a typical line. */
function networkColumns(scenario: Scenario, rowOf: (bus: string) => number, rightSide: number[]): Column[] {
  const { buses, lines, baseMva = DEFAULT_BASE_MVA } = scenario;
  const typical = typicalSize(lines.map(({ reactance = 0 }) => reactance));
  const angles = buses.map((): Column => ({ entries: [], lower: -Infinity, upper: Infinity, cost: 0, slope: 0 }));
  const flows = lines.flatMap((line, index): Column[] => {
    if (!isInService(line)) return [];
    const [from, to] = [rowOf(line.from), rowOf(line.to)];
    const entries: Column['entries'] = [
      [from, -1],
      [to, 1],
    ];
    if (line.kind !== 'dc') {
      // reactance·flow = baseMva·(θfrom − θto − phaseShift)
      const { reactance = 0, phaseShift = 0 } = line;
      const size = Math.max(typical, Math.abs(reactance));
      const row = rightSide.push((-baseMva * phaseShift * Math.PI) / 180 / size) - 1;
      entries.push([row, reactance / size]);
      angles[from].entries.push([row, -typical / size]);
      angles[to].entries.push([row, typical / size]);
    }
    const { minFlow, maxFlow } = flowLimits(line);
    const read = ({ lines: { [index]: cleared } }: ClearedMarket) => ({
      level: cleared.flow,
      shadowPrice: cleared.shadowPrice,
    });
    return [{ entries, lower: minFlow, upper: maxFlow, cost: 0, slope: 0, read }];
  });
  return [...flows, ...angles.filter(({ entries }) => entries.length > 0)];
}

export function clearingProgram({ scenario, megawatts: quantityUnit, dollars: priceUnit }: Market): ClearingProgram {
  const rows = new Map(scenario.buses.map(({ id }, row) => [id, row]));
  const rowOf = (bus: string) => rows.get(bus) ?? -1;
  const rightSide = scenario.buses.map(() => 0);
  const columns = [...unitColumns(scenario, rowOf), ...networkColumns(scenario, rowOf, rightSide)];
  return {
    columns: columns.map((column) => ({
      ...column,
      lower: column.lower / quantityUnit,
      upper: column.upper / quantityUnit,
      cost: column.cost / priceUnit,
      slope: (column.slope * quantityUnit) / priceUnit,
    })),
    rightSide: rightSide.map((value) => value / quantityUnit),
    quantityUnit,
    priceUnit,
  };
}
