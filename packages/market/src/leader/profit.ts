import { ownerOf } from '../program.ts';
import type { Conditions } from './conditions.ts';
import type { Polynomial } from './draft.ts';

/**
 * Adds the firm's profit in one outcome, times its `probability`. Multiplying each other column's condition by its level
 * shows that the firm's revenue is what is left of everyone else's payments:
 *
 *     Σ others' rows  dual·rightSide  −  Σ others' columns  (offer·x + slope·x² + up·upper − down·lower)
 *
 * That needs the firm's rows to hold only its own columns. The profit is then concave, with no product of two variables.
 */
export function addProfit(profit: Polynomial, conditions: Conditions, firm: string, probability: number): void {
  const { scenario, rightSide, positions } = conditions.program;
  conditions.rows.forEach((row, index) => {
    if (!row || ownerOf(scenario, row.place.label) === firm) return;
    profit.add([[rightSide[index], row.dual]], probability * row.hours);
  });
  for (const column of conditions.columns) {
    const { level, offer, slope, holding } = column;
    const weight = -probability * column.hours;
    profit.add(holding ? [[holding.cost, level]] : [[offer, level], ...conditions.limitPayments(column)], weight);
    profit.addSquare(weight * (holding ? slope / 2 : slope), level);
    profit.constant += weight * (holding?.fixedCost ?? 0);
  }
  for (const { contract, constant, terms } of positions.flat()) {
    if (scenario.contracts?.[contract].firm !== firm) continue;
    profit.constant += probability * constant;
    for (const [index, weight] of terms) {
      const row = conditions.rows[index];
      if (row) profit.add([[weight, row.dual]], probability * row.hours);
    }
  }
}
