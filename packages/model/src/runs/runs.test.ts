import { describe, expect, test } from 'vitest';
import { InputError } from '../errors.ts';
import { FORMAT } from '../scenario.ts';
import { parseScenario } from '../validate.ts';
import {
  assembleStudy,
  consumption,
  emptyStudyRow,
  parseRunRequest,
  priceRange,
  refusalOf,
  studyPoints,
  studyPointScenario,
} from './index.ts';

const scenario = parseScenario({
  format: FORMAT,
  name: 'Two buses',
  firms: [{ id: 'A' }, { id: 'B' }, { id: 'Dormant' }],
  buses: [{ id: '1' }, { id: '2' }],
  lines: [
    { id: 'both', from: '1', to: '2', reactance: 0.1 },
    { id: 'forward', from: '1', to: '2', reactance: 0.1, minFlow: 0, maxFlow: 5 },
    { id: 'backward', from: '1', to: '2', reactance: 0.1, minFlow: -5, maxFlow: 0 },
    { id: 'off', from: '1', to: '2', reactance: 0.1, inService: false },
  ],
  generators: [
    { id: 'GA', bus: '1', firm: 'A', maxOutput: 50, minOutput: 10, costIntercept: 10, maxBid: 90 },
    { id: 'GB', bus: '2', firm: 'B', maxOutput: 50, costIntercept: 20, bid: 23 },
  ],
  demands: [{ id: 'D', bus: '2', quantity: 30 }],
});

const leader = { kind: 'leader', firm: 'A' };
const study = (more) => ({ kind: 'study', run: { kind: 'clearing' }, parameter: 'demandScale', values: [1], ...more });

describe('a request', () => {
  test('equals another that spells out its defaults', () => {
    const spelt = { ...leader, method: 'global', gap: 1e-4, timeLimit: 60, seed: 1 };
    expect(parseRunRequest(scenario, leader)).toEqual(spelt);
  });

  test.each([
    [{ kind: 'auction' }, 'clearing, leader, nash or study'],
    [null, 'clearing, leader, nash or study'],
    [{ ...leader, firm: 'C' }, 'no firm "C"'],
    [{ ...leader, firm: 'Dormant' }, 'no generator in service'],
    [{ ...leader, timeLimit: -1 }, 'time limit is not valid. Give seconds from 0'],
    [{ ...leader, gap: NaN }, 'gap is not valid'],
    [{ ...leader, starts: 1.5 }, 'whole number'],
    [{ ...leader, method: 'newton' }, 'Give one of global, sqp'],
    [{ ...leader, curveGeneratorId: 'GB' }, 'Choose one of "GA"'],
    [{ kind: 'nash' }, '"GB" has no highest bid'],
    [{ kind: 'nash', firms: ['A', 'A'] }, 'listed twice'],
    [study({ values: undefined }), 'needs a list of values'],
    [study({ values: [Infinity] }), 'value 1 is not valid'],
    [study({ elementId: 'both' }), 'no one element'],
    [study({ parameter: 'lineLimit' }), 'concerns one line'],
    [study({ parameter: 'lineLimit', elementId: 'forwards' }), 'Did you mean "forward"?'],
    [study({ parameter: 'lineLimit', elementId: 'off' }), 'out of service'],
    [study({ parameter: 'bidLimit' }), 'A study of bid limit needs a leader run or a Nash run'],
    [study({ run: { kind: 'leader' } }), 'Name a firm'],
    [study({ run: leader, parameter: 'leader', values: undefined }), 'Name no firm'],
    [study({ run: leader, parameter: 'method' }), 'takes no values'],
    [study({ run: { ...leader, curveGeneratorId: 'GA' } }), 'no profit curves'],
  ])('%j is refused', (request, message) => {
    expect(() => parseRunRequest(scenario, request)).toThrow(InputError);
    expect(() => parseRunRequest(scenario, request)).toThrow(message);
  });

  test('may study the bid limit of a scenario that has none', () => {
    expect(parseRunRequest(scenario, study({ run: { kind: 'nash' }, parameter: 'bidLimit' })).kind).toBe('study');
  });
});

