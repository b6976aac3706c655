import { clamp } from '@stackelgrid/market/algebra';
import { Bounds } from './bounds.ts';
import { leastSoftness, NewtonSystem } from './newton-system.ts';
import {
  augmentedValue,
  DIVERGED,
  lagrangianGradient,
  meritRounding,
  residualChange,
  TOLERANCE,
  type Derivatives,
  type Iterate,
  type Nlp,
  type NlpOptions,
  type NlpResult,
  type Values,
} from './problem.ts';
import { along, dot, largest } from './vectors.ts';

const MOST_ITERATIONS = 400;
const LAST_BARRIER = 1e-11;

/** The longest step, up to 1, that uses at most `share` of each of the positive `values`. */
function longestStep(values: Float64Array, rates: Float64Array, share: number): number {
  return values.reduce((most, value, k) => (rates[k] < 0 ? Math.min(most, (-share * value) / rates[k]) : most), 1);
}

function interior({ lower, upper }: Nlp, x: Float64Array, margin: number): Float64Array {
  return x.map((value, i) => {
    const room = Math.min(margin, (upper[i] - lower[i]) / 4);
    return clamp(value, lower[i] + room, upper[i] - room);
  });
}

class BarrierSearch {
  private readonly nlp: Nlp;
  private readonly system: NewtonSystem;
  private readonly bounds: Bounds;
  private readonly held: Uint8Array;
  private values: Values;
  private derivatives: Derivatives;
  /** The multipliers of the bounds. */
  private pushes: Float64Array;
  /** Curvature added to shorten the steps, for as long as the line search has to cut them hard. */
  private caution = 0;
  x: Float64Array;
  multipliers: Float64Array;
  barrier: number;

  constructor(nlp: Nlp, start: Iterate, barrier: number) {
    [this.nlp, this.barrier, this.multipliers] = [nlp, barrier, start.multipliers];
    this.system = new NewtonSystem(nlp);
    this.bounds = new Bounds(nlp);
    this.held = Uint8Array.from(nlp.lower, (lower, i) => Number(lower === nlp.upper[i]));
    this.x = interior(nlp, start.x, Math.sqrt(barrier));
    this.pushes = this.bounds.distances(this.x).map((distance) => barrier / distance);
    this.values = nlp.values(this.x);
    this.derivatives = nlp.derivatives(this.x);
  }

  /** How far the point is from the solution of the present barrier problem. */
  error(): number {
    const { bounds, pushes, barrier } = this;
    const slope = lagrangianGradient(this.nlp, this.derivatives, this.multipliers);
    const unbalanced = bounds.pushed(slope, (k) => pushes[k] - barrier * bounds.damping[k]);
    const offCentre = bounds.distances(this.x).map((distance, k) => distance * pushes[k] - barrier);
    const dual = largest(unbalanced.map((value, i) => (this.held[i] ? 0 : value)));
    const size = Math.max(1, largest(this.multipliers));
    return Math.max(dual / size, largest(offCentre), largest(this.values.residuals));
  }

  private merit(x: Float64Array, values: Values, softness: Float64Array): number {
    const { bounds, barrier } = this;
    return bounds
      .distances(x)
      .reduce(
        (sum, distance, k) => sum + barrier * (bounds.damping[k] * distance - Math.log(distance)),
        augmentedValue(values, this.multipliers, softness),
      );
  }

  /** The Newton step of the barrier problem's optimality conditions, and the merit function's slope along it. */
  private direction(distances: Float64Array) {
    const { nlp, bounds, barrier, pushes, multipliers, held, derivatives } = this;
    const { residuals } = this.values;
    const hessian = nlp.hessian(this.x, multipliers);
    const least = leastSoftness(hessian);
    const softness = Float64Array.from(nlp.linear, (linear) => (linear ? least : Math.max(least, barrier / 10)));
    const curvature = bounds
      .gathered(this.x.length, (k) => pushes[k] / distances[k])
      .map((value) => value + this.caution);
    if (!this.system.prepare({ hessian, jacobian: derivatives.jacobian, softness, curvature, held })) return undefined;
    const slope = bounds.pushed(
      lagrangianGradient(nlp, derivatives, multipliers),
      (k) => barrier * (1 / distances[k] - bounds.damping[k]),
    );
    const { step, multiplierStep } = this.system.solve(slope, residuals);
    const change = residualChange(nlp, derivatives.jacobian, step);
    const penaltySlopes = residuals.map((residual, i) => residual / softness[i]);
    const meritSlope = dot(slope, step) + dot(change, penaltySlopes);
    return { step, multiplierStep, meritSlope, softness };
  }

  /** Returns false if no step could be taken. */
  takeStep(): boolean {
    const { nlp, bounds, barrier } = this;
    const distances = bounds.distances(this.x);
    const direction = this.direction(distances);
    if (!direction) return false;
    const { step, multiplierStep, meritSlope, softness } = direction;
    const share = clamp(1 - barrier, 0.99, 0.9999);
    const rates = bounds.rates(step);
    const merit = this.merit(this.x, this.values, softness);
    const rounding = meritRounding(merit, this);
    const longest = longestStep(distances, rates, share);
    for (let length = longest; length > 1e-18; length /= 2) {
      const x = along(this.x, step, length);
      const values = nlp.values(x);
      if (!(this.merit(x, values, softness) <= merit + 1e-4 * length * meritSlope + rounding)) continue;
      this.caution = length < longest / 10 ? Math.max(1e-4, 10 * this.caution) : this.caution / 10;
      const pushStep = this.pushes.map((push, k) => (barrier - push * rates[k]) / distances[k] - push);
      this.pushes = along(this.pushes, pushStep, longestStep(this.pushes, pushStep, share));
      this.multipliers = along(this.multipliers, multiplierStep, length);
      [this.x, this.values, this.derivatives] = [x, values, nlp.derivatives(x)];
      return true;
    }
    return false;
  }
}

/**
 * A primal-dual interior-point method with a line search, the kind that LOQO is. `barrier` is the first barrier
 * parameter: a small one stays near the start.
 */
export function solveByInteriorPoint(
  nlp: Nlp,
  start: Iterate,
  options: NlpOptions & { barrier?: number } = {},
): NlpResult {
  const { shouldStop = () => false, barrier = 0.1 } = options;
  const search = new BarrierSearch(nlp, start, barrier);
  for (let iterations = 0; ; iterations++) {
    const finish = (status: NlpResult['status']) => ({
      status,
      x: search.x,
      multipliers: search.multipliers,
      iterations,
    });
    while (search.error() <= Math.max(10 * search.barrier, TOLERANCE)) {
      if (search.barrier <= LAST_BARRIER) return finish('converged');
      search.barrier = Math.max(LAST_BARRIER, Math.min(search.barrier / 5, search.barrier ** 1.3));
      if (search.barrier < TOLERANCE) break;
    }
    if (shouldStop()) return finish('stopped');
    if (!(largest(search.x) <= DIVERGED)) return finish('diverged');
    if (iterations === MOST_ITERATIONS || !search.takeStep()) return finish('stalled');
  }
}
