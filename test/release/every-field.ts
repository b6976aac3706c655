import { parseScenario } from '@stackelgrid/model';

/** A small market of one certain hour, on which every kind of run can be made. */
export const ONE_HOUR = parseScenario({
  format: 'stackelgrid/1',
  name: 'One hour',
  description: 'An invented market that uses the fields of one certain hour.',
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

const extended = (elements, more) => elements.map((element) => ({ ...element, ...more[element.id] }));

/** The same market, with every other field of the format. */
export const EVERY_FIELD = parseScenario({
  ...ONE_HOUR,
  name: 'Every field',
  description: 'An invented market that uses every field of the format.',
  security: 'n-1',
  maxMarkup: 0.5,
  buses: extended(ONE_HOUR.buses, { north: { zone: 'Upland' }, south: { zone: 'Coast' }, east: { zone: 'Coast' } }),
  lines: extended(ONE_HOUR.lines, {
    L1: { emergencyFlow: 55, maxFlowProfile: 'rating' },
    L3: { contingency: false },
    link: { minFlow: 0, efficiency: 0.96, flowCost: 1.5 },
  }),
  generators: [
    ...extended(ONE_HOUR.generators, {
      G1: { rampUp: 10, rampDown: 15, initialOutput: 30, maxOutputProfile: 'water', carrier: 'hydro' },
      G2: { maxMarkup: 0.05, minOutputProfile: 'load', costInterceptProfile: 'fuel', bidProfile: 'fuel' },
      G3: { costMissing: true },
    }),
    { id: 'G1.2', stepOf: 'G1', bus: 'north', firm: 'A', maxOutput: 20, costIntercept: 28, costSlope: 0.2 },
  ],
  demands: extended(ONE_HOUR.demands, { D1: { priceInterceptProfile: 'fuel' }, D2: { quantityProfile: 'load' } }),
  storage: [
    {
      id: 'S1',
      name: 'Pumps',
      bus: 'south',
      firm: 'B',
      carrier: 'pumped hydro',
      maxCharge: 8,
      maxDischarge: 10,
      capacity: 30,
      chargeEfficiency: 0.9,
      dischargeEfficiency: 0.95,
      standingLoss: 0.01,
      inflow: 1,
      initialEnergy: 10,
      finalEnergy: 5,
      dischargeCost: 1,
      dischargeBid: 2,
      chargeBid: 0.5,
      minBid: 0,
      maxBid: 80,
      inService: true,
      inflowProfile: 'water',
      dischargeBidProfile: 'fuel',
      chargeBidProfile: 'fuel',
    },
  ],
  interfaces: [
    {
      id: 'export',
      name: 'Out of the north',
      forward: ['L1', 'L2'],
      maxFlow: 52,
      minFlow: -20,
      maxFlowProfile: 'rating',
    },
    { id: 'loop', forward: ['L1'], reverse: ['L3'], maxFlow: 100 },
  ],
  contracts: [
    { id: 'hedge', firm: 'A', kind: 'forward', quantity: 20, bus: 'south', price: 35, quantityProfile: 'load' },
    { id: 'path', firm: 'B', kind: 'right', quantity: 10, from: 'north', to: 'south' },
  ],
  periods: [{ id: 'night', hours: 3 }, { id: 'day' }, { id: 'peak', hours: 0.25 }],
  outcomes: [
    { id: 'wet', probability: 0.6 },
    { id: 'dry', probability: 0.4 },
  ],
  profiles: [
    { id: 'load', values: [0.6, 1, 1.3] },
    { id: 'fuel', values: [0.8, 1, 1.5] },
    { id: 'rating', values: [1.1, 1, 0.9] },
    { id: 'water', values: [1, 1, 1], outcomes: { dry: [0.2, 0.25, 0.3] } },
  ],
});
