import { describe, expect, test } from 'vitest';
import { buildMarket } from '../network/market.ts';
import { leastOfferedCost } from '../testing/enumeration.ts';
import { example, market } from '../testing/markets.ts';
import { randomMarket } from '../testing/random-market.ts';
import { clearMarket, MarketClearer } from './clear.ts';
import { FoldedClearing } from './folded-clearing.ts';
import { checkKkt } from './kkt-check.ts';

const column = (list, field) => list.map((element) => Number(element[field].toFixed(6)) + 0);
const generator = (id, bus, costIntercept, more = {}) => ({
  id,
  bus,
  costIntercept,
  maxOutput: 200,
  firm: 'A',
  ...more,
});
const line = (from, to, more = {}) => ({ id: `${from}-${to}`, from, to, reactance: 0.1, ...more });
const load = (bus, quantity) => ({ id: `D${bus}`, bus, quantity });

const triangle = market({
  buses: ['1', '2', '3'],
  lines: [line('1', '2'), line('2', '3'), line('1', '3', { maxFlow: 80 })],
  generators: [generator('Cheap', '1', 10), generator('Dear', '2', 30, { fixedCost: 7 })],
  demands: [load('3', 150)],
});

describe('worked markets', () => {
  // Line 1-3 carries 2/3 of Cheap and 1/3 of Dear, so they run at 90 and 60. One more MW at bus 3 takes two from Dear
  // and one less from Cheap: 50 $/MWh. One more MW of line swaps three from Dear to Cheap: 60 $/MWh.
  test('a congested triangle', () => {
    const result = clearMarket(triangle);
    expect(result).toMatchObject({ status: 'optimal', warnings: [] });
    expect(column(result.generators, 'output')).toEqual([90, 60]);
    expect(column(result.generators, 'profit')).toEqual([0, -7]);
    expect(column(result.buses, 'price')).toEqual([10, 30, 50]);
    expect(column(result.buses, 'congestionPrice')).toEqual([-40, -20, 0]);
    expect(column(result.lines, 'flow')).toEqual([10, 70, 80]);
    expect(column(result.lines, 'shadowPrice')).toEqual([0, 0, 60]);
    expect(result.cost).toBeCloseTo(2707, 8);
    expect(result.congestionRent).toBeCloseTo(80 * 60, 8);
  });

  test('a price cap sheds what cannot be served, and says so', () => {
    const result = clearMarket({ ...example('infeasible'), priceCap: 500 });
    expect(result.demands).toEqual([{ id: 'Town', quantity: 50, shed: 50 }]);
    expect(column(result.buses, 'price')).toEqual([20, 500]);
    expect(result.warnings).toEqual([expect.stringMatching(/^50 MW .* shed .* "Town"/)]);
  });

  test('any price between two steps supports the dispatch: the lowest is shown, with a warning', () => {
    const result = clearMarket(
      market({ generators: [generator('G', '1', 10), generator('H', '1', 30)], demands: [load('1', 200)] }),
    );
    expect(result.buses[0].price).toBeCloseTo(10, 9);
    expect(result.warnings).toEqual([expect.stringContaining('not unique at bus "1"')]);
  });

  test('what is out of service has zeros and costs nothing', () => {
    const scenario = structuredClone(triangle);
    scenario.lines[2].inService = scenario.generators[1].inService = false;
    const result = clearMarket(scenario);
    expect(column(result.lines, 'flow')).toEqual([150, 150, 0]);
    expect(result.cost).toBeCloseTo(1500, 8);
  });

  test('an empty scenario clears', () => {
    expect(clearMarket(market({}))).toMatchObject({ status: 'optimal', cost: 0, buses: [] });
  });

  test('a bid for an unknown generator is refused', () => {
    expect(() => clearMarket(triangle, { bids: [{ generatorId: 'X', bid: 1 }] })).toThrow(
      '"X" needs a generator in service',
    );
  });
});

test.each([
  ['a small line', example('infeasible'), 'infeasible', /50 MW short at bus "2".*line "Feeder"/],
  [
    'too little capacity',
    market({ generators: [generator('G', '1', 10)], demands: [load('1', 230)] }),
    'infeasible',
    /30 MW short at bus "1", with generator "G" at full output/,
  ],
  [
    'a must-run unit',
    market({ generators: [generator('G', '1', 10, { minOutput: 90 })], demands: [load('1', 50)] }),
    'infeasible',
    /40 MW too much at bus "1", with generator "G" at minimum/,
  ],
  [
    'a forced flow',
    market({ lines: [line('1', '2', { minFlow: 5 })] }),
    'infeasible',
    /line "1-2" within limits.* 5 MW outside/,
  ],
  [
    'endless trade',
    market({
      generators: [generator('G', '1', 10, { maxOutput: null })],
      demands: [{ id: 'D', bus: '1', priceIntercept: 20, priceSlope: 0 }],
    }),
    'unbounded',
    /generator "G" can sell to demand "D"/,
  ],
])('a market without an optimum names its cause: %s', (_, scenario, status, reason) => {
  expect(clearMarket(scenario)).toMatchObject({ status, reason: expect.stringMatching(reason) });
});

