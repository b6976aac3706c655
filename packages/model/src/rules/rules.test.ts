import { describe, expect, test } from 'vitest';
import { describeProblem, featuresOf, parseScenario, refuseFeatures, SIZE_LIMITS, validateScenario } from '../index.ts';

const hour = () => ({
  format: 'stackelgrid/1',
  name: 'Market',
  firms: [{ id: 'A' }],
  buses: [{ id: '1', zone: 'North' }, { id: '2' }],
  lines: [{ id: 'L', from: '1', to: '2', reactance: 0.1, maxFlow: 50 }],
  generators: [
    { id: 'G', bus: '1', firm: 'A', maxOutput: 100, costIntercept: 10 },
    { id: 'H', bus: '1', firm: 'A', maxOutput: 50, costIntercept: 20, stepOf: 'G' },
  ],
  demands: [{ id: 'D', bus: '2', priceIntercept: 90, priceSlope: 1 }],
});
const day = () => ({
  ...hour(),
  storage: [{ id: 'S', bus: '2', maxCharge: 5, maxDischarge: 5, capacity: 20 }],
  interfaces: [{ id: 'I', forward: ['L'], maxFlow: 40 }],
  contracts: [{ id: 'C', firm: 'A', kind: 'forward', quantity: 10, bus: '1', price: 30 }],
  periods: [{ id: 'night' }, { id: 'noon' }],
  outcomes: [
    { id: 'calm', probability: 0.25 },
    { id: 'gale', probability: 0.75 },
  ],
  profiles: [
    { id: 'wind', values: [1, 0.5], outcomes: { calm: [0.5, 0.1] } },
    { id: 'swing', values: [1, -1] },
  ],
});

function problemsWith(list, index, fields) {
  const scenario = day();
  Object.assign(list ? scenario[list][index] : scenario, fields);
  return (validateScenario(scenario).problems ?? []).map(describeProblem);
}

test.each([
  ['profiles', 1, { values: [1] }, 'profile "swing", field "values": has 1 value, but the scenario has 2 periods.'],
  ['profiles', 1, { values: [1, '2'] }, 'has the text "2" for period "noon". Give a number.'],
  ['profiles', 1, { values: [null, 2] }, 'has no value for period "night"'],
  ['profiles', 1, { values: 3 }, 'is 3. Give a list with one number for each period.'],
  ['profiles', 1, { outcomes: { calm: [1, 2, 3] } }, 'outcome "calm" has 3 values'],
  ['profiles', 1, { outcomes: { clam: [1, 2] }, values: [0, 0] }, 'there is no outcome "clam".'],
  ['profiles', 1, { outcomes: [[1, 2]] }, 'is a list. Give an object'],
  ['outcomes', 0, { probability: 0.2 }, "the outcomes' probabilities sum to 0.95. Change them"],
  ['generators', 0, { maxOutputProfile: 'Wind' }, 'there is no profile "Wind". Did you mean "wind"?'],
  ['generators', 0, { costSlopeProfile: 'wind' }, 'costSlope takes no profile. Remove it. These take one: maxOutput,'],
  [
    'generators',
    0,
    { minOutput: 20, maxOutputProfile: 'wind' },
    'minOutput (20) above maxOutput (10) in period "noon" of outcome "calm"',
  ],
  ['generators', 0, { maxOutputProfile: 'swing' }, 'minOutput (0) above maxOutput (-100) in period "noon".'],
  ['generators', 0, { minOutputProfile: 'wind' }, 'has no minOutput to multiply'],
  ['generators', 1, { stepOf: 'H' }, 'goes in a circle: "H" → "H".'],
  ['generators', 1, { stepOf: 'X' }, 'there is no generator "X"'],
  ['generators', 1, { bus: '2' }, 'field "bus": is "2", but the plant\'s first step, "G", has "1"'],
  ['generators', 1, { firm: undefined }, 'field "firm": is none, but'],
  ['generators', 1, { rampUp: 5 }, 'binds the whole plant. Move it to the plant\'s first step, "G".'],
  ['demands', 0, { quantityProfile: 'swing' }, 'is -1 in period "noon", which makes a curve that buys a negative'],
  ['lines', 0, { maxFlowProfile: 'swing' }, 'which makes a negative rating'],
  ['lines', 0, { efficiency: 0.9 }, 'has no meaning on an AC line'],
  ['storage', 0, { inflow: 1, inflowProfile: 'swing' }, 'which makes a negative inflow'],
  ['storage', 0, { finalEnergy: 1 }, 'needs an initialEnergy'],
  ['storage', 0, { initialEnergy: 21 }, 'is 21, above capacity (20)'],
  ['storage', 0, { chargeEfficiency: 90 }, 'Give at most 1: it is a share'],
  ['interfaces', 0, { forward: ['L', 'M'] }, 'field "forward": there is no line "M"'],
  ['interfaces', 0, { forward: ['L', 7] }, 'entry 2 is 7. Give an id as text'],
  ['interfaces', 0, { reverse: ['L'] }, 'counts line "L" a second time'],
  ['interfaces', 0, { forward: [] }, 'Name at least one line'],
  ['interfaces', 0, { minFlow: 41 }, 'above maxFlow'],
  ['contracts', 0, { price: undefined }, 'field "price": is missing. A forward has bus and price'],
  ['contracts', 0, { to: '2' }, 'field "to": has no meaning here'],
  [null, 0, { periods: new Array(SIZE_LIMITS.periods + 1) }, 'has 200,001 periods; the limit is 200,000.'],
  [null, 0, { periods: new Array(100_000), buses: new Array(300) }, 'is 100,000 × 2 × 307 = 61,400,000; the limit'],
])('fault %# is refused with its place and remedy', (list, index, fields, message) => {
  expect(problemsWith(list, index, fields)).toEqual([expect.stringContaining(message)]);
});

