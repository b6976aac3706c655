import type { Nlp } from './problem.ts';
import { joined } from './vectors.ts';

/** A new variable, at least 0, that adds `sign·variable` to one residual and `cost·variable` to the objective. */
export interface Slack {
  row: number;
  sign: 1 | -1;
}

/** The problem with `slacks` after its own variables. `cost` is asked afresh each time, so it may change. */
export function withSlacks(nlp: Nlp, slacks: readonly Slack[], cost: () => number): Nlp {
  const size = nlp.lower.length;
  const signs = slacks.map(({ sign }) => sign);
  const each = (value: number) => slacks.map(() => value);
  return {
    lower: joined(nlp.lower, each(0)),
    upper: joined(nlp.upper, each(Infinity)),
    linear: nlp.linear,
    jacobianPattern: {
      rows: [...nlp.jacobianPattern.rows, ...slacks.map(({ row }) => row)],
      columns: [...nlp.jacobianPattern.columns, ...slacks.map((_, k) => size + k)],
    },
    hessianPattern: nlp.hessianPattern,
    values(x) {
      const values = nlp.values(x.subarray(0, size));
      slacks.forEach(({ row, sign }, k) => {
        values.residuals[row] += sign * x[size + k];
        values.objective += cost() * x[size + k];
      });
      return values;
    },
    derivatives(x) {
      const { gradient, jacobian } = nlp.derivatives(x.subarray(0, size));
      return { gradient: joined(gradient, each(cost())), jacobian: joined(jacobian, signs) };
    },
    hessian: (x, multipliers) => nlp.hessian(x.subarray(0, size), multipliers),
  };
}
