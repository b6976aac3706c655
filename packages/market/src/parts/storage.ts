import { isInService, type Storage } from '@stackelgrid/model';
import type { Kind, Limit } from '../program.ts';
import type { Part, Stage } from '../stage.ts';
import { balanceAt } from './balances.ts';

function storeLimit(what: string, remedy: string): Limit {
  return {
    cause: 'storage',
    nouns: ['store', 'stores'],
    describe: (stores) => `${what} ${stores}`,
    breach: (amount) => `its energy stays ${amount} MWh off`,
    remedy,
  };
}

export const CHARGE: Kind = { name: 'charge', list: 'storage' };
export const DISCHARGE: Kind = { name: 'discharge', list: 'storage' };
const SPILL: Kind = { name: 'spill', list: 'storage' };
/** In MWh, at the period's end. */
export const ENERGY: Kind = {
  name: 'energy',
  list: 'storage',
  limit: storeLimit('the limited energy of', 'give the store more capacity or initialEnergy'),
};
const FINAL_ENERGY: Kind = {
  name: 'final',
  list: 'storage',
  limit: storeLimit('the final energy of', 'lower finalEnergy (which defaults to initialEnergy)'),
};
export const STOCK: Kind = { name: 'stock', dual: 'worth', list: 'storage', limit: ENERGY.limit };
const ENDING: Kind = { name: 'ending', dual: 'legacy', list: 'storage' };

const shareKept = ({ standingLoss = 0 }: Storage, hours: number) => (1 - standingLoss) ** hours;

/** Without an initial energy the store ends where it began. With one, it ends at its final energy or above. */
function addEnd(stage: Stage, store: Storage, index: number): void {
  const { first } = stage;
  const energy = stage.of(ENERGY)[index];
  const { initialEnergy, finalEnergy = initialEnergy ?? 0 } = store;
  if (initialEnergy === undefined) return stage.term(first.of(STOCK)[index], -shareKept(store, first.hours), energy);
  if (finalEnergy === 0) return;
  const row = stage.row(ENDING, index);
  stage.term(row, 1, energy);
  stage.term(row, -1, stage.column(FINAL_ENERGY, index, { lower: finalEnergy, upper: Infinity }));
}

/**
 *     energy = (1 − standingLoss)^hours · the energy before
 *            + hours·(chargeEfficiency·charge − discharge/dischargeEfficiency + inflow − spill)
 */
export const storage: Part = {
  links: (scenario) => scenario.storage?.some(isInService) ?? false,
  add(stage) {
    const { hours, previous } = stage;
    stage.snapshot.storage?.forEach((store, index) => {
      if (!isInService(store)) return;
      const { chargeEfficiency = 1, dischargeEfficiency = 1, inflow = 0, initialEnergy = 0 } = store;
      const { dischargeCost = 0, dischargeBid = dischargeCost, chargeBid = 0 } = store;
      const charge = stage.column(CHARGE, index, { lower: 0, upper: store.maxCharge, offer: -chargeBid });
      const discharge = stage.column(DISCHARGE, index, { lower: 0, upper: store.maxDischarge, offer: dischargeBid });
      stage.term(balanceAt(stage, store.bus), -1, charge);
      stage.term(balanceAt(stage, store.bus), 1, discharge);

      const kept = shareKept(store, hours);
      const stock = stage.row(STOCK, index, hours * inflow + (previous ? 0 : kept * initialEnergy));
      stage.term(stock, 1, stage.column(ENERGY, index, { lower: 0, upper: store.capacity }));
      if (previous) stage.term(stock, -kept, previous.of(ENERGY)[index]);
      stage.term(stock, -hours * chargeEfficiency, charge);
      stage.term(stock, hours / dischargeEfficiency, discharge);
      if (inflow > 0) stage.term(stock, hours, stage.column(SPILL, index, { lower: 0, upper: inflow }));
      if (stage.isLast) addEnd(stage, store, index);
    });
  },
};
