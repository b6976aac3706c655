import { parseScenario } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { congestedMesh } from '../testing/large-markets.ts';
import { market } from '../testing/markets.ts';
import { faultsOf } from '../testing/plain-horizon.ts';
import { clearMarket } from './clear.ts';

const rounded = (values) => values.map((value) => Number(value.toFixed(6)) + 0);
const series = (result, list, id, field, outcome = 0) =>
  rounded(result.timelines[outcome][list].find((element) => element.id === id)[field]);
const generator = (id, costIntercept, more) => ({ id, bus: '1', firm: 'A', costIntercept, maxOutput: 200, ...more });
const line = (id, from, to, more) => ({ id, from, to, reactance: 0.1, ...more });
const battery = (more) => ({ id: 'S', bus: '1', firm: 'A', maxCharge: 50, maxDischarge: 50, capacity: 100, ...more });

/** The fixed demand at `bus` is `load` MW, period by period. */
function day(load, { hours = 1, bus = '1', profiles = [], generators, lines, ...more }) {
  return parseScenario({
    ...market({ lines, buses: ['1', bus] }),
    generators,
    demands: [{ id: 'D', bus, quantity: 1, quantityProfile: 'load' }],
    periods: load.map((_, t) => ({ id: `t${t + 1}`, hours })),
    profiles: [{ id: 'load', values: load }, ...profiles],
    ...more,
  });
}

function cleared(scenario) {
  const result = clearMarket(scenario);
  expect(result.status, result.reason).toBe('optimal');
  expect(faultsOf(scenario, result)).toEqual([]);
  return result;
}

describe('ramps', () => {
  const generators = [generator('Slow', 10, { rampUp: 20 }), generator('Quick', 50)];

  // One more MW in t1 lets Slow replace one MW of Quick in t2: it costs 10 and saves 40.
  test.each([0.25, 1, 3])('a ramp is for each hour, and prices are for each MWh, in periods of %d h', (hours) => {
    const result = cleared(day([50, 150], { hours, generators }));
    const reached = 50 + 20 * hours;
    expect(series(result, 'generators', 'Slow', 'output')).toEqual([50, reached]);
    expect(series(result, 'buses', '1', 'price')).toEqual([-30, 50]);
    expect(result.cost).toBeCloseTo(hours * (10 * (50 + reached) + 50 * (150 - reached)), 6);
    expect(result).toMatchObject({ hours: 2 * hours, buses: [{ price: expect.closeTo(10, 6) }] });
    const causes = [{ kind: 'ramp', id: 'Slow', outage: null }];
    expect(result.priceTraces).toMatchObject([{ bus: '1', period: 't1', outcome: null, causes }]);
    expect(result.warnings).toEqual([
      expect.stringMatching(/"t1" is -30 .*below the lowest bid \(10\).*ramp limit of plant "Slow"/),
    ]);
  });

  test("a ramp counts the later period's hours, starts from the initial output, and binds the sum of the steps", () => {
    const steps = [
      generator('P', 10, { maxOutput: 30, rampUp: 10, initialOutput: 20 }),
      generator('P.2', 20, { stepOf: 'P' }),
      generator('Quick', 50),
    ];
    const periods = [0.5, 3].map((hours, t) => ({ id: `t${t}`, hours }));
    const result = cleared(day([100, 100], { generators: steps, periods }));
    expect(series(result, 'generators', 'P', 'output')).toEqual([25, 30]);
    expect(series(result, 'generators', 'P.2', 'output')).toEqual([0, 25]);
    expect(result.plants).toMatchObject([
      { id: 'P', output: expect.closeTo((25 * 0.5 + 55 * 3) / 3.5, 6) },
      { id: 'Quick' },
    ]);
  });
});

