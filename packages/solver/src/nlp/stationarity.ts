import { COMPLEMENTARITY_TOLERANCE, complementarityResidual, slack, type Mpcc, type Side } from './mpcc.ts';
import { NewtonSystem, REGULARISATION } from './newton-system.ts';
import { polynomialNlp, type Term } from './polynomial.ts';
import { lagrangianGradient, type Derivatives, type Iterate, type Nlp } from './problem.ts';
import { minimiseModel } from './quadratic-model.ts';
import { joined, largest } from './vectors.ts';

/** A slope below this, relative to the objective's, counts as 0. */
const FLAT = 1e-5;

/** The slopes of the Lagrangian that each variable's bounds and pairs can bear. */
interface Allowed {
  lower: number[];
  upper: number[];
}

/** A slack whose partner is positive is fixed at 0, and bears any slope. Any other slack at 0 may only be pressed. */
function allowedSlopes(mpcc: Mpcc, x: Float64Array): Allowed {
  const isZero = (side: Side) => slack(mpcc, side, x) <= COMPLEMENTARITY_TOLERANCE;
  const fixed = new Set(mpcc.pairs.flatMap(([a, b]) => (!isZero(a) ? [b.variable] : !isZero(b) ? [a.variable] : [])));
  const most = (bound: Side['bound'], slope: number) =>
    Array.from(x, (_, variable) => (fixed.has(variable) || isZero({ variable, bound }) ? slope : 0));
  return { lower: most('upper', -Infinity), upper: most('lower', Infinity) };
}

/** The multipliers that bring the Lagrangian's slopes nearest to those allowed, by least squares within bounds. */
function bestMultipliers(nlp: Nlp, { gradient, jacobian }: Derivatives, allowed: Allowed, shouldStop: () => boolean) {
  const count = nlp.linear.length;
  const residuals = Array.from(gradient, (slope, variable): Term[] => [[slope], [-1, count + variable]]);
  const { rows, columns } = nlp.jacobianPattern;
  rows.forEach((row, k) => residuals[columns[k]].push([jacobian[k], row]));
  const fit = polynomialNlp({
    lower: [...joined(new Float64Array(count).fill(-Infinity), allowed.lower)],
    upper: [...joined(new Float64Array(count).fill(Infinity), allowed.upper)],
    objective: [],
    residuals,
  });
  const origin = new Float64Array(fit.lower.length);
  const model = {
    ...fit.derivatives(origin),
    ...fit.values(origin),
    hessian: new Float64Array(),
    multipliers: new Float64Array(residuals.length),
    softness: new Float64Array(residuals.length).fill(1e3 * REGULARISATION),
    lower: fit.lower,
    upper: fit.upper,
  };
  return minimiseModel(fit, new NewtonSystem(fit), model, shouldStop).step.subarray(0, count);
}

/**
 * Whether multipliers can be found, starting with those given, that prove `x` strongly stationary: it is feasible, and
 * no direction leads downhill even if both slacks of a pair that has both at 0 may rise together.
 */
export function isStronglyStationary(mpcc: Mpcc, { x, multipliers }: Iterate, shouldStop = () => false): boolean {
  const nlp = polynomialNlp(mpcc);
  const infeasibility = Math.max(complementarityResidual(mpcc, x), largest(nlp.values(x).residuals));
  if (!(infeasibility <= COMPLEMENTARITY_TOLERANCE)) return false;
  const derivatives = nlp.derivatives(x);
  const allowed = allowedSlopes(mpcc, x);
  const flat = FLAT * Math.max(1, largest(derivatives.gradient));
  const prove = (these: Float64Array) =>
    lagrangianGradient(nlp, derivatives, these).every(
      (slope, i) => slope >= allowed.lower[i] - flat && slope <= allowed.upper[i] + flat,
    );
  return prove(multipliers) || (!shouldStop() && prove(bestMultipliers(nlp, derivatives, allowed, shouldStop)));
}
