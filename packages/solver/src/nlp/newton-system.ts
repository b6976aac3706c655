import { graphOfGroups } from '../sparse/graph.ts';
import { SupernodalLdl } from '../sparse/supernodal-ldl.ts';
import type { Nlp, Pattern } from './problem.ts';
import { along, joined, largest } from './vectors.ts';

/** The least that either block's diagonal may be, so that any order of pivots is stable. */
export const REGULARISATION = 1e-7;

const MOST_REFINEMENTS = 4;
const LARGEST_SHIFT = 1e12;

/** Adds `M·vector` to `total`, where `entries` is one triangle of the symmetric `M`. */
export function addSymmetricProduct(
  { rows, columns }: Pattern,
  entries: Float64Array,
  vector: Float64Array,
  total: Float64Array,
): Float64Array {
  for (let k = 0; k < rows.length; k++) {
    total[rows[k]] += entries[k] * vector[columns[k]];
    if (rows[k] !== columns[k]) total[columns[k]] += entries[k] * vector[rows[k]];
  }
  return total;
}

export interface NewtonMatrix {
  hessian: Float64Array;
  jacobian: Float64Array;
  softness: Float64Array;
  /** Added to the Hessian's diagonal. */
  curvature?: Float64Array;
  /** The variables that must not move. */
  held?: Uint8Array;
}

/**
 * The linear algebra that the three methods share:
 *
 *     [ H + shift·I      Jᵀ     ] [ step        ]     [ slope     ]
 *     [      J       −softness  ] [ multipliers ] = − [ residuals ]
 *
 * The shift is raised until the matrix has one negative eigenvalue for each residual, which makes the step go downhill.
 */
export class NewtonSystem {
  private readonly variables: number;
  private readonly pattern: Pattern;
  private readonly ldl: SupernodalLdl;
  /** Where each entry of the pattern goes in the factor. */
  private readonly slots: Int32Array;
  private entries: Float64Array = new Float64Array();
  private diagonal: Float64Array = new Float64Array();
  private held: Uint8Array | undefined;
  private lastShift = 0;

  constructor({ lower, linear, hessianPattern, jacobianPattern }: Nlp) {
    this.variables = lower.length;
    this.pattern = {
      rows: [...hessianPattern.rows, ...jacobianPattern.rows.map((row) => row + lower.length)],
      columns: [...hessianPattern.columns, ...jacobianPattern.columns],
    };
    const { rows, columns } = this.pattern;
    const starts = new Int32Array(rows.length + 1).map((_, entry) => 2 * entry);
    const ends = new Int32Array(2 * rows.length).map((_, k) => (k & 1 ? columns : rows)[k >> 1]);
    const ldl = (this.ldl = new SupernodalLdl(graphOfGroups(lower.length + linear.length, starts, ends)));
    this.slots = Int32Array.from(rows, (row, k) => ldl.slotOf(ldl.positionOf[row], ldl.positionOf[columns[k]]));
  }

  /** Returns the number of negative eigenvalues, or −1 on a zero pivot. */
  private factor(): number {
    const { ldl, slots, entries, diagonal } = this;
    const { values, positionOf, diagonalSlots } = ldl;
    values.fill(0);
    for (let i = 0; i < diagonal.length; i++) values[diagonalSlots[positionOf[i]]] = diagonal[i];
    for (let k = 0; k < slots.length; k++) values[slots[k]] += entries[k];
    return ldl.factor();
  }

  private solveOnce(rightSide: Float64Array): Float64Array {
    const { positionOf } = this.ldl;
    const [ordered, solution] = [new Float64Array(rightSide.length), new Float64Array(rightSide.length)];
    for (let i = 0; i < ordered.length; i++) ordered[positionOf[i]] = rightSide[i];
    this.ldl.solve(ordered);
    for (let i = 0; i < ordered.length; i++) solution[i] = ordered[positionOf[i]];
    return solution;
  }

  /** Returns false if no shift mends the matrix, as when it holds a `NaN`. */
  prepare({ hessian, jacobian, softness, curvature, held }: NewtonMatrix): boolean {
    const { rows, columns } = this.pattern;
    this.held = held;
    this.entries = joined(hessian, jacobian);
    if (held) {
      for (let k = 0; k < rows.length; k++) {
        if (held[columns[k]] || (k < hessian.length && held[rows[k]])) this.entries[k] = 0;
      }
    }
    this.diagonal = new Float64Array(this.variables + softness.length);
    for (let i = 0; i < softness.length; i++) this.diagonal[this.variables + i] = -softness[i];
    const least = REGULARISATION * Math.max(1, largest(hessian));
    for (let shift = least; shift < LARGEST_SHIFT; shift = Math.max(5 * shift, this.lastShift / 10, 100 * least)) {
      for (let i = 0; i < this.variables; i++) this.diagonal[i] = held?.[i] ? 1 : shift + (curvature?.[i] ?? 0);
      if (this.factor() !== softness.length) continue;
      if (shift > least) this.lastShift = shift;
      return true;
    }
    return false;
  }

  private misfit(solution: Float64Array, rightSide: Float64Array): Float64Array {
    const misfit = new Float64Array(solution.length);
    for (let i = 0; i < misfit.length; i++) misfit[i] = this.diagonal[i] * solution[i] - rightSide[i];
    return addSymmetricProduct(this.pattern, this.entries, solution, misfit);
  }

  solve(slope: Float64Array, residuals: Float64Array): { step: Float64Array; multiplierStep: Float64Array } {
    const rightSide = joined(slope, residuals);
    for (let i = 0; i < rightSide.length; i++) rightSide[i] = i < this.variables && this.held?.[i] ? 0 : -rightSide[i];
    let solution = this.solveOnce(rightSide);
    let error = Infinity;
    for (let pass = 0; pass < MOST_REFINEMENTS; pass++) {
      const misfit = this.misfit(solution, rightSide);
      const size = largest(misfit);
      if (size > error / 2 || size <= 1e-15 * largest(solution)) break;
      error = size;
      solution = along(solution, this.solveOnce(misfit), -1);
    }
    return { step: solution.subarray(0, this.variables), multiplierStep: solution.subarray(this.variables) };
  }
}

/** The softness that holds a residual as firmly as the factorisation allows. */
export function leastSoftness(hessian: Float64Array): number {
  return REGULARISATION / Math.max(1, largest(hessian));
}