test('a step that names a later step is told the first, and a circle is spelt out', () => {
  const { generators } = day();
  expect(problemsWith(null, 0, { generators: [...generators, { ...generators[1], id: 'J', stepOf: 'H' }] })).toEqual([
    expect.stringContaining('Name the plant\'s first step, "G".'),
  ]);
  expect(problemsWith('generators', 0, { stepOf: 'H' })[0]).toContain('"G" → "H" → "G"');
});

test('limits that follow their profiles together are in order', () => {
  const fields = { minOutput: 100, minOutputProfile: 'wind', maxOutputProfile: 'wind', bidProfile: 'swing' };
  expect(problemsWith('generators', 0, fields)).toEqual([]);
});

describe('the parsed form', () => {
  test('has nothing empty that is optional, so that one hour keeps its text', () => {
    expect(JSON.stringify(parseScenario({ storage: [], ...hour(), periods: [] }))).toBe(JSON.stringify(hour()));
  });

  test('has outcomes in one order, whatever their ids', () => {
    const outcomes = ['z', '__proto__'].map((id) => ({ id, probability: 0.5 }));
    const profiles = JSON.parse(
      '[{"outcomes":{"z":[1],"__proto__":[2]},"values":[3],"id":"p"},{"id":"q","values":[1],"outcomes":{}}]',
    );
    expect(JSON.stringify(parseScenario({ ...hour(), outcomes, profiles }).profiles)).toBe(
      '[{"id":"p","values":[3],"outcomes":{"__proto__":[2],"z":[1]}},{"id":"q","values":[1]}]',
    );
  });

  test('keeps the elements of a valid scenario, and still checks them against the rest', () => {
    const valid = [parseScenario(day())];
    expect(parseScenario({ ...valid[0] }, { valid }).profiles[0]).toBe(valid[0].profiles[0]);
    expect(() => parseScenario({ ...valid[0], periods: [] }, { valid })).toThrow('the scenario has no periods');
    expect(validateScenario({ ...day(), profiles: [{ id: 'wind', values: [] }] }, { skipValues: true }).ok).toBe(true);
  });
});

test('features are what one certain hour lacks; steps and zones are none', () => {
  expect(featuresOf(parseScenario({ ...hour(), security: 'none' }))).toEqual([]);
  const scenario = parseScenario({ ...day(), maxMarkup: 0 });
  scenario.generators[0].rampUp = 5;
  const carried = ['interfaces', 'contracts', 'outcomes', 'profiles'];
  expect(() => refuseFeatures(scenario, 'This', carried)).toThrow(
    ': ramp up (generator "G"), storage, periods, max markup.',
  );
});
