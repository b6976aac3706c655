import { isInService, plantsOf, quote, type Generator, type Scenario } from '@stackelgrid/model';
import { LIMITS } from '../limits.ts';
import type { Warnings } from '../warnings.ts';
import { COST_MODELS } from './columns.ts';

/** A row of `mpc.gen`, with its row of `mpc.gencost`. */
export interface Unit extends Pick<Generator, 'id' | 'name' | 'bus' | 'carrier'> {
  inService: boolean;
  minOutput: number;
  maxOutput: number;
  cost: number[];
}

/** The points of more would not fit into a row that can be read back. */
const MOST_STEPS = LIMITS.columns / 2 - 3;

function polynomialUnit(generator: Generator): Unit {
  const { minOutput = 0, maxOutput, costSlope = 0, costIntercept, fixedCost = 0 } = generator;
  const cost = [COST_MODELS.polynomial, 0, 0, 3, costSlope / 2, costIntercept, fixedCost];
  return { ...generator, inService: isInService(generator), minOutput, maxOutput: maxOutput ?? Infinity, cost };
}

/** Flat steps as one curve: from all at their lowest, each is added in order of cost. */
function piecewiseUnit(steps: Generator[]): Unit {
  let output = steps.reduce((sum, { minOutput = 0 }) => sum + minOutput, 0);
  let cost = steps.reduce((sum, step) => sum + (step.fixedCost ?? 0) + step.costIntercept * (step.minOutput ?? 0), 0);
  const unit = { ...polynomialUnit(steps[0]), minOutput: output, maxOutput: output };
  const points = [output, cost];
  for (const { minOutput = 0, maxOutput, costIntercept } of steps.toSorted(
    (a, b) => a.costIntercept - b.costIntercept,
  )) {
    // The last piece goes on beyond its points, so any width serves for an unlimited one.
    const width = maxOutput === null ? 1 : maxOutput - minOutput;
    if (output + width > output) points.push((output += width), (cost += costIntercept * width));
    unit.maxOutput = maxOutput === null ? Infinity : output;
    if (maxOutput === null) break;
  }
  if (points.length === 2) return { ...unit, cost: [COST_MODELS.polynomial, 0, 0, 3, 0, 0, cost] };
  return { ...unit, cost: [COST_MODELS.piecewise, 0, 0, points.length / 2, ...points] };
}

/** A unit for each plant, and after them each demand curve as a dispatchable load, whose output is minus its quantity. */
export function unitsOf({ generators, demands }: Scenario, warnings: Warnings): Unit[] {
  const plants = plantsOf(generators).flatMap(({ first, steps: indices }) => {
    const steps = indices.map((index) => generators[index]);
    if (steps.length === 1) return polynomialUnit(first);
    const isOneCurve = steps.every((step) => !step.costSlope && isInService(step) === isInService(first));
    if (isOneCurve && steps.length <= MOST_STEPS) return piecewiseUnit(steps);
    warnings.add('Steps that make no one piecewise-linear cost were written as a generator each', quote(first.id));
    return steps.map(polynomialUnit);
  });
  const loads = demands
    .filter(({ quantity }) => quantity === undefined)
    .map(({ id, bus, priceIntercept: costIntercept = 0, priceSlope: costSlope, maxQuantity = Infinity }) =>
      polynomialUnit({ id, bus, minOutput: -maxQuantity, maxOutput: 0, costIntercept, costSlope }),
    );
  return [...plants, ...loads];
}
