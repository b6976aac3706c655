import type { Position } from '../program.ts';
import type { Part } from '../stage.ts';
import { balanceAt } from './balances.ts';

/**
 * A forward pays `quantity·(price − the bus's price)`, and a right `quantity·(price at to − price at from)`. Contracts
 * are financial, so they add neither columns nor rows.
 */
export const contracts: Part = {
  add(stage) {
    stage.snapshot.contracts?.forEach(({ kind, quantity, price = 0, bus, from, to }, contract) => {
      const terms: Position['terms'] = [[balanceAt(stage, (kind === 'forward' ? bus : from) ?? ''), -quantity]];
      if (kind === 'right') terms.push([balanceAt(stage, to ?? ''), quantity]);
      stage.positions.push({ contract, constant: kind === 'forward' ? stage.hours * quantity * price : 0, terms });
    });
  },
};
