// Reads the written LP and AMPL files back from their text alone, sharing no code with what wrote them.
// A model is { bounds: Map(name → [low, high]), rows: [{ terms, relation, constant }], pairs: [[a, b]], objective },
// and a term is { coefficient, factors: names }.

const NUMBER = /^\d/;

function termsOf(text, scale = 1) {
  const terms = [];
  for (const token of text.match(/\d[\d.]*(?:e[+-]?\d+)?|\w+(?:\^2)?|[+-]/g) ?? []) {
    const isSign = token === '+' || token === '-';
    if (isSign || terms.length === 0) terms.push({ coefficient: token === '-' ? -scale : scale, factors: [] });
    if (isSign) continue;
    const term = terms.at(-1);
    if (NUMBER.test(token)) term.coefficient *= Number(token);
    else term.factors.push(...(token.endsWith('^2') ? [token.slice(0, -2), token.slice(0, -2)] : [token]));
  }
  return terms;
}

function rowOf(text, readTerms) {
  const [, left, relation, constant] = /^(.*?)(<=|>=|=) (\S+)$/s.exec(text.trim());
  return { terms: readTerms(left), relation, constant: Number(constant) };
}

function lpTerms(text) {
  const [, linear, squares = '', halved] = /^(.*?)(?:\+\s+\[(.*)\]( \/ 2)?)?$/s.exec(text.trim());
  return [...termsOf(linear), ...termsOf(squares, halved ? 0.5 : 1)];
}

export function readLp(text) {
  const [, objective, constraints, boundLines, sets = ''] =
    /^Maximize\n profit:(.*)\nSubject To\n(.*)\nBounds\n(.*?)(?:\nSOS\n(.*))?\nEnd\n$/s.exec(
      text.replace(/^\\.*\n/gm, ''),
    );
  const rows = constraints
    .split(/^ \w+:/m)
    .slice(1)
    .map((row) => rowOf(row, lpTerms));
  const pairs = [...sets.matchAll(/S1:: (\w+):1 (\w+):2/g)].map((match) => match.slice(1));
  const bounds = new Map(
    rows.flatMap(({ terms }) => terms.flatMap(({ factors }) => factors)).map((name) => [name, [0, Infinity]]),
  );
  for (const line of boundLines.split('\n')) {
    const [first, second, third, , fifth] = line.trim().replace('-inf', '-Infinity').split(' ');
    if (second === 'free') bounds.set(first, [-Infinity, Infinity]);
    else if (second === '<=') bounds.set(third, [Number(first), Number(fifth)]);
    else bounds.set(first, [Number(third), second === '=' ? Number(third) : Infinity]);
  }
  return { bounds, rows, pairs, objective: lpTerms(objective) };
}

export function readAmpl(text) {
  const model = { bounds: new Map(), rows: [], pairs: [], objective: [] };
  for (const statement of text.replace(/^#.*$/gm, '').split(';').slice(0, -1)) {
    const [, keyword, name, body] = /^\s*(var|maximize|subject to) (\w+):?(.*)$/s.exec(statement);
    const pair = /^ (\w+) >= 0 complements (\w+) >= 0$/.exec(body);
    const limit = (sign, none) => Number(new RegExp(`${sign} ([^,]+)`).exec(body)?.[1] ?? none);
    if (keyword === 'var') model.bounds.set(name, [limit('>=', -Infinity), limit('<=', Infinity)]);
    else if (keyword === 'maximize') model.objective = termsOf(body);
    else if (pair) model.pairs.push(pair.slice(1));
    else model.rows.push(rowOf(body, termsOf));
  }
  return model;
}

export function valueOf(terms, point) {
  return terms.reduce(
    (sum, { coefficient, factors }) => sum + factors.reduce((product, name) => product * point[name], coefficient),
    0,
  );
}
