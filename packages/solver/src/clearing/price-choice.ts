import {
  BALANCE,
  ProgramDraft,
  VOLTAGE_LAW,
  type Kind,
  type MarketProgram,
  type QuadraticProgram,
  type Solution,
} from '@stackelgrid/market';
import { solveProgram, type InteriorOptions, type Optimum } from '../interior/solve.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';

type OpenOptimum = Required<Optimum>;
/** Whether a kind of column's shadow price counts as congestion. */
type LimitTest = (kind: Kind) => boolean;

/** All optimal duals of a solved program, as the levels of another. */
interface DualFace {
  face: QuadraticProgram;
  /** The face's column for each open row's dual. */
  dualColumns: Map<number, number>;
  /** Its columns for the shadow prices that count, each with the hours of its period. */
  congestion: Map<number, number>;
}

/** For each column that meets an open row: `Σ coefficient·dual + reduced cost` stays as it is, and so does that sign. */
function dualFace(program: MarketProgram, { reducedCosts, duals, openRows }: OpenOptimum, counts: LimitTest): DualFace {
  const { lower, upper, starts, rows, coefficients, columnLabels, hours } = program;
  const draft = new ProgramDraft();
  const dualColumns = new Map<number, number>();
  const columnOf = (row: number) => dualColumns.get(row) ?? -1;
  openRows.forEach((isOpen, row) => isOpen && dualColumns.set(row, draft.addColumn(-Infinity, Infinity)));
  const congestion = new Map<number, number>();
  const bounds: { dual: number; limit: number; side: number }[] = [];
  for (let column = 0; column < lower.length; column++) {
    let open: number[] | undefined;
    for (let at = starts[column]; at < starts[column + 1]; at++) if (openRows[rows[at]]) (open ??= []).push(at);
    if (!open) continue;
    const reduced = reducedCosts[column];
    const isFixed = lower[column] === upper[column];
    const isCongestion =
      (isFixed || reduced !== 0) && column < columnLabels.elements.length && counts(columnLabels.kindOf(column));
    if (isFixed && !isCongestion) continue;
    const total = open.reduce((sum, at) => sum + coefficients[at] * duals[rows[at]], reduced);
    if (open.length === 1 && !isCongestion && reduced !== 0) {
      // As rows, the many generators of one bus would make the factors dense.
      const [at] = open;
      bounds.push({ dual: columnOf(rows[at]), limit: total / coefficients[at], side: reduced * coefficients[at] });
      continue;
    }
    const row = draft.addRow(total);
    for (const at of open) draft.addEntry(row, columnOf(rows[at]), coefficients[at]);
    if (reduced === 0 && !isFixed) continue;
    const multiplier = draft.addColumn(isFixed || reduced < 0 ? -Infinity : 0, isFixed || reduced > 0 ? Infinity : 0);
    draft.addEntry(row, multiplier, 1);
    if (isCongestion) congestion.set(multiplier, hours[columnLabels.periodOf(column)]);
  }
  const face = draft.finish();
  for (const { dual, limit, side } of bounds) {
    if (side > 0) face.upper[dual] = Math.min(face.upper[dual], limit);
    else face.lower[dual] = Math.max(face.lower[dual], limit);
  }
  return { face, dualColumns, congestion };
}

/** The least of `Σ weight·dual` over all optimal duals, less its value at the given ones; `-Infinity` if it has none. */
export function greatestFall(
  program: MarketProgram,
  optimum: Optimum,
  weights: ReadonlyMap<number, number>,
  options: InteriorOptions,
): number {
  const { openRows, duals } = optimum;
  const open = [...weights].filter(([row, weight]) => weight !== 0 && openRows?.[row]);
  if (!openRows || open.length === 0) return 0;
  const { face, dualColumns } = dualFace(program, { ...optimum, openRows }, () => false);
  for (const [row, weight] of open) face.cost[dualColumns.get(row) ?? -1] = weight;
  const scales = { level: options.scales.cost, cost: options.scales.level };
  const worst = solveProgram(face, { scales, poll: options.poll })?.levels;
  return worst
    ? open.reduce((sum, [row, weight]) => sum + weight * (worst[dualColumns.get(row) ?? -1] - duals[row]), 0)
    : -Infinity;
}

function withDuals(program: MarketProgram, solution: Solution, changed: Map<number, number>, noise: number): Solution {
  const { lower, upper, starts, rows, coefficients } = program;
  const duals = solution.duals.slice();
  for (const [row, dual] of changed) duals[row] = Math.abs(dual) < noise ? 0 : dual;
  const reducedCosts = solution.reducedCosts.slice();
  for (let column = 0; column < lower.length; column++) {
    if (reducedCosts[column] === 0 && lower[column] < upper[column]) continue;
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      reducedCosts[column] -= coefficients[at] * (duals[rows[at]] - solution.duals[rows[at]]);
    }
    if (Math.abs(reducedCosts[column]) < noise) reducedCosts[column] = 0;
  }
  return { levels: solution.levels, reducedCosts, duals };
}

/**
 * Where several sets of prices support a dispatch, picks those with the least sum of squared shadow prices that
 * `counts`, and then those nearest to 0, as `open-prices.ts` does for one hour. Both sums weigh periods by their hours.
 */
export function choosePrices(
  program: MarketProgram,
  optimum: Optimum,
  options: InteriorOptions,
  counts: LimitTest,
): Solution {
  const { rowLabels, hours } = program;
  const { openRows, ...solution } = optimum;
  // Where only the worth of a store's energy or of a ramp is open, nothing that is shown depends on it.
  const isShown = (kind: Kind) => kind === BALANCE || kind === VOLTAGE_LAW || counts(kind);
  if (!openRows?.some((isOpen, row) => isOpen && isShown(rowLabels.kindOf(row)))) return solution;
  const { face, dualColumns, congestion } = dualFace(program, { ...solution, openRows }, counts);
  const size = options.scales.cost;
  const meanHours = hours.reduce((sum, length) => sum + length, 0) / hours.length;
  const leastSquares = (squared: Map<number, number>) => {
    const slope = new Float64Array(face.slope.length);
    for (const [column, length] of squared) slope[column] = meanHours / length;
    return solveProgram({ ...face, slope }, { scales: { level: size, cost: size }, poll: options.poll })?.levels;
  };

  const leastCongested = congestion.size > 0 ? leastSquares(congestion) : undefined;
  if (leastCongested)
    for (const column of congestion.keys()) face.lower[column] = face.upper[column] = leastCongested[column];
  const prices = [...dualColumns].filter(([row]) => rowLabels.kindOf(row) === BALANCE);
  const chosen =
    leastSquares(new Map(prices.map(([row, column]) => [column, hours[rowLabels.periodOf(row)]]))) ?? leastCongested;
  if (!chosen) return solution;
  const changed = new Map([...dualColumns].map(([row, column]) => [row, chosen[column]]));
  return withDuals(program, solution, changed, TOLERANCE.feasibility * size);
}
