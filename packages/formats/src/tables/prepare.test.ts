import { describe, expect, test } from 'vitest';
import { InputError, PAPER_DEMAND_CURVES, parseScenario, scaleDemand, snapshotsOf } from '@stackelgrid/model';
import { prepareMarket } from './prepare.ts';

const unit = (id, bus, maxOutput, more = {}) => ({ id, bus, maxOutput, costIntercept: 10, ...more });
const network = parseScenario({
  format: 'stackelgrid/1',
  name: 'Network',
  firms: [],
  buses: [{ id: '1' }, { id: '2' }, { id: '3' }],
  lines: [],
  generators: [
    unit('G1', '1', 100),
    unit('G2.1', '1', 30, { name: 'Dam' }),
    unit('G2.2', '1', 40, { name: 'Dam' }),
    unit('G3', '2', 50),
    unit('G4', '2', 0, { minOutput: -20 }),
  ],
  demands: [
    { id: 'D1', bus: '1', quantity: 50 },
    { id: 'D2', bus: '2', quantity: -5 },
    { id: 'D3', bus: '3', priceIntercept: 80, priceSlope: 2, maxQuantity: 10 },
  ],
});
const prepared = (request) => prepareMarket(network, request).scenario;

describe('owners', () => {
  test.each([
    [{ owners: [{ firm: 'A', generators: ['G1', 'G2'] }] }, 'AAA--'],
    [
      {
        owners: [
          { firm: 'A', generators: ['Dam'] },
          { firm: 'B', buses: ['2'] },
        ],
      },
      '-AABB',
    ],
    [{ ownerTable: 'Owners\nCompany;Generator;Share\nA;G1;1\nB;G2.2;1\n;G3;' }, 'A-B--'],
    [{ ownerTable: 'bus\tfirm\n2\tB' }, '---BB'],
    // 100 MW to A; the dam's 70 MW, whole, and then 50 MW to B. A load has no capacity.
    [{ shareAmong: ['A', 'B'] }, 'ABBB-'],
    [{ owners: [{ firm: 'B', generators: ['G1'] }], shareAmong: ['A', 'B'] }, 'BAAA-'],
  ])('%j', (request, owners) => {
    const { generators, firms } = prepared(request);
    expect(generators.map(({ firm = '-' }) => firm).join('')).toBe(owners);
    expect(new Set(firms.map(({ id }) => id))).toEqual(new Set(owners.replaceAll('-', '')));
  });
});

test('bid limits apply in order, to all, to a firm, or to the generators named', () => {
  const bidLimits = [{ maxBid: 50 }, { firm: 'A', minBid: 5, maxBid: 90 }, { generators: ['G3'], maxBid: 70 }];
  const { generators } = prepared({ owners: [{ firm: 'A', generators: ['G1'] }], bidLimits });
  expect(generators.map(({ minBid, maxBid }) => `${minBid ?? ''}..${maxBid}`)).toEqual([
    '5..90',
    '..50',
    '..50',
    '..70',
    '..50',
  ]);
});

describe('demand', () => {
  test("the paper's recipe reaches the load at 30 $/MWh and chokes at 40", () => {
    const { scenario, warnings } = prepareMarket(network, { demandCurves: PAPER_DEMAND_CURVES });
    expect(scenario.demands).toEqual([
      { id: 'D1', bus: '1', priceIntercept: 40, priceSlope: 0.2 },
      ...network.demands.slice(1),
    ]);
    expect(warnings).toEqual([expect.stringContaining('Negative loads')]);
  });

  test.each([0.25, -0.25])('an elasticity of %d holds at the scaled load', (elasticity) => {
    // 100 MW at 40 $/MWh. One per cent on the price takes 0.25 MW off, so the slope is 0.4 / 0.25.
    const [demand] = prepared({ demandScale: 2, demandCurves: { referencePrice: 40, elasticity } }).demands;
    expect(demand).toMatchObject({ priceIntercept: 200, priceSlope: 1.6 });
  });

  test('scaling multiplies what is taken at any price', () => {
    expect(scaleDemand(network, 1.1).demands).toMatchObject([
      { quantity: 55 },
      { quantity: -5.5 },
      { priceIntercept: 80, priceSlope: expect.closeTo(2 / 1.1, 12), maxQuantity: 11 },
    ]);
    expect(scaleDemand(network, 0).demands).toMatchObject([{ quantity: 0 }, { quantity: 0 }, { maxQuantity: 0 }]);
  });
});

