import { InputError } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { rawCase } from '../testing/raw-case.ts';
import { readPsse } from './read.ts';

const read = (parts, version = 33) => readPsse(rawCase(version, parts), 'case');
const plain = rawCase(33);
const { scenario: expected } = readPsse(plain, 'case');

test('gives the network, and says that it has no costs', () => {
  const { scenario, warnings } = read();
  expect(scenario).toEqual({
    format: 'stackelgrid/1',
    name: 'case',
    description: 'Three buses',
    baseMva: 100,
    firms: [],
    buses: [
      { id: '1', name: 'NORTH, A/B', zone: '1' },
      { id: '2', name: "O'HARE", zone: '2' },
      { id: '3', name: 'LOW', zone: '2' },
    ],
    lines: [
      { id: 'L1-2-A', from: '1', to: '2', reactance: 0.1, maxFlow: 80, emergencyFlow: 95 },
      { id: 'L1-2-B', from: '1', to: '2', reactance: 0.2, inService: false },
      { id: 'T2-3-1', from: '2', to: '3', reactance: 0.0525, maxFlow: 60, phaseShift: -3 },
    ],
    generators: [
      {
        id: 'G1-1',
        name: 'NORTH, A/B 1',
        bus: '1',
        maxOutput: 200,
        minOutput: 10,
        costIntercept: 0,
        costMissing: true,
      },
    ],
    demands: [
      { id: 'D3-1', bus: '3', quantity: 40 + 10 * 1.1 + 12.1 },
      { id: 'S2', bus: '2', quantity: 1.5 },
    ],
  });
  expect(warnings).toEqual([
    expect.stringContaining('No cost is known for 1 of 1 generators'),
    'The MW that shunts draw became demands: S2.',
  ]);
});

test.each([29, 30, 31, 32, 34, 35])('version %i gives the same', (version) => {
  expect(read({}, version)).toEqual(read());
});

test.each([
  ['blanks between fields', plain.replace(/,(?! A)/g, '  ')],
  ['tabs and blanks around commas', plain.replace(/,(?! A)/g, ' ,\t')],
  ['double quotes', plain.replace("'LOW'", '"LOW"')],
  ['comments', plain.replace(/^(\d,.*)$/gm, "$1 / it's, 5").replace('BEGIN LOAD DATA', '$&\n@! I, ID\n')],
  ['bare zeros and no Q', plain.replace(/ \/ END.*|Q\n/g, '')],
  ['a Q after the transformers', plain.replace(/0 \/ END OF TRANSFORMER[^]*/, 'Q')],
  ['a metered end, and a Fortran exponent', plain.replace("1,2,'A',0.01,0.1", "1,-2,'A',,1.D-1")],
  ['the version in a comment', rawCase(30).replace(/, 30.*/, ' / PSS(tm)E-30 RAW')],
  ['no version, as 30', rawCase(30).replace(/, 30.*/, '')],
  ['no version, as 33', plain.replace(/, 33.*/, '')],
  [
    'version 34 without its new sections',
    rawCase(34)
      .replace(/GENERAL[^]*?BUS DATA\n/, '')
      .replace(/BEGIN SW[^]*?BEGIN TR/, 'BEGIN TR'),
  ],
  ['Windows line ends', plain.replaceAll('\n', '\r\n')],
])('%s', (_, text) => {
  expect(readPsse(text, 'case').scenario).toEqual(expected);
});

test('a name may hold a quote before a blank', () => {
  expect(readPsse(plain.replace("'LOW'", "'26' DROP '"), 'case').scenario.buses[2].name).toBe("26' DROP");
});

