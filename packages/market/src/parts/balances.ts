import type { Kind } from '../program.ts';
import type { Part, Stage } from '../stage.ts';

export const BALANCE: Kind = { name: 'balance', dual: 'price', list: 'buses' };

export function balanceAt(stage: Stage, bus: string): number {
  return stage.of(BALANCE)[stage.layout.grid.indexOf(bus)];
}

/** At each bus: `Σ what is fed in − Σ what is taken out = fixed demand`. The other parts bring the terms. */
export const balances: Part = {
  add(stage) {
    for (let bus = 0; bus < stage.snapshot.buses.length; bus++) stage.row(BALANCE, bus);
  },
};
