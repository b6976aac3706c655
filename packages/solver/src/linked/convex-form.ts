import { ProgramDraft, type LeaderMpcc, type QuadraticProgram, type Variable } from '@stackelgrid/market';
import { nearestPowerOfTwo } from '../interior/reduction.ts';

type Place = Variable['place'];

export interface Units {
  megawatts: number;
  dollars: number;
  /** $ for one unit of the objective. */
  money: number;
}

/**
 * A leader's MPCC without its pairs, as a program with figures near 1 whose objective is the firm's loss. Its first
 * columns are the MPCC's variables. A pair is `2·variable` for an upper limit, and one more for a lower.
 */
export interface ConvexForm {
  program: QuadraticProgram;
  /** The MW, $/MWh or $/h in one unit of each variable. */
  sizes: Float64Array;
  pairs: number[];
  /** By pair; −1 where there is none. */
  multiplierOf: Int32Array;
  /** By level: the firm's bids that stand in that column's condition and nowhere else, and so can stand in for its multipliers. */
  loneBids: Map<number, number>;
  /** By column and by row: the period and outcome that it is of. */
  columnPlaces: Place[];
  rowPlaces: Place[];
  periodStarts: number[];
  profitAt: (loss: number) => number;
  lossAt: (profit: number) => number;
}

function sizesOf({ variables, clearings }: LeaderMpcc, { megawatts, dollars }: Units): Float64Array {
  const sizes = Float64Array.from(variables, ({ stem }) => {
    if (/offered|available|^room_/.test(stem)) return megawatts;
    return stem.endsWith('asked') ? megawatts * dollars : dollars;
  });
  for (const { columns } of clearings) for (const { level } of columns) sizes[level] = megawatts;
  return sizes;
}

function loneBidsOf({ constraints, clearings }: LeaderMpcc): Map<number, number> {
  const uses = new Map<number, number>();
  for (const { stem, terms } of constraints) {
    if (stem.includes('mccormick')) continue;
    for (const [, variable] of terms) uses.set(variable, (uses.get(variable) ?? 0) + 1);
  }
  const lone = clearings.flatMap(({ columns }) =>
    columns.flatMap(({ level, holding }) => {
      const [sign, bid] = holding?.offer ?? [0, -1];
      return sign === 1 && holding?.limit === undefined && uses.get(bid) === 1 ? [[level, bid] as const] : [];
    }),
  );
  return new Map(lone);
}

/** A square in a constraint becomes its tangent at `point`, which only loosens it. Without a point, such rows are left out. */
export function convexFormOf(mpcc: LeaderMpcc, units: Units, point?: Float64Array): ConvexForm {
  const { variables, constraints, profit } = mpcc;
  const sizes = sizesOf(mpcc, units);
  const draft = new ProgramDraft(variables.length + 1);
  variables.forEach(({ lower, upper }, variable) => draft.addColumn(lower / sizes[variable], upper / sizes[variable]));
  const [columnPlaces, rowPlaces] = [variables.map(({ place }) => place), [] as Place[]];
  const periodStarts: number[] = [];
  const turnOf = ({ place }: { place: Place }) => place.period ?? Number.MAX_SAFE_INTEGER;
  const inOrder = [...constraints].sort((first, second) => turnOf(first) - turnOf(second));
  for (const { stem, place, terms, squares, relation, constant } of inOrder) {
    if (!point && (squares || stem.includes('mccormick'))) continue;
    const scaled = terms.map(([coefficient, variable]) => [coefficient * sizes[variable], variable]);
    let side = constant;
    for (const [coefficient, variable] of squares ?? []) {
      const touch = (point?.[variable] ?? 0) * sizes[variable];
      scaled.push([2 * coefficient * touch * sizes[variable], variable]);
      side += coefficient * touch ** 2;
    }
    const weight = 1 / nearestPowerOfTwo(scaled.reduce((most, [entry]) => Math.max(most, Math.abs(entry)), 0) || 1);
    const row = draft.addRow(side * weight);
    for (const [entry, variable] of scaled) if (entry !== 0) draft.addEntry(row, variable, entry * weight);
    if (row === 0 || place.period !== rowPlaces[row - 1].period) periodStarts.push(row);
    rowPlaces.push(place);
    if (relation === '=') continue;
    draft.addEntry(row, draft.addColumn(0, Infinity), relation === '<=' ? 1 : -1);
    columnPlaces.push(place);
  }
  const program = draft.finish();
  for (const [coefficient, variable] of profit.terms)
    program.cost[variable] = (-coefficient * sizes[variable]) / units.money;
  for (const [coefficient, variable] of profit.squares) {
    program.slope[variable] = (-2 * coefficient * sizes[variable] ** 2) / units.money;
  }
  const multiplierOf = new Int32Array(2 * variables.length).fill(-1);
  const pairs = mpcc.pairs.map(({ variable, bound, multiplier }) => {
    const pair = 2 * variable + (bound === 'lower' ? 1 : 0);
    multiplierOf[pair] = multiplier;
    return pair;
  });
  return {
    program,
    sizes,
    pairs,
    multiplierOf,
    loneBids: loneBidsOf(mpcc),
    columnPlaces,
    rowPlaces,
    periodStarts: [...periodStarts, rowPlaces.length],
    profitAt: (loss) => profit.constant - loss * units.money,
    lossAt: (earned) => (profit.constant - earned) / units.money,
  };
}

/** What a tree needs of a form. */
export type PairedProgram = Omit<ConvexForm, 'sizes' | 'columnPlaces' | 'rowPlaces' | 'periodStarts'>;

export function limitOf({ lower, upper }: QuadraticProgram, pair: number): number {
  return (pair & 1 ? lower : upper)[pair >> 1];
}

export function objectiveOf({ cost, slope }: QuadraticProgram, levels: Float64Array): number {
  let sum = 0;
  for (let column = 0; column < levels.length; column++)
    sum += (cost[column] + 0.5 * slope[column] * levels[column]) * levels[column];
  return sum;
}
