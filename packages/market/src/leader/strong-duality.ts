import type { ColumnConditions, Conditions } from './conditions.ts';
import { Polynomial, type MpccDraft, type Term } from './draft.ts';

/** A variable that stands for `offer·level`, bounded below by that product's McCormick envelope. */
function addEnvelope(draft: MpccDraft, { level, place }: ColumnConditions, [sign, bid]: Term): number {
  const { stem, lower, upper } = draft.variables[level];
  const beginning = stem === 'output' ? '' : `store_${stem}_`;
  const offers = [sign * draft.variables[bid].lower, sign * draft.variables[bid].upper];
  const asked = draft.variable(`${beginning}asked`, place);
  for (const [side, offer, limit] of [
    ['low', Math.min(...offers), lower],
    ['high', Math.max(...offers), upper],
  ] as const) {
    if (!Number.isFinite(limit)) continue;
    const terms: Term[] = [
      [1, asked],
      [-offer, level],
      [-limit * sign, bid],
    ];
    draft.constrain(`${beginning}mccormick_${side}`, place, terms, '>=', -offer * limit);
  }
  return asked;
}

/** Adds that all payments come to no more than `Σ dual·rightSide`. The pairs imply it, but their relaxation does not. */
export function addStrongDuality(draft: MpccDraft, conditions: Conditions, outcome: number): void {
  const gap = new Polynomial();
  conditions.rows.forEach(
    (row, index) => row && gap.add([[conditions.program.rightSide[index], row.dual]], -row.hours),
  );
  for (const column of conditions.columns) {
    const { level, offer, slope, hours, holding } = column;
    const asked: Term = holding?.offer ? [1, addEnvelope(draft, column, holding.offer)] : [offer, level];
    gap.add([asked, ...conditions.limitPayments(column)], hours);
    gap.addSquare(hours * slope, level);
  }
  const { terms, squares } = gap;
  draft.constraints.push({ stem: 'strong_duality', place: { outcome }, terms, squares, relation: '<=', constant: 0 });
}
