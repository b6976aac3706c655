import { leastSoftness, NewtonSystem } from './newton-system.ts';
import {
  augmentedValue,
  DIVERGED,
  meritRounding,
  optimalityError,
  residualChange,
  TOLERANCE,
  withinBounds,
  type Iterate,
  type Nlp,
  type NlpOptions,
  type NlpResult,
} from './problem.ts';
import { minimiseModel, type QuadraticModel } from './quadratic-model.ts';
import { withSlacks, type Slack } from './slacks.ts';
import { agreement, stepped, TrustRegion } from './trust-region.ts';
import { along, joined, largest } from './vectors.ts';

const MOST_ITERATIONS = 400;
const LARGEST_WEIGHT = 1e8;

/** Past this, the linearised constraints were not met, and the multipliers say only how badly. */
const UNMET = 1e-4;

/**
 * The problem in elastic mode: each nonlinear residual may be broken, at `weight` for each unit. So every subproblem
 * has a solution, even where the linearised constraints contradict each other.
 */
class ElasticProblem {
  readonly nlp: Nlp;
  readonly system: NewtonSystem;
  weight: number;
  private readonly original: Nlp;
  private readonly slacks: Slack[];

  constructor(original: Nlp, weight: number) {
    [this.original, this.weight] = [original, weight];
    this.slacks = original.linear.flatMap((linear, row) =>
      linear ? [] : ([1, -1] as const).map((sign) => ({ row, sign })),
    );
    this.nlp = withSlacks(original, this.slacks, () => this.weight);
    this.system = new NewtonSystem(this.nlp);
  }

  /** The original variables of `x`, followed by the elastic ones that make the merit function least. */
  stretched(x: Float64Array, multipliers: Float64Array, softness: Float64Array) {
    const own = x.subarray(0, this.original.lower.length);
    const { residuals } = this.original.values(own);
    const stretches = this.slacks.map(({ row, sign }) =>
      Math.max(0, -sign * residuals[row] - softness[row] * (this.weight + sign * multipliers[row])),
    );
    const whole = joined(own, stretches);
    const values = this.nlp.values(whole);
    return { x: whole, residuals: values.residuals, merit: augmentedValue(values, multipliers, softness) };
  }
}

/** One step of the elastic problem. `settled` says that its subproblem could find nothing more. */
function takeStep(elastic: ElasticProblem, region: TrustRegion, point: Iterate, shouldStop: () => boolean) {
  const { nlp, system } = elastic;
  const { multipliers } = point;
  const hessian = nlp.hessian(point.x, multipliers);
  const softness = new Float64Array(multipliers.length).fill(leastSoftness(hessian));
  const { x, residuals, merit } = elastic.stretched(point.x, multipliers, softness);
  const rounding = meritRounding(merit, point);
  const model = { ...nlp.derivatives(x), ...region.box(nlp, x), hessian, residuals, multipliers, softness };
  const attempt = (subproblem: QuadraticModel) => {
    const minimum = minimiseModel(nlp, system, subproblem, shouldStop);
    return { minimum, trial: elastic.stretched(stepped(nlp, x, minimum.step), multipliers, softness) };
  };

  const first = attempt(model);
  const quality = ({ trial }: typeof first) => agreement(merit, trial.merit, first.minimum, rounding);
  let best = first;
  if (quality(first) < 0.1) {
    // The second-order correction: aim off by as much as the constraints bent away from their linearisation.
    const reached = nlp.values(along(x, first.minimum.step)).residuals;
    const second = attempt({
      ...model,
      residuals: along(reached, residualChange(nlp, model.jacobian, first.minimum.step), -1),
    });
    if (quality(second) > quality(first)) best = second;
  }
  const accepted = region.accepts(first.minimum, quality(best));
  const met = largest(along(best.minimum.multipliers, multipliers, -1)) * softness[0] <= UNMET;
  const settled = first.minimum.decrease <= 1e-7 * (1 + Math.abs(merit));
  const next = {
    x: accepted ? best.trial.x.slice(0, point.x.length) : point.x,
    // At the merit function's minimum only new multipliers can lower the residuals, however large those are.
    multipliers: (met || settled) && accepted ? best.minimum.multipliers : multipliers,
  };
  return { next, settled };
}

/**
 * Sequential quadratic programming, the kind that SNOPT is, with exact second derivatives and a trust region. The
 * elastic weight starts at `weight`, and rises whenever the steps settle on a point that breaks a constraint.
 */
export function solveBySqp(nlp: Nlp, start: Iterate, options: NlpOptions & { weight?: number } = {}): NlpResult {
  const { shouldStop = () => false, weight = 10 } = options;
  const elastic = new ElasticProblem(nlp, weight);
  const first = { x: withinBounds(nlp, start.x), multipliers: start.multipliers };
  let [point, region] = [first, new TrustRegion()];
  let iterations = 0;
  const finish = (status: NlpResult['status']) => ({ status, ...point, iterations });

  while (iterations < MOST_ITERATIONS) {
    if (shouldStop()) return finish('stopped');
    const { next, settled } = takeStep(elastic, region, point, shouldStop);
    point = next;
    iterations++;
    const violation = largest(nlp.values(point.x).residuals);
    if (violation <= TOLERANCE && optimalityError(nlp, nlp.derivatives(point.x), point) <= TOLERANCE) {
      return finish('converged');
    }
    const ranAway = !(largest(point.x) <= DIVERGED);
    const stretched = point.multipliers.some((value, i) => !nlp.linear[i] && Math.abs(value) > 0.99 * elastic.weight);
    if (ranAway || (settled && stretched && violation > TOLERANCE)) {
      elastic.weight *= 10;
      if (elastic.weight > LARGEST_WEIGHT) return finish(ranAway ? 'diverged' : 'infeasible');
      region = new TrustRegion();
      if (ranAway) point = first;
    } else if (region.collapsed) break;
  }
  return finish('stalled');
}
