import type { Model, Polynomial, Variable } from './model.ts';
import { signedTerms, wrap } from './text.ts';

/** A variable fixed at 1, as not every reader takes a constant in the objective, or a row with no variable. */
const ONE = 'one';

function expression({ linear, squares }: Polynomial, inObjective: boolean): string[] {
  const terms = signedTerms(linear, ' ');
  // The format halves the objective's quadratic part.
  const factor = inObjective ? 2 : 1;
  const squared = signedTerms(
    squares.map(([coefficient, name]) => [factor * coefficient, name]),
    ' ',
    '^2',
  );
  const quadratic = squared.length > 0 ? ['+ [', ...squared, inObjective ? '] / 2' : ']'] : [];
  return [...(terms.length > 0 ? terms : [`0 ${ONE}`]), ...quadratic];
}

function bounds({ name, low, high }: Variable): string[] {
  if (low === high) return [` ${name} = ${low}`];
  if (high < Infinity) return [` ${low === -Infinity ? '-inf' : low} <= ${name} <= ${high}`];
  if (low === -Infinity) return [` ${name} free`];
  return low === 0 ? [] : [` ${name} >= ${low}`];
}

/** The CPLEX LP format, with each pair as an SOS1 set. */
export function lpText({ variables, constraints, pairs, profit }: Model, comments: readonly string[]): string {
  const objective: Polynomial = { ...profit, linear: [...profit.linear, [profit.constant, ONE]] };
  return [
    ...comments.map((comment) => `\\ ${comment}`),
    'Maximize',
    wrap([' profit:', ...expression(objective, true)]),
    'Subject To',
    ...constraints.map((row) => wrap([` ${row.name}:`, ...expression(row, false), `${row.relation} ${row.constant}`])),
    ` constant: ${ONE} = 1`,
    'Bounds',
    ...variables.flatMap(bounds),
    ...(pairs.length > 0 ? ['SOS'] : []),
    ...pairs.map(({ name, slack, multiplier }) => ` ${name}: S1:: ${slack}:1 ${multiplier}:2`),
    'End\n',
  ].join('\n');
}
