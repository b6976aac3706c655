import type { Label } from '../program.ts';

/** What a variable or a constraint is about. A period or an outcome is an index, and is absent where one serves all. */
export interface Place {
  label?: Label;
  period?: number;
  outcome?: number;
}

/** `stem` says what it is, in the words of the model files: `output`, `up_output`, `price`. */
export interface Name {
  stem: string;
  place: Place;
}

export interface Variable extends Name {
  lower: number;
  upper: number;
}

/** A variable is given by its index. */
export type Term = readonly [coefficient: number, variable: number];

/** `constant + Σ coefficient·x + Σ coefficient·x²`, in which a variable has at most one term of each sort. */
export class Polynomial {
  constant = 0;
  readonly #linear = new Map<number, number>();
  readonly #squared = new Map<number, number>();

  get terms(): Term[] {
    return termsIn(this.#linear);
  }

  get squares(): Term[] {
    return termsIn(this.#squared);
  }

  add(terms: readonly Term[], factor: number): void {
    for (const [coefficient, variable] of terms) addTo(this.#linear, variable, factor * coefficient);
  }

  addSquare(coefficient: number, variable: number): void {
    addTo(this.#squared, variable, coefficient);
  }
}

function termsIn(coefficients: Map<number, number>): Term[] {
  return Array.from(coefficients, ([variable, coefficient]) => [coefficient, variable]);
}

function addTo(coefficients: Map<number, number>, variable: number, amount: number): void {
  if (amount !== 0) coefficients.set(variable, (coefficients.get(variable) ?? 0) + amount);
}

export interface Constraint extends Name {
  terms: Term[];
  squares?: Term[];
  relation: '=' | '<=' | '>=';
  constant: number;
}

/** Either `variable` is at that bound, or `multiplier`, which is never negative, is 0. */
export interface Pair {
  variable: number;
  bound: 'lower' | 'upper';
  multiplier: number;
}

/** A mathematical program with complementarity constraints, as it grows. */
export class MpccDraft {
  readonly variables: Variable[] = [];
  readonly constraints: Constraint[] = [];
  readonly pairs: Pair[] = [];

  variable(stem: string, place: Place, lower = -Infinity, upper = Infinity): number {
    return this.variables.push({ stem, place, lower, upper }) - 1;
  }

  constrain(stem: string, place: Place, terms: Term[], relation: Constraint['relation'], constant = 0): number {
    return this.constraints.push({ stem, place, terms, relation, constant }) - 1;
  }

  /** Adds a variable that may be positive only while `variable` is at that bound. */
  multiplier(stem: string, place: Place, variable: number, bound: Pair['bound']): number {
    const multiplier = this.variable(stem, place, 0);
    this.pairs.push({ variable, bound, multiplier });
    return multiplier;
  }

  /** A variable that equals `free`, moved into `[lowest, highest]`. */
  clamped(stem: string, place: Place, free: number, lowest: number, highest: number): number {
    const { lower, upper } = this.variables[free];
    if (lower >= lowest && upper <= highest) return free;
    const [from, to] = [lower, upper].map((bound) => Math.min(Math.max(bound, lowest), highest));
    const clamped = this.variable(stem, place, from, to);
    if (from === to) return clamped;
    const terms = difference(clamped, free);
    if (to < upper) terms.push([1, this.multiplier(`over_${stem}`, place, clamped, 'upper')]);
    if (from > lower) terms.push([-1, this.multiplier(`under_${stem}`, place, clamped, 'lower')]);
    this.constrain(`clamp_${stem}`, place, terms, '=');
    return clamped;
  }
}

/** `first − factor·second`. */
export function difference(first: number, second: number, factor = 1): Term[] {
  return [
    [1, first],
    [-factor, second],
  ];
}
