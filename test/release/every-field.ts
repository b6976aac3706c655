import { parseScenario } from '@stackelgrid/model';

/** A small market that uses every field of the format. */
export const EVERY_FIELD = parseScenario({
  format: 'stackelgrid/1',
  name: 'Every field',
  description: 'An invented market that uses every field of the format.',
  baseMva: 50,
  priceCap: 200,
  firms: [{ id: 'A', name: 'Firm A' }, { id: 'B' }],
  buses: [{ id: 'north', name: 'Nørd', x: 0, y: 1 }, { id: 'south' }, { id: 'east' }, { id: 'isle' }],
  lines: [
    { id: 'L1', from: 'north', to: 'south', reactance: 0.1, maxFlow: 40, minFlow: -10 },
    { id: 'L2', from: 'north', to: 'east', reactance: 0.2, phaseShift: 1.5 },
    { id: 'L3', from: 'east', to: 'south', reactance: 0.15, kind: 'ac' },
    { id: 'link', from: 'south', to: 'isle', kind: 'dc', maxFlow: 12 },
    { id: 'spare', from: 'north', to: 'south', reactance: 0.1, inService: false },
  ],
  generators: [
    {
      id: 'G1',
      name: 'Hydro',
      bus: 'north',
      firm: 'A',
      maxOutput: 150,
      costIntercept: 10,
      costSlope: 0.1,
      fixedCost: 25,
      minBid: 5,
      maxBid: 90,
    },
    { id: 'G2', bus: 'south', firm: 'B', maxOutput: null, minOutput: 5, costIntercept: 30, costSlope: 0.3, bid: 33 },
    { id: 'G3', bus: 'isle', maxOutput: 50, costIntercept: 1, inService: false },
  ],
  demands: [
    { id: 'D1', bus: 'south', priceIntercept: 100, priceSlope: 0.5, maxQuantity: 90 },
    { id: 'D2', bus: 'east', priceIntercept: 60, priceSlope: 1 },
    { id: 'D3', bus: 'isle', quantity: 15 },
  ],
});
