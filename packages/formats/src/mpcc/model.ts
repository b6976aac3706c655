import type { Constraint, LeaderMpcc, Term as NumberedTerm } from '@stackelgrid/market';
import type { Names } from './names.ts';

export type Term = [coefficient: number, variable: string];

/** `Σ coefficient·x + Σ coefficient·x²`. */
export interface Polynomial {
  linear: Term[];
  squares: Term[];
}

export interface Variable {
  name: string;
  low: number;
  high: number;
}

interface Row extends Polynomial, Pick<Constraint, 'relation' | 'constant'> {
  name: string;
}

/** Two non-negative variables, of which at least one is zero. */
export interface Pair {
  name: string;
  slack: string;
  multiplier: string;
}

/** A firm's problem as both kinds of file state it: in names, and with a variable for the slack of each pair. */
export interface Model {
  variables: Variable[];
  constraints: Row[];
  pairs: Pair[];
  /** To be maximised. */
  profit: Polynomial & { constant: number };
}

export function namedModel(mpcc: LeaderMpcc, names: Names): Model {
  const variables = mpcc.variables.map((each) => ({ name: names.of(each), low: each.lower, high: each.upper }));
  const named = (terms: readonly NumberedTerm[] = []) =>
    terms.map(([coefficient, variable]): Term => [coefficient, variables[variable].name]);
  const constraints = mpcc.constraints.map((row): Row => {
    const { terms, squares, relation, constant } = row;
    return { name: names.of(row), linear: named(terms), squares: named(squares), relation, constant };
  });
  const pairs = mpcc.pairs.map(({ variable, bound, multiplier: index }): Pair => {
    const [level, multiplier, limit] = [
      variables[variable].name,
      variables[index].name,
      mpcc.variables[variable][bound],
    ];
    const name = `pair_${multiplier}`;
    if (bound === 'lower' && limit === 0) return { name, slack: level, multiplier };
    const slack = `room_${multiplier}`;
    variables.push({ name: slack, low: 0, high: Infinity });
    const linear: Term[] = [
      [1, level],
      [bound === 'upper' ? 1 : -1, slack],
    ];
    constraints.push({ name: `limit_${multiplier}`, linear, squares: [], relation: '=', constant: limit });
    return { name, slack, multiplier };
  });
  const { terms, squares, constant } = mpcc.profit;
  return { variables, constraints, pairs, profit: { linear: named(terms), squares: named(squares), constant } };
}