test('a price cap is set, kept and removed, and the input is left as it was', () => {
  const before = structuredClone(network);
  const capped = prepared({ priceCap: 500, shareAmong: ['A'], demandScale: 2 });
  expect(prepareMarket(capped, {}).scenario.priceCap).toBe(500);
  expect(prepareMarket(capped, { priceCap: null }).scenario).not.toHaveProperty('priceCap');
  expect(network).toEqual(before);
});

test('warns of what would stop a leader run', () => {
  const { warnings } = prepareMarket({ ...network, demands: [] }, { shareAmong: ['A'] });
  expect(warnings).toEqual([expect.stringContaining('has no highest bid')]);
});

test.each([
  [{ owners: [{ firm: 'A', generators: ['g1'] }] }, 'There is no generator "g1". Did you mean "G1"?'],
  [{ owners: [{ firm: 'A', buses: ['3'] }] }, 'Bus "3" has no generator'],
  [{ owners: [{ firm: 'A', buses: ['9'] }] }, 'There is no bus "9"'],
  [
    {
      owners: [
        { firm: 'A', buses: ['2'] },
        { firm: 'B', generators: ['G3'] },
      ],
    },
    '"G3" is given to "A" and to "B"',
  ],
  [
    { ownerTable: 'Generator,Firm\nG1,A\nG9,B' },
    'the owner table, row 3, column A ("Generator"): There is no generator "G9"',
  ],
  [{ ownerTable: 'G1,A' }, 'needs a header row'],
  [{ bidLimits: [{ minBid: 9, maxBid: 1 }] }, 'Put them in order'],
  [{ bidLimits: [{ firm: 'Z', maxBid: 1 }] }, 'There is no firm "Z"'],
  [{ demandCurves: { referencePrice: 30 } }, 'exactly one of the two'],
  [{ demandCurves: { referencePrice: 30, chokePrice: 40, elasticity: 1 } }, 'exactly one of the two'],
  [{ demandCurves: { referencePrice: 30, chokePrice: 30 } }, 'must be above the reference price'],
  [{ demandCurves: { referencePrice: 30, elasticity: 0 } }, 'is a fixed load'],
  [{ demandScale: -1 }, 'demandScale'],
  [{ priceCap: 1e13 }, 'priceCap'],
  [{ pricecap: 1 }, 'pricecap'],
])('%j is refused', (request, message) => {
  expect(() => prepared(request)).toThrow(InputError);
  expect(() => prepared(request)).toThrow(message);
});

describe('with steps, stores and profiles', () => {
  const day = parseScenario({
    ...network,
    generators: [unit('P', '1', 30), unit('P top', '1', 40, { stepOf: 'P' }), unit('Q', '2', 60), unit('R', '2', 5)],
    storage: [{ id: 'S', bus: '2', maxCharge: 1, maxDischarge: 1, capacity: 1 }],
    demands: ['load', 'swing'].map((id) => ({ id, bus: '1', quantity: 50, quantityProfile: id })),
    periods: [{ id: 'a' }, { id: 'b' }],
    profiles: [
      { id: 'load', values: [1, 0.5] },
      { id: 'swing', values: [1, -1] },
    ],
  });
  const assets = (request, field) => {
    const { generators, storage } = prepareMarket(day, request).scenario;
    return [...generators, ...storage].map((asset) => asset[field] ?? '-').join('');
  };

  test('a plant has one owner, and counts once', () => {
    expect(assets({ owners: [{ firm: 'A', generators: ['P top', 'S'] }] }, 'firm')).toBe('AA--A');
    expect(assets({ owners: [{ firm: 'B', buses: ['2'] }] }, 'firm')).toBe('--BBB');
    expect(assets({ shareAmong: ['A', 'B'] }, 'firm')).toBe('AABB-');
    expect(assets({ bidLimits: [{ maxBid: 1 }, { generators: ['P'], maxBid: 2 }] }, 'maxBid')).toBe('22111');
  });

  test('a curve passes through the load of each period, and a load that turns negative stays fixed', () => {
    const { scenario, warnings } = prepareMarket(day, { demandCurves: PAPER_DEMAND_CURVES });
    const [curve, fixed] = snapshotsOf(scenario, null)(1).demands;
    expect([(curve.priceIntercept - 30) / curve.priceSlope, fixed.quantity]).toEqual([25, -50]);
    expect(warnings).toEqual([expect.stringContaining('stay fixed: 1 of them')]);
  });

  test('one owner in three spellings gets a warning', () => {
    const { warnings } = prepareMarket(day, {
      priceCap: 90,
      ownerTable: 'Plant,Owner\nP,North Power\nQ,north power\nR,North  Power',
    });
    expect(warnings).toEqual([expect.stringContaining('These count as 3 separate firms')]);
  });
});
