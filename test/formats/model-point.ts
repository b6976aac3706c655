// Completes what a clearing says to a point of a written model, with HiGHS.
import loadHighs from 'highs';
import { expect } from 'vitest';
import { valueOf } from './model-text.ts';

const highs = await loadHighs();
const TOLERANCE = 1e-6;

/** A point that meets the model's linear rows with `fixed` held, if there is one. */
function complete({ bounds, rows }, fixed) {
  const linear = rows.filter(({ terms }) => terms.every(({ factors }) => factors.length === 1));
  const sum = (terms) =>
    terms
      .map(({ coefficient, factors }) => `${coefficient < 0 ? '-' : '+'} ${Math.abs(coefficient)} ${factors}`)
      .join(' ');
  const constraints = linear.map(({ terms, relation, constant }) => `${sum(terms)} ${relation} ${constant}`);
  const limits = [...bounds].map(([name, [low, high]]) => {
    const [from, to] =
      name in fixed ? [Math.max(low, fixed[name] - 1e-9), Math.min(high, fixed[name] + 1e-9)] : [low, high];
    return `${from} <= ${name} <= ${to}`.replaceAll('Infinity', 'inf');
  });
  // The least `asked` is the one that the strong-duality row would take.
  const objective = [...bounds.keys()].filter((name) => /^(store_\w+_)?asked/.test(name)).join(' + ');
  const solution = highs.solve(
    `Minimize\n${objective}\nSubject To\n${constraints.join('\n')}\nBounds\n${limits.join('\n')}\nEnd`,
    { presolve: 'off' },
  );
  if (solution.Status !== 'Optimal') return undefined;
  return Object.fromEntries(Object.entries(solution.Columns).map(([name, { Primal }]) => [name, Primal]));
}

/** The written objective at the known values, with multipliers that meet every written constraint; else `undefined`. */
export function evaluate(model, known) {
  const products = model.rows
    .flatMap(({ terms }) => terms.map(({ factors }) => factors))
    .filter(([a, b]) => b && a !== b);
  const pairs = [...model.pairs, ...products];
  const slacks = complete(model, known);
  const idle = slacks && pairs.filter(([slack]) => slacks[slack] > TOLERANCE).map(([, multiplier]) => [multiplier, 0]);
  const point = idle && complete(model, { ...known, ...Object.fromEntries(idle) });
  if (!point) return undefined;
  for (const { terms, relation, constant } of model.rows) {
    const excess = valueOf(terms, point) - constant;
    expect(relation === '=' ? Math.abs(excess) : relation === '<=' ? excess : -excess).toBeLessThan(1e-3);
  }
  return valueOf(model.objective, point);
}