describe('storage', () => {
  const generators = [generator('Base', 10, { maxOutput: 100 }), generator('Peak', 50)];

  test('a store carries cheap energy forward, and is settled at the prices', () => {
    const storage = [battery({ chargeEfficiency: 0.8, dischargeCost: 2, initialEnergy: 0 })];
    const result = cleared(day([20, 180], { generators, storage }));
    expect(series(result, 'storage', 'S', 'charge')).toEqual([50, 0]);
    expect(series(result, 'storage', 'S', 'energy')).toEqual([40, 0]);
    expect(result.storage[0].profit).toBeCloseTo(40 * (50 - 2) - 50 * 10, 6);
    expect(result.cost).toBeCloseTo(170 * 10 + 40 * 50 + 40 * 2, 6);
    expect(result.firms[0].profit).toBeCloseTo(100 * 40 + 1420, 6);
    expect(result.congestionRent).toBeCloseTo(0, 6);
  });

  test('without an initial energy it ends where it began, so it can serve an early peak', () => {
    const result = cleared(day([180, 20], { generators, storage: [battery({ capacity: 30 })] }));
    expect(series(result, 'storage', 'S', 'energy')).toEqual([0, 30]);
  });

  test('a price above all bids is traced to the store whose losses make it', () => {
    const weak = generator('G', 30, { maxOutputProfile: 'sun' });
    const profiles = [{ id: 'sun', values: [1, 0.1] }];
    const result = cleared(
      day([10, 30], { generators: [weak], profiles, storage: [battery({ chargeEfficiency: 0.5 })] }),
    );
    expect(series(result, 'buses', '1', 'price')).toEqual([30, 60]);
    expect(result.priceTraces).toMatchObject([{ period: 't2', causes: [{ kind: 'storage', id: 'S' }] }]);
  });

  test('under a negative price it charges and discharges at once, with a warning', () => {
    const storage = [battery({ chargeEfficiency: 0.8, capacity: 0 })];
    const result = cleared(day([20], { generators: [generator('Wind', -10)], storage }));
    expect(result.storage).toMatchObject([{ charge: expect.closeTo(50, 6), discharge: expect.closeTo(40, 6) }]);
    expect(result.warnings).toEqual([expect.stringContaining('charge and discharge store "S" at once')]);
  });

  test.each([
    ['without losses', 10, 1],
    ['at a price of 0', 0, 0.8],
  ])('%s that is only a tie, and the store rests', (_, price, chargeEfficiency) => {
    const result = cleared(
      day([20, 30], { generators: [generator('G', price)], storage: [battery({ chargeEfficiency })] }),
    );
    expect(result).toMatchObject({ warnings: [], storage: [{ charge: 0, discharge: 0 }] });
  });
});

describe('n-1 security', () => {
  const generators = [generator('Far', 10), generator('Near', 50, { bus: '2' })];
  const secure = (lines, more) => day([150], { bus: '2', generators, lines, security: 'n-1', ...more });
  const twins = [
    line('P', '1', '2', { maxFlow: 60, emergencyFlow: 80 }),
    line('Q', '1', '2', { maxFlow: 60, emergencyFlow: 90 }),
  ];

  test('of two parallel lines, each must be able to carry all', () => {
    const result = cleared(secure(twins));
    expect(rounded(result.generators.map(({ output }) => output))).toEqual([80, 70]);
    const figures = { flow: expect.closeTo(80, 6), shadowPrice: expect.closeTo(40, 6) };
    expect(result.constraints).toEqual([
      { kind: 'post-outage', id: 'P', outage: 'Q', period: 't1', outcome: null, ...figures },
    ]);
  });

  test('an open line neither carries nor fails, and an exempt one does not fail', () => {
    const open = line('Open', '1', '2', { maxFlow: 1, inService: false });
    const result = cleared(secure([open, twins[0], { ...twins[1], contingency: false }]));
    expect(result.constraints).toMatchObject([{ id: 'Q', outage: 'P', flow: expect.closeTo(90, 6) }]);
  });

  // With P out, the 100 MW that its 5.73° would drive round the loop are gone too, and Q and R share the transfer.
  test('the flow that a phase shifter drives ends with its outage', () => {
    const shifter = line('P', '1', '2', { phaseShift: 18 / Math.PI });
    const others = ['Q', 'R'].map((id) => line(id, '1', '2', { emergencyFlow: 70, contingency: false }));
    const result = cleared(secure([shifter, ...others]));
    expect(result.generators[0].output).toBeCloseTo(140, 6);
    expect(result.constraints.map(({ id, shadowPrice }) => [id, Math.round(shadowPrice)])).toEqual([
      ['Q', 40],
      ['R', 40],
    ]);
    // With Q out instead, R carries half of the transfer and half of those 100 MW.
    const beside = cleared(secure([shifter, { ...others[0], contingency: true }, others[1]]));
    expect(beside.generators[0].output).toBeCloseTo(40, 6);
  });

  test('an outage that would split the network is skipped, and named', () => {
    const result = cleared(
      secure([line('Only', '1', '2', { maxFlow: 100 }), line('Link', '1', '2', { kind: 'dc', maxFlow: 10 })]),
    );
    expect(result.generators[0].output).toBeCloseTo(110, 6);
    expect(result.warnings).toEqual([expect.stringMatching(/outage of line "Only" would split the network/)]);
  });

  test('a loop without reactance is refused', () => {
    expect(() => clearMarket(secure(twins.map((twin) => ({ ...twin, reactance: 0 }))))).toThrow(
      /"Q" closes a loop without reactance/,
    );
  });
});