describe("a study's point", () => {
  function at(parameter, elementId, value) {
    const request = parseRunRequest(scenario, study({ parameter, elementId, values: [value] }));
    return studyPointScenario(scenario, request, studyPoints(scenario, request)[0]);
  }

  test('keeps a one-way line one-way', () => {
    expect(at('lineLimit', 'both', 9).lines[0]).toMatchObject({ minFlow: -9, maxFlow: 9 });
    expect(at('lineLimit', 'forward', 9).lines[1]).toMatchObject({ minFlow: 0, maxFlow: 9 });
    expect(at('lineLimit', 'backward', 9).lines[2]).toMatchObject({ minFlow: -9, maxFlow: 0 });
  });

  test("keeps a bid's markup over a new cost", () => {
    expect(at('generatorCost', 'GB', 30).generators).toEqual([
      scenario.generators[0],
      { ...scenario.generators[1], costIntercept: 30, bid: 33 },
    ]);
  });

  test('is refused if its value makes the scenario invalid', () => {
    expect(() => at('generatorCapacity', 'GA', 5)).toThrow(/generator "GA", field "minOutput"/);
  });

  test('is made for each firm that can bid', () => {
    const request = parseRunRequest(scenario, { kind: 'study', run: { kind: 'leader' }, parameter: 'leader' });
    expect(studyPoints(scenario, request).map(({ label }) => label)).toEqual(['A', 'B']);
  });
});

test('rows that arrive in any order make one table in the order of the points', () => {
  const request = parseRunRequest(scenario, study({ values: [3, 1, 2] }));
  const rows = studyPoints(scenario, request).map((point) => emptyStudyRow(point, 'skipped', 'Stopped.'));
  expect(assembleStudy(request, rows.toReversed())).toMatchObject({ status: 'partial', rows });
});

