import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeProblem, FIELDS, parseScenario, strategicGenerators, validateScenario } from './index.ts';

const examples = new URL('../../../examples/', import.meta.url);
const example = (name) => JSON.parse(readFileSync(new URL(name, examples), 'utf8'));

function problemsAfter(change) {
  const scenario = example('pjm5-fixed.json');
  change(scenario);
  const validation = validateScenario(scenario);
  return validation.ok ? [] : validation.problems.map(describeProblem);
}

describe('validateScenario', () => {
  test.each(readdirSync(examples).filter((name) => name.endsWith('.json')))('takes %s unchanged', (name) => {
    expect(parseScenario(example(name))).toEqual(example(name));
  });

  test('reports every problem at once, each with its element, field and remedy', () => {
    const problems = problemsAfter(({ generators, lines }) => {
      generators[0].bus = '9';
      generators[1].firm = 'a';
      generators[2].minOutput = 600;
      generators[3].costSlope = -1;
      generators[4].max_bid = 3;
      lines[1].id = 'L1';
    });
    expect(problems).toEqual([
      'generator "G4", field "costSlope": is negative (-1). Give 0 or more.',
      'generator "G5", field "max_bid": is not a known field. Did you mean "maxBid"?',
      'line "L1", field "id": is used twice, by lines number 1 and 2. Give each its own id.',
      'generator "G1", field "bus": there is no bus "9". Add it to buses, or name one that is there.',
      'generator "G2", field "firm": there is no firm "a". Did you mean "A"?',
      'generator "G3", field "minOutput": is 600, above maxOutput (520). Lower it, or raise maxOutput.',
    ]);
  });

  test.each([
    [(s) => (s.format = 'stackelgrid/2'), 'field "format": is the text "stackelgrid/2". Write "stackelgrid/1"'],
    [(s) => delete s.lines, 'field "lines": is missing. Give a list'],
    [(s) => (s.pricecap = 5), 'Did you mean "priceCap"?'],
    [(s) => (s.baseMva = 0), 'field "baseMva": is 0. Give more than 0.'],
    [(s) => (s.demands[0] = 7), 'demand number 1: is 7.'],
    [(s) => (s.demands[0].id = 7), 'demand number 1, field "id": is 7. Give an id as text'],
    [(s) => (s.demands[0].priceSlope = 1), 'field "quantity": cannot stand beside priceSlope'],
    [(s) => delete s.demands[0].quantity, 'Give a fixed quantity in MW, or priceIntercept and priceSlope'],
    [(s) => (s.demands[0] = { id: 'D', bus: '1', priceSlope: 1 }), 'field "priceIntercept": is missing'],
    [(s) => delete s.generators[0].maxOutput, 'Give a number in MW, or null for no limit.'],
    [(s) => (s.generators[0].costIntercept = NaN), 'field "costIntercept": is NaN'],
    [(s) => (s.generators[0].name = 'a\0b'), 'holds a NUL'],
    [(s) => (s.lines[0].kind = 'hvdc'), 'Give "ac" or "dc"'],
    [(s) => (s.lines[0].to = '1'), 'is the same bus as from'],
    [(s) => (s.lines[0].maxFlow = -5), 'field "maxFlow": is negative'],
    [(s) => delete s.lines[0].reactance, 'field "reactance": is missing'],
  ])('names the fault of %s', (change, message) => {
    expect(problemsAfter(change)).toEqual([expect.stringContaining(message)]);
  });

  test('refuses what is not an object', () => {
    expect(() => parseScenario([])).toThrow('A scenario is one object');
  });
});

test('fields derive from the schema', () => {
  expect(FIELDS.generators.find(({ name }) => name === 'maxOutput')).toMatchObject({
    title: 'Max output',
    unit: 'MW',
    type: 'number',
    required: true,
    nullable: true,
  });
  expect(FIELDS.lines.find(({ name }) => name === 'kind')).toMatchObject({ choices: ['ac', 'dc'], required: false });
});

describe('strategicGenerators', () => {
  const ranges = (scenario) => strategicGenerators(scenario, 'B').map(({ minBid, maxBid }) => [minBid, maxBid]);

  test('takes the highest bid from the price cap, else from the highest price intercept', () => {
    const scenario = example('withholding.json');
    scenario.generators[1].costIntercept = -5;
    scenario.demands.push({ id: 'E', bus: '1', priceIntercept: 70, priceSlope: 1 });
    expect(ranges(scenario)).toEqual([
      [-5, 1000],
      [0, 1000],
    ]);
    delete scenario.priceCap;
    expect(ranges(scenario)).toEqual([
      [-5, 70],
      [0, 70],
    ]);
  });

  test('asks for a highest bid where there is none', () => {
    expect(() => ranges(example('pjm5-fixed.json'))).toThrow(/"G1" has no highest bid.*max bid.*price cap/);
  });

  test('lists the firms when the firm is unknown', () => {
    expect(() => strategicGenerators(example('duopoly.json'), 'C')).toThrow('Choose one of "A", "B"');
  });
});