describe('a transformer', () => {
  // On the system's base X is 0.04, and the ratios are 1.05 at 230 kV and 0.9 at 20 kV.
  const impedances = { 1: '0.03,0.04', 2: '0.015,0.02,50', 3: '750000,0.025,50' };
  const windings = { 1: ['1.05', '0.9'], 2: ['241.5', '18'], 3: ['1.05,230', '1,18'] };

  test.each([1, 2, 3].flatMap((cw) => [1, 2, 3].map((cz) => [cw, cz])))('under CW %i and CZ %i', (cw, cz) => {
    const { scenario } = read({ transformer: [`2,3,0,'1',${cw},${cz}`, impedances[cz], ...windings[cw]] });
    expect(scenario.lines[2].reactance).toBeCloseTo(0.04 * 1.05 * 0.9, 12);
  });

  test("has its own impedance on its winding's voltage", () => {
    const { scenario } = read({ transformer: ["2,3,0,'1',1,2", '0,0.04,100', '1,253', ''] });
    expect(scenario.lines[2].reactance).toBeCloseTo(0.04 * 1.1 ** 2, 12);
  });

  test.each([
    [1, []],
    [0, [1, 2, 3]],
    [4, [1]],
    [2, [2]],
    [3, [3]],
  ])('with three windings and STAT %i is a star', (status, out) => {
    const head = `1,2,3,'X',2,2,,,,,'STAR',${status}`;
    const { scenario } = read({ transformer: [head, '0,0.15,50,0,0.5,100,0,0.8,200', '230,0,0,70', '253', '20,0,30'] });
    const winding = (number, fields) => ({
      id: `T1-2-3-X.${number}`,
      from: String(number),
      to: 'T1-2-3-X.star',
      ...fields,
      ...(out.includes(number) && { inService: false }),
    });
    expect(scenario.lines.slice(2)).toEqual([
      winding(1, { reactance: 0.1, maxFlow: 70 }),
      winding(2, { reactance: 0.22 }),
      winding(3, { reactance: 0.3, phaseShift: 30 }),
    ]);
  });
});

test.each([
  ['1,5,-150,500', { maxFlow: 150 }],
  ['2,5,400,500', { maxFlow: 200 }],
  ['0,5,150,500', { maxFlow: 150, inService: false }],
])('a DC line with the orders %s', (orders, fields) => {
  const { scenario } = read({ dc: [`'POLE',${orders}`, '3,2', '1,2'] });
  expect(scenario.lines.at(-1)).toEqual({ id: 'DC3-1-POLE', from: '3', to: '1', kind: 'dc', minFlow: 0, ...fields });
});

test('version 35 has switching devices, and generation within loads', () => {
  const { scenario } = read(
    { switching: [`1,3,'@1',0.0002,50${',0'.repeat(11)},2`], load: ["3,'1',1,,,50,,,,,,,,,8,0,1"] },
    35,
  );
  expect(scenario.lines[2]).toEqual({ id: 'SW1-3-@1', from: '1', to: '3', reactance: 0.0002, maxFlow: 50 });
  expect(scenario.demands[0].quantity).toBe(42);
});

test('an isolated bus takes its lines and load with it', () => {
  const { scenario, warnings } = readPsse(plain.replace("'LOW',20,1", "'LOW',20,4"), 'case');
  expect(scenario.lines[2].inService).toBe(false);
  expect(scenario.demands.map(({ id }) => id)).toEqual(['S2']);
  expect(warnings).toContain('A load that is out of service or at an isolated bus was left out: D3-1.');
});

test('what is not carried is counted, with its effect', () => {
  const { warnings } = read({ multiTerminal: ["'M',1,1,0,1", '1', '0,0'], facts: ["'F',1,2,1", "'SHUNT',1,0,1"] });
  expect(warnings.filter((warning) => warning.startsWith('Not carried'))).toEqual([
    expect.stringMatching(/multi-terminal DC lines \(1: "M" on line 27\)\. They carry nothing/),
    expect.stringContaining('FACTS devices in series (1: "F"'),
  ]);
});

test.each([
  [1, 'holds changes to another case', plain.replace('0, 100', '1, 100')],
  [1, 'version 36, and 29 to 35 are read', plain.replace(', 33', ', 36')],
  [1, 'does not start a PSS/E RAW case', `Title\n${plain}`],
  [6, 'bus 2 is also on line 5', plain.replace("3,'LOW'", "2,'LOW'")],
  [6, 'no closing quote', plain.replace("'LOW'", "'LOW")],
  [8, 'is bus 9, which is not in the bus data', plain.replace("3,'1',1", "9,'1',1")],
  [8, 'PL (field 6) is "4O"', plain.replace(',40,', ',4O,')],
  [12, 'no output from PB 300 to PT 200', plain.replace('200,10', '200,300')],
  [14, 'X (field 5) is missing', plain.replace('0.01,0.1', '0.01,')],
  [14, 'where version 34 has a name', plain.replace(', 33', ', 34').replace(',80,', ',80.0,')],
  [15, 'within its branch data, and may be cut short', plain.slice(0, plain.indexOf('0 / END OF BRANCH'))],
  [18, 'within its transformer data', plain.split('\n').slice(0, 18).join('\n')],
  [10, 'ends the fixed shunt data, where version 33 has its load data', plain.replace(/0 \/ END OF LOAD.*\n/, '')],
])('is refused at line %i: %s', (line, reason, text) => {
  const attempt = () => readPsse(text, 'case');
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(`Line ${line}: `);
  expect(attempt).toThrow(reason);
});
