import type { QuadraticProgram, Solution } from '@stackelgrid/market';
import { clamp } from '@stackelgrid/market/algebra';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Poll } from '../sparse/graph.ts';
import { Barrier } from './barrier.ts';
import { finish, type Finished } from './finish.ts';
import { NormalEquations } from './normal-equations.ts';
import { openDuals } from './open-duals.ts';
import { reduce, type Reduction, type Scales } from './reduction.ts';

/** The barrier's distances from the optimum at which the finish is tried. */
const FINISH_AT = [1e-9, 1e-12, 1e-15];
/** The finish's Newton steps in a round: few while the barrier can still get nearer, which is cheaper. */
const FINISH_STEPS = { early: 4, last: 100 };
/** Likewise, for when `isOutdated` is asked. */
const REVIEW_AT = [1e-3, 1e-6];
/** Where figures span many orders of magnitude the typical ones may be poor units, so others are tried: levels, costs. */
const RESCALINGS = [
  [1, 1],
  [1, 256],
  [64, 256],
  [1, 65536],
  [4096, 1],
];
const MOST_STEPS = 300;
/** Steps in a row that may fail to halve the distance. */
const PATIENCE = 25;

export interface InteriorOptions {
  scales: Scales;
  /** Where the rows come period by period: each period's first, and a last entry for the end. */
  periodStarts?: readonly number[];
  poll?: Poll;
  /** With an estimate of the share of the work that is done. */
  onProgress?: (share: number) => void;
  findOpenRows?: boolean;
  /** How many sets of units may be tried. Default: all. */
  tries?: number;
}

/** Shown levels near the optimum, it may say that the program lacks rows and is not worth finishing. */
type Review = (levels: Float64Array) => boolean;

/** In larger units, errors must be smaller by as much. */
type Attempt = InteriorOptions & { strictness: number };

export interface Optimum extends Solution {
  /** With `findOpenRows`: 1 for each row whose dual could be another. */
  openRows?: Uint8Array;
}

function levelsIn(program: QuadraticProgram, { reduced, columns, levelUnits }: Reduction, scaled: Float64Array) {
  const levels = program.lower.slice();
  for (let column = 0; column < columns.length; column++) {
    levels[columns[column]] = clamp(scaled[column], reduced.lower[column], reduced.upper[column]) * levelUnits[column];
  }
  return levels;
}

/** The solution of the program itself. A row that was left out has the dual 0. */
function restore(program: QuadraticProgram, reduction: Reduction, positionOf: Int32Array, found: Finished): Solution {
  const { cost, slope, starts, rows, coefficients } = program;
  const levels = levelsIn(program, reduction, found.levels);
  const duals = new Float64Array(program.rightSide.length);
  reduction.rows.forEach((row, kept) => (duals[row] = found.duals[positionOf[kept]] * reduction.dualUnits[kept]));
  const reducedCosts = new Float64Array(levels.length);
  for (let column = 0, kept = 0; column < levels.length; column++) {
    if (reduction.columns[kept] === column && found.reducedCosts[kept++] === 0) continue;
    reducedCosts[column] = cost[column] + slope[column] * levels[column];
    for (let at = starts[column]; at < starts[column + 1]; at++)
      reducedCosts[column] -= coefficients[at] * duals[rows[at]];
  }
  return { levels, reducedCosts, duals };
}

/** Follows the barrier until the finish succeeds. Where it never quite does, gives the best that it reached. */
function converge(equations: NormalEquations, { onProgress, strictness }: Attempt, isOutdated?: Review) {
  const barrier = new Barrier(equations);
  const [finishes, reviews] = [[...FINISH_AT], isOutdated ? [...REVIEW_AT] : []];
  let best: Finished | undefined;
  let [record, recordStep] = [Infinity, 0];
  for (let step = 0; finishes.length > 0 && !barrier.seemsInfeasible; step++) {
    const { distance } = barrier;
    if (distance < record / 2) [record, recordStep] = [distance, step];
    const isStuck = step >= MOST_STEPS || step - recordStep >= PATIENCE;
    onProgress?.(clamp(Math.log(record) / Math.log(FINISH_AT[0]), 0, 1) ** 0.5);
    if (distance < reviews[0]) {
      reviews.shift();
      if (isOutdated?.(barrier.levels)) return 'outdated';
    }
    if (distance < finishes[0] || isStuck) {
      finishes.shift();
      const found = finish(
        equations,
        barrier,
        isStuck || finishes.length === 0 ? FINISH_STEPS.last : FINISH_STEPS.early,
      );
      if (found.error < (best?.error ?? TOLERANCE.infeasibility / strictness)) best = found;
      if (isStuck || found.error <= TOLERANCE.feasibility / strictness) break;
    }
    if (!barrier.step()) break;
  }
  return best ?? (barrier.seemsInfeasible ? 'infeasible' : 'failed');
}

function attempt(program: QuadraticProgram, options: Attempt, isOutdated?: Review) {
  const { scales, periodStarts = [], poll } = options;
  const reduction = reduce(program, scales, poll);
  if (reduction.shortfall > TOLERANCE.infeasibility) return 'infeasible';
  let kept = 0;
  const stageEnds = periodStarts.slice(1).map((end) => {
    while (reduction.rows[kept] < end) kept++;
    return kept;
  });
  const equations = new NormalEquations(reduction.reduced, stageEnds, poll);
  const found = converge(
    equations,
    options,
    isOutdated && ((levels) => isOutdated(levelsIn(program, reduction, levels))),
  );
  if (typeof found === 'string') return found;
  poll?.();
  const solution = restore(program, reduction, equations.positionOf, found);
  if (!options.findOpenRows) return solution;
  const open = openDuals(equations, found.reducedCosts);
  const openRows = new Uint8Array(program.rightSide.length).fill(1);
  reduction.rows.forEach((row, place) => (openRows[row] = open[equations.positionOf[place]]));
  return { ...solution, openRows };
}

export function solveUnlessOutdated(
  program: QuadraticProgram,
  options: InteriorOptions,
  isOutdated?: Review,
): Optimum | 'outdated' | undefined {
  for (const [level, cost] of RESCALINGS.slice(0, options.tries)) {
    const scales = { level: level * options.scales.level, cost: cost * options.scales.cost };
    const end = attempt(program, { ...options, scales, strictness: Math.max(level, cost) }, isOutdated);
    if (end !== 'failed') return end === 'infeasible' ? undefined : end;
  }
  return undefined;
}

/**
 * Solves a sparse convex program by an interior-point method with an exact finish. Where several solutions are optimal
 * it gives one amid them all. `undefined` if it found none, which proves nothing: see `clearing/relief.ts`.
 */
export function solveProgram(program: QuadraticProgram, options: InteriorOptions): Optimum | undefined {
  const optimum = solveUnlessOutdated(program, options);
  return optimum === 'outdated' ? undefined : optimum;
}