describe('random markets', () => {
  const sizes = { buses: 14, generators: 8, demands: 6 };

  test('agree with a plain formulation in bus angles', () => {
    const statuses = new Set();
    for (let seed = 0; seed < 150; seed++) {
      const scenario = randomMarket(seed, sizes);
      const result = clearMarket(scenario);
      const expected = leastOfferedCost(scenario);
      statuses.add(result.status);
      expect(result.status, `seed ${seed}`).toBe(expected === Infinity ? 'infeasible' : 'optimal');
      if (result.status !== 'optimal') continue;
      const sum = (list, term) => list.reduce((total, element) => total + term(element), 0);
      const constant =
        sum(scenario.demands, ({ quantity = 0 }) => Math.max(0, quantity) * (scenario.priceCap ?? 0)) -
        sum(scenario.generators, ({ fixedCost = 0 }) => fixedCost);
      expect(result.welfare, `seed ${seed}`).toBeCloseTo(constant - expected, 3);
      expect(result.consumerSurplus + result.producerSurplus + result.congestionRent).toBeCloseTo(result.welfare, 6);
    }
    expect(statuses).toEqual(new Set(['optimal', 'infeasible']));
  });

  test('give the same prices from a warm start as from a cold one', () => {
    for (let seed = 0; seed < 100; seed++) {
      const scenario = randomMarket(seed, sizes);
      const clearer = new MarketClearer(buildMarket(scenario));
      if (clearer.clear([{ generatorId: 'G0', bid: 140 }]).status !== 'optimal') continue;
      const cold = clearMarket(scenario).buses;
      clearer.clear().buses.forEach(({ price }, bus) => expect(price, `seed ${seed}`).toBeCloseTo(cold[bus].price, 4));
    }
  });
});

test.each([
  ['a bid', 'the prices (output)', ({ program }) => (program.cost[0] += 0.01)],
  ['an output', 'the equations (balance)', ({ solution }) => (solution.levels[0] -= 0.01)],
  ['an angle', 'the equations (kirchhoff)', ({ solution }) => (solution.levels[5] += 0.01)],
  ['a limit', 'the limits (flow)', ({ program }) => (program.upper[4] += 1)],
  ['a capacity', 'the limits (output)', ({ program }) => (program.upper[0] = 89)],
  ['a shadow price', 'the prices (flow)', ({ solution }) => (solution.reducedCosts[4] -= 0.01)],
  ['a price', 'the prices', ({ solution }) => (solution.duals[2] = NaN)],
])('the KKT check catches an error in %s', (_, condition, spoil) => {
  const cleared = new FoldedClearing(buildMarket(triangle), () => {}).clear();
  const check = () => checkKkt(cleared.program, cleared.solution, cleared.scales);
  check();
  spoil(cleared);
  expect(check).toThrow(`check of ${condition}`);
});

test.each([[['plant', 'town']], [['town', 'plant']]])(
  'a line that is just full shows no congestion where none is needed, with the buses in the order %s',
  (buses) => {
    const scenario = market({
      buses,
      lines: [line('plant', 'town', { maxFlow: 20 })],
      generators: [generator('G', 'plant', 10, { maxOutput: 20 })],
      demands: [{ id: 'D', bus: 'town', priceIntercept: 100, priceSlope: 2 }],
    });
    const result = clearMarket(scenario);
    expect(column(result.buses, 'price')).toEqual([60, 60]);
    expect(column(result.lines, 'shadowPrice')).toEqual([0]);
    expect(result.warnings).toEqual([expect.stringContaining('not unique at bus "plant"')]);
  },
);

test('units that tie do not run to far limits against each other', () => {
  const wide = { minOutput: -1e7, maxOutput: null };
  const generators = ['G1', 'G2', 'G3'].map((id) => generator(id, '1', 10, wide));
  const result = clearMarket(market({ generators, demands: [load('1', 90)] }));
  expect(column(result.generators, 'output')).toEqual([30, 30, 30]);
});
