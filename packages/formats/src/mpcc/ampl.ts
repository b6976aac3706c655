import type { Model, Pair, Polynomial, Variable } from './model.ts';
import { signedTerms, wrap } from './text.ts';

export const AMPL_FORMS = ['mpcc', 'nlp'] as const;
export type AmplForm = (typeof AMPL_FORMS)[number];

function expression({ linear, squares }: Polynomial): string[] {
  const terms = [...signedTerms(linear, '*'), ...signedTerms(squares, '*', '^2')];
  return terms.length > 0 ? terms : ['0'];
}

function declaration({ name, low, high }: Variable): string {
  const bounds = [...(low > -Infinity ? [` >= ${low}`] : []), ...(high < Infinity ? [` <= ${high}`] : [])];
  return `var ${name}${bounds.join(',')};`;
}

function complementarity(pairs: readonly Pair[], form: AmplForm): string[] {
  if (form === 'mpcc') {
    return pairs.map(
      ({ name, slack, multiplier }) => `subject to ${name}: ${slack} >= 0 complements ${multiplier} >= 0;`,
    );
  }
  const products = pairs.map(({ slack, multiplier }) => `+ ${slack}*${multiplier}`);
  return products.length > 0 ? [wrap(['subject to complementarity:', ...products, '<= 0;'])] : [];
}

/** An AMPL model that needs no data file. The NLP form has `aᵀb ≤ 0` in place of the pairs. */
export function amplText(model: Model, comments: readonly string[], form: AmplForm): string {
  const { variables, constraints, pairs, profit } = model;
  const fixedCosts = profit.constant === 0 ? [] : [`${profit.constant < 0 ? '-' : '+'} ${Math.abs(profit.constant)}`];
  return [
    ...comments.map((comment) => `# ${comment}`),
    '# Commands to send with it: solve; display profit, _varname, _var;',
    '',
    ...variables.map(declaration),
    '',
    `${wrap(['maximize profit:', ...expression(profit), ...fixedCosts])};`,
    '',
    ...constraints.map((row) =>
      wrap([`subject to ${row.name}:`, ...expression(row), `${row.relation} ${row.constant};`]),
    ),
    ...complementarity(pairs, form),
    '',
  ].join('\n');
}