test('an interface limits a sum of flows, and a lossy link delivers its share', () => {
  const lines = [
    line('A', '1', '2'),
    line('B', '2', '1'),
    line('Link', '1', '3', { kind: 'dc', maxFlow: 50, minFlow: 0, efficiency: 0.8 }),
  ];
  const scenario = day([100], {
    generators: [generator('Far', 10), generator('Near', 50, { bus: '2' })],
    lines,
    demands: [
      { id: 'D', bus: '2', quantity: 100 },
      { id: 'E', bus: '3', quantity: 20 },
    ],
    interfaces: [{ id: 'I', forward: ['A'], reverse: ['B'], maxFlow: 60 }],
  });
  const result = cleared(scenario);
  expect(rounded(result.lines.map(({ flow }) => flow))).toEqual([30, -30, 25]);
  expect(rounded(result.buses.map(({ price }) => price))).toEqual([10, 50, 12.5]);
  expect(result.constraints).toMatchObject([{ kind: 'interface', id: 'I', shadowPrice: expect.closeTo(40, 6) }]);
});

test('money is expected over outcomes, zones weigh prices by load, and contracts count in profit alone', () => {
  const scenario = day([40, 40], {
    bus: '2',
    generators: [generator('Far', 10), generator('Near', 50, { bus: '2', firm: 'B' })],
    lines: [line('L', '1', '2', { maxFlow: 60 })],
    outcomes: [
      { id: 'mild', probability: 0.75 },
      { id: 'cold', probability: 0.25 },
    ],
    contracts: [
      { id: 'F', firm: 'B', kind: 'forward', quantity: 10, bus: '2', price: 30 },
      { id: 'R', firm: 'A', kind: 'right', quantity: 5, from: '1', to: '2' },
    ],
  });
  scenario.profiles[0].outcomes = { cold: [40, 100] };
  for (const bus of scenario.buses) bus.zone = 'all';
  const result = cleared(scenario);
  expect(series(result, 'buses', '2', 'price', 1)).toEqual([10, 50]);
  expect(result.cost).toBeCloseTo(0.75 * 800 + 0.25 * (400 + 600 + 2000), 6);
  expect(rounded(result.contracts.map(({ payoff }) => payoff))).toEqual([10 * (60 - 30), 0.25 * 5 * 40]);
  expect(rounded(result.firms.map(({ profit }) => profit))).toEqual([50, 300]);
  expect(result.zones[0].price).toBeCloseTo((0.75 * 800 + 0.25 * (400 + 5000)) / (0.75 * 80 + 0.25 * 140), 6);
  expect(result.constraints).toMatchObject([{ kind: 'line', id: 'L', period: 't2', outcome: 'cold' }]);
});

test('bids are cut to the markup limit, and a falling offer is pointed out', () => {
  const generators = [
    generator('G', 10, { bid: 90, maxOutput: 30 }),
    generator('G.2', 11, { stepOf: 'G', bid: 90, maxMarkup: 0, maxOutput: 30 }),
  ];
  const result = cleared(day([50], { generators, maxMarkup: 0.5 }));
  expect(result.buses[0].price).toBeCloseTo(15, 6);
  expect(result.warnings).toEqual([
    expect.stringMatching(/generators "G" and "G.2" is above what maxMarkup allows/),
    expect.stringMatching(/offer of plant "G" falls/),
  ]);
});

test('dear units that never run do not blur the prices', () => {
  const standby = [1, 2, 3, 4].map((k) => generator(`Shed ${k}`, 1e9));
  const generators = [generator('G', 20, { rampUp: 500 }), generator('H', 20.1), ...standby];
  const result = clearMarket(day([150, 250], { generators }));
  expect(series(result, 'generators', 'G', 'output')).toEqual([150, 200]);
  expect(series(result, 'buses', '1', 'price')).toEqual([20, 20.1]);
  expect(result.warnings).toEqual([]);
});

