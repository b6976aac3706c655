// Programs that tell why a market has no optimum. Each always has one, but for the first.
import { BALANCE, FLOW, type MarketProgram, type QuadraticProgram } from '@stackelgrid/market';

/** A column that lets a row, or another column's limit, give way: it is `sign` times a unit in that row, or that column. */
export interface Addition {
  gives: 'row' | 'column';
  index: number;
  sign: number;
  most: number;
  cost: number;
}

export interface Relaxed {
  program: QuadraticProgram;
  /** They follow the market's own columns. */
  added: Addition[];
}

/** The program without its costs, and with more columns. */
function relaxed(program: MarketProgram, added: Addition[]): Relaxed {
  const count = program.lower.length;
  const entriesOf = ({ gives, index }: Addition) =>
    gives === 'row' ? 1 : program.starts[index + 1] - program.starts[index];
  const entryCount = added.reduce((sum, addition) => sum + entriesOf(addition), program.rows.length);
  const [lower, upper, cost, slope] = [0, 1, 2, 3].map(() => new Float64Array(count + added.length));
  const [starts, rows] = [new Int32Array(lower.length + 1), new Int32Array(entryCount)];
  const coefficients = new Float64Array(entryCount);
  lower.set(program.lower);
  upper.set(program.upper);
  starts.set(program.starts);
  rows.set(program.rows);
  coefficients.set(program.coefficients);
  added.forEach((addition, k) => {
    const { gives, index, sign } = addition;
    const column = count + k;
    upper[column] = addition.most;
    cost[column] = addition.cost;
    starts[column + 1] = starts[column] + entriesOf(addition);
    for (let at = starts[column], copied = program.starts[index]; at < starts[column + 1]; at++, copied++) {
      rows[at] = gives === 'row' ? index : program.rows[copied];
      coefficients[at] = gives === 'row' ? sign : sign * program.coefficients[copied];
    }
  });
  return { program: { lower, upper, cost, slope, rightSide: program.rightSide, starts, rows, coefficients }, added };
}

/** At each balance: dropping what must be taken there (sign 1), and spilling what must be fed in (sign −1). */
function balanceRelief(program: MarketProgram, cost: number): Addition[] {
  const { lower, upper, starts, rows, coefficients, columnLabels, rowLabels } = program;
  const needed = program.rightSide.map((power) => Math.max(0, power));
  const forced = program.rightSide.map((power) => Math.max(0, -power));
  for (let column = 0; column < lower.length; column++) {
    if (columnLabels.kindOf(column) === FLOW || (lower[column] <= 0 && upper[column] >= 0)) continue;
    const least = lower[column] > 0 ? lower[column] : upper[column];
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      const power = coefficients[at] * least;
      (power > 0 ? forced : needed)[rows[at]] += Math.abs(power);
    }
  }
  const added: Addition[] = [];
  for (let index = 0; index < needed.length; index++) {
    if (rowLabels.kindOf(index) !== BALANCE) continue;
    if (needed[index] > 0) added.push({ gives: 'row', index, sign: 1, most: needed[index], cost });
    if (forced[index] > 0) added.push({ gives: 'row', index, sign: -1, most: forced[index], cost });
  }
  return added;
}

/** The least MW of fixed demand to drop, or of forced output to spill. */
export function withRelief(program: MarketProgram): Relaxed {
  return relaxed(program, balanceRelief(program, 1));
}

/** Where no such relief is enough: the least by which limits must be broken as well. */
export function withBreaches(program: MarketProgram): Relaxed {
  const { lower, upper, columnLabels } = program;
  const added = balanceRelief(program, 0);
  for (let index = 0; index < lower.length; index++) {
    if (!columnLabels.kindOf(index).limit) continue;
    if (upper[index] < Infinity) added.push({ gives: 'column', index, sign: 1, most: Infinity, cost: 1 });
    if (lower[index] > -Infinity) added.push({ gives: 'column', index, sign: -1, most: Infinity, cost: 1 });
  }
  return relaxed(program, added);
}

/** The directions that no limit or slope ends. The market is unbounded if one of them lowers the cost. */
export function rayProgram(program: MarketProgram): QuadraticProgram {
  const { lower, upper, slope, rightSide } = program;
  const reach = (limit: number, column: number) => (Number.isFinite(limit) || slope[column] > 0 ? 0 : Math.sign(limit));
  return {
    ...program,
    lower: lower.map(reach),
    upper: upper.map(reach),
    rightSide: new Float64Array(rightSide.length),
  };
}
