import { NewtonSystem, leastSoftness } from './newton-system.ts';
import {
  augmentedValue,
  DIVERGED,
  meritRounding,
  optimalityError,
  shiftedMultipliers,
  TOLERANCE,
  withinBounds,
  type Iterate,
  type Nlp,
  type NlpOptions,
  type NlpResult,
} from './problem.ts';
import { minimiseModel } from './quadratic-model.ts';
import { agreement, stepped, TrustRegion } from './trust-region.ts';
import { largest } from './vectors.ts';

const MOST_UPDATES = 60;
const MOST_INNER_STEPS = 60;

/** The first penalty on linear residuals. They put no bends in the valley that the steps follow, so it can be high. */
const LINEAR_PENALTY = 1e4;

/** Minimises the augmented Lagrangian over the bounds, by Newton steps in a trust region. */
function minimiseAugmented(
  nlp: Nlp,
  system: NewtonSystem,
  { x, multipliers }: Iterate,
  softness: Float64Array,
  tolerance: number,
  shouldStop: () => boolean,
) {
  const region = new TrustRegion();
  let values = nlp.values(x);
  for (let steps = 0; ; steps++) {
    const derivatives = nlp.derivatives(x);
    const estimate = { x, multipliers: shiftedMultipliers(values.residuals, multipliers, softness) };
    const error = optimalityError(nlp, derivatives, estimate);
    const givingUp = steps === MOST_INNER_STEPS || region.collapsed || largest(x) > DIVERGED || shouldStop();
    if (error <= tolerance || givingUp) return { ...estimate, error, steps, violation: largest(values.residuals) };

    const hessian = nlp.hessian(x, estimate.multipliers);
    const model = {
      ...derivatives,
      ...region.box(nlp, x),
      hessian,
      residuals: values.residuals,
      multipliers,
      softness,
    };
    const minimum = minimiseModel(nlp, system, model, shouldStop);
    const trial = stepped(nlp, x, minimum.step);
    const trialValues = nlp.values(trial);
    const [before, after] = [values, trialValues].map((at) => augmentedValue(at, multipliers, softness));
    const rounding = meritRounding(before, estimate);
    if (region.accepts(minimum, agreement(before, after, minimum, rounding))) [x, values] = [trial, trialValues];
    if (minimum.decrease <= rounding && steps > 0) {
      const settled = { x, multipliers: minimum.multipliers };
      const violation = largest(values.residuals);
      return { ...settled, error: optimalityError(nlp, nlp.derivatives(x), settled), steps: steps + 1, violation };
    }
  }
}

/**
 * The bound-constrained augmented Lagrangian method, the kind that LANCELOT is. After each minimisation the multipliers
 * are updated, and the penalty is raised unless the residuals fell fast enough. `penalty` is the first one on nonlinear
 * residuals.
 */
export function solveByAugmentedLagrangian(
  nlp: Nlp,
  start: Iterate,
  options: NlpOptions & { penalty?: number } = {},
): NlpResult {
  const { shouldStop = () => false, penalty = 10 } = options;
  const system = new NewtonSystem(nlp);
  let point = { x: withinBounds(nlp, start.x), multipliers: start.multipliers };
  let [growth, tolerance, lastViolation, iterations] = [1, 1e-3, Infinity, 0];
  const finish = (status: NlpResult['status']) => ({ status, ...point, iterations });

  for (let update = 0; update < MOST_UPDATES; update++) {
    const least = leastSoftness(nlp.hessian(point.x, point.multipliers));
    const softness = Float64Array.from(nlp.linear, (linear) =>
      linear ? Math.max(least, 1 / (LINEAR_PENALTY * growth)) : 1 / (penalty * growth),
    );
    const inner = minimiseAugmented(nlp, system, point, softness, tolerance, shouldStop);
    iterations += inner.steps;
    if (shouldStop()) return finish('stopped');
    const ranAway = !(largest(inner.x) <= DIVERGED);
    if (!ranAway) point = { x: inner.x, multipliers: inner.multipliers };
    if (!ranAway && inner.violation <= TOLERANCE && inner.error <= TOLERANCE) return finish('converged');
    if (ranAway || inner.violation > Math.max(TOLERANCE, lastViolation / 10)) growth *= 10;
    if (penalty * growth > 1e14) return finish(ranAway ? 'diverged' : 'infeasible');
    if (!ranAway) lastViolation = inner.violation;
    tolerance = Math.max(TOLERANCE, Math.min(tolerance / 10, inner.violation));
  }
  return finish('stalled');
}
