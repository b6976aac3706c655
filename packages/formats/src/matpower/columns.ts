import { CaseError, NO_LIMIT } from '../importing.ts';
import type { Row } from './matrices.ts';

/** The columns that a DC optimal power flow uses, counted from 1 and named as in MATPOWER's manual. */
const COLUMNS = {
  bus: { BUS_I: 1, BUS_TYPE: 2, PD: 3, GS: 5, BUS_AREA: 7, ZONE: 11 },
  gen: { GEN_BUS: 1, GEN_STATUS: 8, PMAX: 9, PMIN: 10 },
  branch: { F_BUS: 1, T_BUS: 2, BR_X: 4, RATE_A: 6, TAP: 9, SHIFT: 10, BR_STATUS: 11, ANGMIN: 12, ANGMAX: 13 },
  dcline: { F_BUS: 1, T_BUS: 2, BR_STATUS: 3, PMIN: 10, PMAX: 11, LOSS0: 16, LOSS1: 17 },
  // PowerModels.jl adds this table.
  switch: { F_BUS: 1, T_BUS: 2, STATE: 5, RATE_A: 6, BR_STATUS: 7 },
  'if.map': { INTERFACE: 1, BRANCH: 2 },
  'if.lims': { INTERFACE: 1, LOWER: 2, UPPER: 3 },
} as const;

/** A branch may lack its two angle limits, which then read as 0: no limit. */
const FEWEST_COLUMNS = { bus: 13, gen: 10, branch: 11, dcline: 17, switch: 7, 'if.map': 2, 'if.lims': 3 };
const MAY_BE_INFINITE = new Set(['PMAX', 'PMIN', 'RATE_A', 'ANGMIN', 'ANGMAX', 'LOWER', 'UPPER']);
const LABELS = new Set(['BUS_AREA', 'ZONE']);

export const BUS_TYPES = { unset: 0, load: 1, generator: 2, reference: 3, isolated: 4 };
export const COST_MODELS = { piecewise: 1, polynomial: 2 };

type Table = keyof typeof COLUMNS;
export type NamedRow<T extends Table> = Record<keyof (typeof COLUMNS)[T] | 'line', number>;

/** A table's rows by column name, with every number that will be used checked. */
export function namedRows<T extends Table>(table: T, rows: readonly Row[] = []): NamedRow<T>[] {
  const columns = Object.entries<number>(COLUMNS[table]);
  return rows.map(({ line, values }) => {
    if (values.length < FEWEST_COLUMNS[table]) {
      const found = `mpc.${table} has ${values.length} columns`;
      throw new CaseError(line, `${found}; MATPOWER's has at least ${FEWEST_COLUMNS[table]}. Add those missing.`);
    }
    const named: Record<string, number> = { line };
    for (const [name, column] of columns) {
      const value = values[column - 1] ?? 0;
      if (LABELS.has(name) && !Number.isFinite(value)) {
        named[name] = 0;
        continue;
      }
      if (Number.isNaN(value) || (!Number.isFinite(value) && !MAY_BE_INFINITE.has(name))) {
        throw new CaseError(line, `${name} (column ${column} of mpc.${table}) is ${value}. Give a finite number.`);
      }
      named[name] = value;
    }
    return named as NamedRow<T>;
  });
}

export const NO_LOWER_LIMIT = -NO_LIMIT;
/** MATPOWER takes a rating from here up as none. */
export const UNLIMITED = 1e10;
