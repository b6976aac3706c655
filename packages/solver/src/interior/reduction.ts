import type { QuadraticProgram } from '@stackelgrid/market';
import type { Poll } from '../sparse/graph.ts';

/** The size of a typical level, and of a typical cost for one unit of level. */
export interface Scales {
  level: number;
  cost: number;
}

/** Scaling by a power of two rounds nothing. */
export function nearestPowerOfTwo(value: number): number {
  return value === 1 ? 1 : 2 ** Math.round(Math.log2(value));
}

/** A program without its fixed columns and the rows that only they fill, and with figures near 1. */
export interface Reduction {
  reduced: QuadraticProgram;
  /** For each of its columns and rows: the original one, and what one unit of its level or its dual is there. */
  columns: Int32Array;
  levelUnits: Float64Array;
  rows: Int32Array;
  dualUnits: Float64Array;
  /** The most by which a row that was left out is broken, for its size. */
  shortfall: number;
}

export function reduce(program: QuadraticProgram, scales: Scales, poll?: Poll): Reduction {
  const { lower, upper, starts, rows, coefficients } = program;
  const [level, cost] = [nearestPowerOfTwo(scales.level), nearestPowerOfTwo(scales.cost)];
  const remainder = program.rightSide.slice();
  const largest = new Float64Array(remainder.length);
  let [columnCount, entryCount] = [0, 0];
  for (let column = 0; column < lower.length; column++) {
    const isFixed = lower[column] === upper[column];
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      if (isFixed) remainder[rows[at]] -= coefficients[at] * lower[column];
      else largest[rows[at]] = Math.max(largest[rows[at]], Math.abs(coefficients[at]));
    }
    if (isFixed) continue;
    columnCount++;
    entryCount += starts[column + 1] - starts[column];
  }
  poll?.();

  const placeOf = new Int32Array(remainder.length).fill(-1);
  const keptRows = new Int32Array(remainder.length);
  let [rowCount, shortfall] = [0, 0];
  for (let row = 0; row < remainder.length; row++) {
    if (largest[row] > 0) keptRows[(placeOf[row] = rowCount++)] = row;
    else shortfall = Math.max(shortfall, Math.abs(remainder[row]) / (level + Math.abs(program.rightSide[row])));
  }
  const [rowWeights, rightSide] = [new Float64Array(rowCount), new Float64Array(rowCount)];
  for (let row = 0; row < rowCount; row++) {
    rowWeights[row] = 1 / nearestPowerOfTwo(largest[keptRows[row]]);
    rightSide[row] = (remainder[keptRows[row]] * rowWeights[row]) / level;
  }

  const byColumn = () => new Float64Array(columnCount);
  const reduced = {
    lower: byColumn(),
    upper: byColumn(),
    cost: byColumn(),
    slope: byColumn(),
    rightSide,
    starts: new Int32Array(columnCount + 1),
    rows: new Int32Array(entryCount),
    coefficients: new Float64Array(entryCount),
  };
  const [columns, levelUnits] = [new Int32Array(columnCount), byColumn()];
  for (let column = 0, kept = 0, entry = 0; column < lower.length; column++) {
    if (lower[column] === upper[column]) continue;
    const first = entry;
    let reach = 0;
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      if (coefficients[at] === 0) continue;
      const row = (reduced.rows[entry] = placeOf[rows[at]]);
      reach = Math.max(reach, Math.abs((reduced.coefficients[entry++] = coefficients[at] * rowWeights[row])));
    }
    const stretch = reach > 0 ? 1 / nearestPowerOfTwo(reach) : 1;
    for (let at = first; at < entry; at++) reduced.coefficients[at] *= stretch;
    const unit = (levelUnits[kept] = level * stretch);
    columns[kept] = column;
    reduced.lower[kept] = lower[column] / unit;
    reduced.upper[kept] = upper[column] / unit;
    reduced.cost[kept] = (program.cost[column] * stretch) / cost;
    reduced.slope[kept] = (program.slope[column] * stretch * unit) / cost;
    reduced.starts[++kept] = entry;
    if ((kept & 65535) === 0) poll?.();
  }
  const dualUnits = rowWeights.map((weight) => weight * cost);
  return { reduced, columns, levelUnits, rows: keptRows.slice(0, rowCount), dualUnits, shortfall };
}