describe('on a market with more than one certain hour', () => {
  const [first, rival] = scenario.generators;
  const steps = [
    { id: 'GA2', stepOf: 'GA', bus: '1', firm: 'A', maxOutput: 20, costIntercept: 14, bid: 15, maxBid: 90 },
    { id: 'GA3', stepOf: 'GA', bus: '1', firm: 'A', maxOutput: 10, costIntercept: 19, maxBid: 90 },
  ];
  const stepped = { ...scenario, generators: [first, rival, ...steps] };
  const day = { periods: [{ id: 'night', hours: 3 }, { id: 'day' }], profiles: [{ id: 'fuel', values: [1, 2] }] };
  const storage = [{ id: 'S', bus: '1', maxCharge: 5, maxDischarge: 5, capacity: 10 }];
  const withRival = (fields) => ({ generators: [first, { ...rival, ...fields }] });

  function at(market, parameter, elementId, value) {
    const request = parseRunRequest(market, study({ parameter, elementId, values: [value] }));
    return studyPointScenario(market, request, studyPoints(market, request)[0]);
  }

  test.each([
    [day, 'periods'],
    [{ outcomes: [{ id: 'sure', probability: 1 }] }, 'outcomes'],
    [{ storage }, 'storage'],
    [withRival({ rampUp: 5 }), 'ramp up'],
    [{ security: 'n-1' }, 'security'],
    [{ maxMarkup: 0.1 }, 'max markup'],
    [{ interfaces: [{ id: 'I', forward: ['both'], maxFlow: 9 }] }, 'interfaces'],
    [{ lines: [{ id: 'link', from: '1', to: '2', kind: 'dc', minFlow: 0, efficiency: 0.9 }] }, 'efficiency'],
    [{ contracts: [{ id: 'C', firm: 'A', kind: 'forward', quantity: 1, bus: '1', price: 9 }] }, 'contracts'],
  ])('only clearings and the global leader are run, and a refusal names the cause: %#', (more, cause) => {
    const market = parseScenario({ ...scenario, ...more });
    const narrow = [{ ...leader, method: 'sqp' }, { ...leader, curveGeneratorId: 'GA' }, { kind: 'nash' }];
    for (const request of [...narrow, study({ run: leader }), study({ run: { kind: 'nash' } })]) {
      expect(() => parseRunRequest(market, request)).toThrow(cause);
    }
    expect([refusalOf(market, 'nash'), refusalOf(market, 'clearing')]).toEqual([expect.stringContaining(cause), null]);
    expect([study(), leader].map((request) => parseRunRequest(market, request).kind)).toEqual(['study', 'leader']);
  });

  test('only the global leader withholds, for which it needs no bid limit; and a firm with only a store may lead', () => {
    const withholding = { kind: 'leader', firm: 'B', strategy: 'capacity' };
    expect(parseRunRequest(scenario, withholding)).toMatchObject(withholding);
    expect(() => parseRunRequest(scenario, { ...withholding, strategy: 'both' })).toThrow('no highest bid');
    expect(() => parseRunRequest(scenario, { ...withholding, method: 'sqp' })).toThrow('cannot withhold');
    expect(() => parseRunRequest(scenario, study({ run: withholding }))).toThrow('cannot withhold');
    const stored = { ...scenario, storage: [{ ...storage[0], firm: 'Dormant' }] };
    expect(parseRunRequest(stored, { ...leader, firm: 'Dormant' }).firm).toBe('Dormant');
    expect(() => parseRunRequest(stored, { ...withholding, firm: 'Dormant' })).toThrow('no generator in service');
  });

  test('steps and zones alone refuse nothing', () => {
    const zoned = parseScenario({ ...stepped, buses: [{ id: '1', zone: 'Z' }, { id: '2' }] });
    expect(parseRunRequest(zoned, leader).kind).toBe('leader');
  });

  test.each([
    [day, { parameter: 'loadProfile' }, 'has periods'],
    [{ storage }, { parameter: 'loadProfile' }, 'has storage'],
    [withRival({ rampDown: 5 }), { parameter: 'loadProfile' }, 'has ramp down'],
    [
      { ...day, ...withRival({ costInterceptProfile: 'fuel' }) },
      { parameter: 'generatorCost', elementId: 'GB' },
      'different profiles',
    ],
  ])('a study that would not mean what it says is refused: %#', (more, request, message) => {
    expect(() => parseRunRequest(parseScenario({ ...scenario, ...more }), study(request))).toThrow(message);
  });

  test("a plant's capacity is cut from its last steps, and its cost moves all of them", () => {
    const column = ({ generators }, field) => generators.map((generator) => generator[field]);
    expect(column(at(stepped, 'generatorCapacity', 'GA', 60), 'maxOutput')).toEqual([50, 50, 10, 0]);
    expect(column(at(stepped, 'generatorCapacity', 'GA', 100), 'maxOutput')).toEqual([50, 50, 20, 30]);
    expect(column(at(stepped, 'generatorCapacity', 'GA2', 1), 'maxOutput')).toEqual([50, 50, 1, 10]);
    const dearer = at(stepped, 'generatorCost', 'GA', 30);
    expect([column(dearer, 'costIntercept'), dearer.generators[2].bid]).toEqual([[30, 20, 34, 39], 35]);
  });

  test("a line's emergency limit keeps its proportion", () => {
    const rated = { ...scenario, lines: [{ ...scenario.lines[0], maxFlow: 40, emergencyFlow: 50 }] };
    expect(at(rated, 'lineLimit', 'both', 80).lines[0]).toMatchObject({ maxFlow: 80, emergencyFlow: 100 });
  });

  test('the mean price is for each MWh of the horizon, and the range is over the periods in which power passes', () => {
    const market = { ...scenario, ...day, lines: [], storage };
    const clearing = {
      hours: 4,
      cost: 1000,
      producerSurplus: 150,
      congestionRent: 50,
      demands: [{ id: 'D', quantity: 30, shed: 0 }],
      timelines: [
        {
          buses: [
            { id: '1', price: [-99, 70] },
            { id: '2', price: [5, 25] },
          ],
          lines: [],
          generators: [{ output: [0, 0] }, { output: [30, 30] }],
          demands: [{ quantity: [30, 30] }],
          storage: [{ charge: [0, 2], discharge: [0, 2] }],
        },
      ],
    };
    expect(consumption(clearing)).toEqual({ demand: 30, shed: 0, consumerPayment: 1200, meanPrice: 10 });
    expect(priceRange(market, clearing)).toEqual({ lowestPrice: 5, highestPrice: 70 });
  });
});
