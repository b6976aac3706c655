import type { Generator } from '@stackelgrid/model';
import { CaseError, tidy } from '../importing.ts';
import type { Warnings } from '../warnings.ts';
import { COST_MODELS, UNLIMITED } from './columns.ts';
import type { Row } from './matrices.ts';

/** A stretch of output with one cost curve. */
export type Step = { minOutput: number; maxOutput: number } & Required<
  Pick<Generator, 'costIntercept' | 'costSlope' | 'fixedCost'>
>;

interface Point {
  output: number;
  cost: number;
}

/** A point this little above its neighbours' chord, as a share of its cost, is only rounded, not a concave kink. */
const ROUNDING = 1e-7;

/** The model of a row of `gencost`, and the numbers that it counts. */
export function costTerms(
  { line, values }: Row,
  owner: string,
  warnings: Warnings,
): { model: number; terms: number[] } {
  const [model, , , count] = values;
  if (model !== COST_MODELS.piecewise && model !== COST_MODELS.polynomial) {
    throw new CaseError(line, `the cost of ${owner} has model ${model}. Give 1 (piecewise linear) or 2 (polynomial).`);
  }
  const length = model === COST_MODELS.piecewise ? 2 * count : count;
  if (!Number.isInteger(count) || count < 0 || 4 + length > values.length) {
    throw new CaseError(line, `the cost of ${owner} lacks the numbers that NCOST (column 4) counts. Make them agree.`);
  }
  const terms = values.slice(4, 4 + length);
  // Zeros pad a row to the width of the table.
  if (values.slice(4 + length).some((value) => value !== 0)) {
    warnings.add(
      'A cost row has more numbers than NCOST (column 4) counts. As in MATPOWER, those too many are not used; check it',
      `${owner} (line ${line})`,
    );
  }
  if (!terms.every(Number.isFinite))
    throw new CaseError(line, `the cost of ${owner} has Inf or NaN. Give finite numbers.`);
  return { model, terms };
}

function polynomialCost(terms: number[], refuse: (reason: string) => never) {
  const [fixedCost = 0, costIntercept = 0, quadratic = 0, ...higher] = terms.toReversed();
  const degree = 3 + higher.findLastIndex((coefficient) => coefficient !== 0);
  if (degree > 2) {
    refuse(`is ${degree === 3 ? 'cubic' : `of degree ${degree}`}. Give a quadratic or piecewise-linear cost.`);
  }
  if (quadratic < 0) refuse(`is not convex: its quadratic coefficient is ${quadratic}. Give 0 or more.`);
  return { fixedCost, costIntercept, costSlope: 2 * quadratic };
}

const slope = (from: Point, to: Point) => (to.cost - from.cost) / (to.output - from.output);

function convexPoints(terms: number[], refuse: (reason: string) => never): Point[] {
  const points: Point[] = [];
  for (let index = 0; index < terms.length; index += 2) {
    const point = { output: terms[index], cost: terms[index + 1] };
    if (point.output === terms[index - 2] && point.cost === terms[index - 1]) continue;
    if (index > 0 && point.output <= terms[index - 2]) {
      refuse(`has the point ${point.output} MW after ${terms[index - 2]} MW. Give the points in rising order.`);
    }
    while (points.length >= 2) {
      const [before, kink] = points.slice(-2);
      if (slope(before, kink) <= slope(kink, point)) break;
      const excess = kink.cost - before.cost - slope(before, point) * (kink.output - before.output);
      if (excess > ROUNDING * Math.max(1, Math.abs(kink.cost))) {
        const fall = `from ${tidy(slope(before, kink))} to ${tidy(slope(kink, point))} $/MWh at ${kink.output} MW`;
        refuse(`is not convex: its marginal cost falls ${fall}. Give slopes that never fall.`);
      }
      points.pop();
    }
    points.push(point);
  }
  return points;
}

/**
 * As in MATPOWER, the first and last pieces go on beyond their points. The piece nearest to zero output keeps its own
 * range and the constant cost; each other piece adds to that output, or takes from it.
 */
function piecewiseSteps(points: Point[], minOutput: number, maxOutput: number): Step[] {
  const pieces = points.slice(1).map((end, index) => ({
    low: Math.max(minOutput, index === 0 ? -Infinity : points[index].output),
    high: Math.min(maxOutput, index === points.length - 2 ? Infinity : end.output),
    price: slope(points[index], end),
    end,
  }));
  const wide = pieces.filter(({ low, high }) => low < high);
  const used = wide.length > 0 ? wide : pieces.filter(({ low, high }) => low === high).slice(0, 1);
  const nearestZero = Math.min(Math.max(0, minOutput), maxOutput);
  const base = used.findLastIndex(({ low }) => low <= nearestZero);
  return used.map(({ low, high, price, end }, index) => {
    const step = { minOutput: 0, maxOutput: 0, costIntercept: tidy(price), costSlope: 0, fixedCost: 0 };
    if (index < base) return { ...step, minOutput: tidy(low - high) };
    if (index > base) return { ...step, maxOutput: tidy(high - low) };
    return { ...step, minOutput: low, maxOutput: high, fixedCost: tidy(end.cost - price * end.output) };
  });
}

/** A generator's cost between its limits, as one step or, if piecewise linear, several. */
export function costSteps(
  row: Row,
  owner: string,
  [minOutput, maxOutput]: [number, number],
  warnings: Warnings,
): Step[] {
  const refuse = (reason: string): never => {
    throw new CaseError(row.line, `the cost of ${owner} ${reason}`);
  };
  const { model, terms } = costTerms(row, owner, warnings);
  if (model === COST_MODELS.polynomial) return [{ minOutput, maxOutput, ...polynomialCost(terms, refuse) }];
  const points = convexPoints(terms, refuse);
  if (points.length > 1) return piecewiseSteps(points, minOutput, maxOutput);
  // One point gives no slope, which only a fixed output or a free one can do without.
  if (points.length === 0 || (minOutput < maxOutput && points[0].cost !== 0)) {
    refuse('is piecewise linear with fewer than two different points. Give at least two.');
  }
  if (minOutput < maxOutput) warnings.add('A cost of a single point, at 0 $/h, was read as free at any output', owner);
  return [{ minOutput, maxOutput, costIntercept: 0, costSlope: 0, fixedCost: points[0].cost }];
}

/** What the steps give to the generators of the plant `id`. */
export function stepFields(id: string, steps: readonly Step[]): Omit<Generator, 'bus'>[] {
  return steps.map(({ minOutput, maxOutput, costIntercept, costSlope, fixedCost }, step) => ({
    id: steps.length > 1 ? `${id}.${step + 1}` : id,
    maxOutput: maxOutput < UNLIMITED ? maxOutput + 0 : null,
    ...(minOutput !== 0 && { minOutput }),
    costIntercept: costIntercept + 0,
    ...(costSlope !== 0 && { costSlope }),
    ...(fixedCost !== 0 && { fixedCost }),
    ...(step > 0 && { stepOf: `${id}.1` }),
  }));
}
