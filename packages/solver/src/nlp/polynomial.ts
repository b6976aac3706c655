import type { Nlp } from './problem.ts';

/** A coefficient times the product of some variables, given by index; one may be repeated. */
export type Term = readonly [coefficient: number, ...variables: number[]];

export interface PolynomialProgram {
  lower: readonly number[];
  upper: readonly number[];
  objective: readonly Term[];
  /** Each sum must be 0. */
  residuals: readonly (readonly Term[])[];
}

/** Terms laid out flat for fast evaluation. */
class Terms {
  private readonly coefficients: number[] = [];
  private readonly starts = [0];
  private readonly factors: number[] = [];

  add([coefficient, ...variables]: Term): void {
    this.coefficients.push(coefficient);
    this.starts.push(this.factors.push(...variables));
  }

  at(x: Float64Array): Float64Array {
    const { coefficients, starts, factors } = this;
    const values = new Float64Array(coefficients.length);
    for (let k = 0; k < values.length; k++) {
      let product = coefficients[k];
      for (let p = starts[k]; p < starts[k + 1]; p++) product *= x[factors[p]];
      values[k] = product;
    }
    return values;
  }
}

/** The product rule: one term for each factor, without that factor. */
function partials([coefficient, ...variables]: Term): { variable: number; term: Term }[] {
  return variables.map((variable, p) => ({ variable, term: [coefficient, ...variables.toSpliced(p, 1)] }));
}

function summed(values: Float64Array, places: readonly number[], size: number): Float64Array {
  const totals = new Float64Array(size);
  for (let k = 0; k < values.length; k++) totals[places[k]] += values[k];
  return totals;
}

/** A problem whose functions are polynomials, with exact derivatives. */
export function polynomialNlp({ lower, upper, objective, residuals }: PolynomialProgram): Nlp {
  const objectiveRow = residuals.length;
  const [terms, gradient, jacobian, hessian] = [new Terms(), new Terms(), new Terms(), new Terms()];
  const [termRows, gradientPlaces, hessianRows]: number[][] = [[], [], []];
  const jacobianPattern = { rows: [] as number[], columns: [] as number[] };
  const hessianPattern = { rows: [] as number[], columns: [] as number[] };

  function addDerivatives(row: number, first: { variable: number; term: Term }): void {
    if (row === objectiveRow) {
      gradient.add(first.term);
      gradientPlaces.push(first.variable);
    } else {
      jacobian.add(first.term);
      jacobianPattern.rows.push(row);
      jacobianPattern.columns.push(first.variable);
    }
    for (const second of partials(first.term)) {
      if (second.variable > first.variable) continue;
      hessian.add(second.term);
      hessianRows.push(row);
      hessianPattern.rows.push(first.variable);
      hessianPattern.columns.push(second.variable);
    }
  }

  [...residuals, objective].forEach((sum, row) => {
    for (const term of sum) {
      if (term[0] === 0) continue;
      terms.add(term);
      termRows.push(row);
      for (const first of partials(term)) addDerivatives(row, first);
    }
  });

  return {
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
    linear: residuals.map((sum) => sum.every((term) => term.length <= 2)),
    jacobianPattern,
    hessianPattern,
    values(x) {
      const totals = summed(terms.at(x), termRows, objectiveRow + 1);
      return { objective: totals[objectiveRow], residuals: totals.subarray(0, objectiveRow) };
    },
    derivatives: (x) => ({ gradient: summed(gradient.at(x), gradientPlaces, lower.length), jacobian: jacobian.at(x) }),
    hessian: (x, multipliers) =>
      hessian.at(x).map((value, k) => (hessianRows[k] === objectiveRow ? value : value * multipliers[hessianRows[k]])),
  };
}