test('a price that is not unique is the lowest, in the periods that the warning names', () => {
  const generators = [generator('G', 10, { maxOutput: 100, rampUp: 500 }), generator('H', 30)];
  const result = cleared(day([50, 100, 150], { generators }));
  expect(series(result, 'buses', '1', 'price')).toEqual([10, 10, 30]);
  expect(result.warnings).toEqual([expect.stringContaining('not unique at bus "1" in period "t2":')]);
});

test.each([
  [
    'a ramp up',
    day([50, 60, 150], { generators: [generator('G', 10, { rampUp: 20 })] }),
    /in period "t3": 70 MW short at bus "1"\. The ramp limit of plant "G" binds\. To mend it, raise rampUp/,
  ],
  [
    'a ramp down from the initial output',
    day([50], { generators: [generator('G', 10, { rampDown: 20, initialOutput: 100 })] }),
    /plant "G" within limits in period "t1".* 30 MW too steep/,
  ],
  [
    'a final energy out of reach',
    day([10, 10], {
      generators: [generator('G', 10)],
      storage: [battery({ maxCharge: 20, initialEnergy: 0, finalEnergy: 55 })],
    }),
    /store "S" within limits in period "t2".* 15 MWh off\. The cause is the final energy of store "S"/,
  ],
  [
    'a final energy that takes what demand needs',
    day([190], { generators: [generator('G', 10)], storage: [battery({ initialEnergy: 0, finalEnergy: 30 })] }),
    /in period "t1": 20 MW short.*The final energy of store "S" binds/,
  ],
  [
    'an outage',
    day([50, 100], {
      bus: '2',
      generators: [generator('G', 10)],
      lines: [line('P', '1', '2', { maxFlow: 70 }), line('Q', '1', '2')],
      security: 'n-1',
    }),
    /in period "t2": 30 MW short at bus "2"\. The limit of line "P" after the outage of line "Q" binds/,
  ],
  [
    'one outcome',
    day([50], {
      generators: [generator('G', 10, { maxOutputProfile: 'wind' })],
      outcomes: ['gale', 'calm'].map((id) => ({ id, probability: 0.5 })),
      profiles: [{ id: 'wind', values: [1], outcomes: { calm: [0.1] } }],
    }),
    /in period "t1" of outcome "calm": 30 MW short/,
  ],
])('an infeasible market names the period and the cause: %s', (_, scenario, reason) => {
  expect(clearMarket(scenario)).toMatchObject({ status: 'infeasible', reason: expect.stringMatching(reason) });
});

test('trade without end is named, unless a post-outage limit ends it', () => {
  const scenario = day([0], {
    generators: [generator('G', 10, { maxOutput: null })],
    lines: [line('P', '1', '2', { emergencyFlow: 70 }), line('Q', '1', '2')],
    demands: [{ id: 'D', bus: '2', priceIntercept: 20, priceSlope: 0 }],
  });
  expect(clearMarket(scenario)).toMatchObject({
    status: 'unbounded',
    reason: expect.stringMatching(/in period "t1": generator "G" can sell to demand "D"/),
  });
  expect(cleared({ ...scenario, security: 'n-1' }).demands[0].quantity).toBeCloseTo(70, 6);
});

describe('a heavily congested mesh', () => {
  const mesh = congestedMesh(16);

  test('clears, with more binding lines than the fast path takes', () => {
    expect(cleared(mesh).constraints.length).toBeGreaterThan(150);
  });

  test('can be stopped at any poll, and then has no figures', () => {
    let polls = 0;
    clearMarket(mesh, { shouldStop: () => polls++ < 0 });
    expect(polls).toBeGreaterThan(50);
    for (const allowed of [0, 5, polls >> 1, polls - 1]) {
      let asked = 0;
      const result = clearMarket(mesh, { shouldStop: () => asked++ >= allowed });
      expect([result.status, result.buses, asked]).toEqual(['time_limit', undefined, allowed + 1]);
    }
    expect(clearMarket(mesh, { timeLimit: 0 }).status).toBe('time_limit');
  });
});
