import type { Term } from './model.ts';

const LINE_WIDTH = 100;

/** Each term that is not zero, with its sign: `+ 2 x`. `times` joins the coefficient to its variable. */
export function signedTerms(terms: readonly Term[], times: string, power = ''): string[] {
  return terms
    .filter(([coefficient]) => coefficient !== 0)
    .map(([coefficient, variable]) => {
      const size = Math.abs(coefficient);
      return `${coefficient < 0 ? '-' : '+'} ${size === 1 ? '' : size + times}${variable}${power}`;
    });
}

/** Joins the parts with spaces, in indented lines short enough for any reader. */
export function wrap(parts: readonly string[]): string {
  const lines = [parts[0]];
  for (const part of parts.slice(1)) {
    if (lines[lines.length - 1].length + part.length >= LINE_WIDTH) lines.push(`    ${part}`);
    else lines[lines.length - 1] += ` ${part}`;
  }
  return lines.join('\n');
}

/** Users' text for a comment: quoted, short and in printable ASCII, so that it cannot leave its line. */
export function commentText(text: string): string {
  return JSON.stringify(text.replace(/[^ -~]/g, '?').slice(0, 80));
}
