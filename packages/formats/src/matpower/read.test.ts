import { InputError } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { writeScenario } from '../index.ts';
import { exampleText, read, textOf } from '../testing/files.ts';

const plain = exampleText('matpower/plain.m');
const { scenario: expected } = await read('plain.m', plain);

/** The plain case with one line of it, counted from 1, replaced. */
const withLine = (line, text, base = plain) =>
  base
    .split('\n')
    .with(line - 1, text)
    .join('\n');
const [BUS_2, GEN_1, BRANCH_1, COST_1, END] = [7, 12, 17, 24, 28];
const gen = ({ bus = 1, status = 1, max = 300, min = 0 } = {}) =>
  `${bus} 0 0 0 0 1 100 ${status} ${max} ${min}${' 0'.repeat(11)};`;
const branch = ({ to = 2, x = 0.1, rate = 0, tap = 0, shift = 0, status = 1, angles = '-360 360' } = {}) =>
  `1 ${to} 0 ${x} 0 ${rate} 0 0 ${tap} ${shift} ${status} ${angles};`;
const dcLine = ({ status = 1, limits = '-5 20', losses = '0 0' } = {}) =>
  `mpc.dcline = [1 4 ${status} 0 0 0 0 1 1 ${limits} 0 0 0 0 ${losses}];`;

/** The plain case with other costs for the first generator, whose row may be wider than the others. */
function withCost(row, base = plain) {
  const padding = ' 0'.repeat(Math.max(0, row.split(' ').length - 7));
  const padded = row + ' 0'.repeat(Math.max(0, 7 - row.split(' ').length));
  return withLine(COST_1, `${padded};`, base).replace(/(21|34)\t0;/g, `$1 0${padding};`);
}

describe("MATLAB's ways of writing the same case", () => {
  test.each([
    ['commas', plain.replace(/(?<=\d)\t/g, ', ')],
    ['no semicolons', plain.replace(/;$/gm, '')],
    ['whole tables on one line', plain.replace(/([[;])\n\t/g, '$1 ')],
    ['continuations', plain.replaceAll('\t230\t', ' ... it goes on [\n  % a comment\n230...\n')],
    ['comments after rows', plain.replace(/^(\t.*;)$/gm, "$1 % it's ]; 5")],
    [
      'nested block comments',
      withLine(BUS_2, `%{\n9 9 9;\n  %{\n];\n  %}\nmpc.x(1) = 2\n%}\n${plain.split('\n')[BUS_2 - 1]}`),
    ],
    ['a brace that opens no block', withLine(END, '%{ note\n% more')],
    [
      'exponents and bare dots',
      plain
        .replace('\t150\t', '\t1.5E+2\t')
        .replace('\t90\t', '\t9d1\t')
        .replace('\t40\t', '\t+40.\t')
        .replace('0.06', '.06'),
    ],
    [
      'arithmetic',
      plain
        .replace('\t150\t', '\t100 + 50\t')
        .replace('\t90\t', '\t-3^2*-10\t')
        .replace('\t40\t', '\t(50 -sqrt(100))\t'),
    ],
    ['constants of its own', plain.replace('mpc.baseMVA = 100', 'half = 50; mpc.baseMVA = 2 * half')],
    ['a block that is switched off', withLine(END, 'fixed = 0;\nif fixed\n  mpc.gen(end, 9) = 0;\nend')],
    ['another name for the struct', plain.replaceAll('mpc', 'net').replace('function net', 'function [net]')],
    ['a version in double quotes', plain.replace("'2'", '"2"')],
    ['reactive cost rows', plain.replace(/\];\n$/, `${'2 0 0 3 -1 2 3;\n'.repeat(3)}];`)],
    ['the columns of a solved case', plain.replaceAll('\t0.9;', '\t0.9 35.1 0 0 NaN;')],
    ['no angle columns', plain.replaceAll('\t-360\t360', '')],
    ['zeros for no angle limits', plain.replaceAll('-360\t360', '0 0')],
    [
      'harmless code',
      withLine(
        END,
        "define_constants;\n[PQ, PV] = idx_bus;\nv = mpc.bus(1, 10)' * 1e3; s = 'a;%b';\nmpc.areas = [1 1];\nmpc.A = [];",
      ),
    ],
    ['code that is never reached', withLine(END, 'return\nmpc.bus(:, 3) = 0;')],
    ['bus type 0', plain.replace('\t3\t1\t150', '\t3\t0\t150')],
    [
      'loads in kW, and columns named by their function',
      withLine(
        END,
        '[~, PV, REF, NONE, BUS_I, ...\n  BUS_TYPE, P, Q] = idx_bus; % columns\nmpc.bus(:, [P, Q]) = mpc.bus(:, [P Q]) / 1e3;',
        plain.replace(/\t(40|150|90)\t/g, (load) => `\t${load.trim()}000\t`),
      ),
    ],
    [
      'ranges, and arithmetic entry by entry',
      withLine(
        END,
        'define_constants; was = mpc.bus; mpc.bus(2:end, PD) = [4 15 9]; k = [0; 10; 10; 10];\n' +
          'mpc.bus(:, PD) = mpc.bus(:, PD) .* k * cos(acos(1)); mpc.bus(end, PD) = -(-was(4, 3)) .^ 1;',
      ),
    ],
    ['a table by way of a variable', plain.replace('mpc.gen = [', 'units = [').concat('mpc.gen = units;')],
    [
      'version 1, solved',
      plain
        .replace('mpc =', '[baseMVA, bus, gen, branch, areas, gencost] =')
        .replace(/mpc\.version.*|mpc\./g, '')
        .replaceAll('-360\t360', '1 2 -1 -2'),
    ],
    ['a closing end', withLine(END, 'end')],
  ])('%s', async (_, text) => {
    expect(await read('plain.m', text)).toEqual({ scenario: expected, warnings: [] });
  });
});

describe('is refused, with its line and reason', () => {
  test.each([
    [END, 'is code that changes mpc.gen', withLine(END, 'mpc.gen(2, :) = [];')],
    [END, 'is code that changes mpc.bus', withLine(END, 'mpc.bus(:, 3) = round(mpc.bus(:, 3));')],
    [END, 'is code that changes mpc.bus', withLine(END, 'mpc.bus(:, PD) = 0;')],
    [END, 'is code that changes mpc.bus', withLine(END, 'k = 2; k = rand; mpc.bus(1, 3) = k;')],
    [END, 'is code that changes mpc.bus', withLine(END, 'k = [1 2]; k(2) = 3; mpc.bus(k, 3) = 0;')],
    [END, 'is code that changes mpc.bus', withLine(END, 'mpc.bus(5, 3) = 1;')],
    [END, 'is code that changes mpc.bus', withLine(END, 'mpc.bus(mpc.bus(:, 3) > 50, 3) = 0;')],
    [END, 'is code that changes mpc.bus', withLine(END, 'mpc.bus(:, 3) = [1 2];')],
    [END, 'is code that changes mpc.bus', withLine(END, 'mpc.bus(1:2, 3:4) = [1 2; 3 4] * [1 2; 3 4];')],
    [END, 'is code that changes mpc.bus', withLine(END, 'mpc.bus(:, 3) = 1 / mpc.bus(:, 3);')],
    [END, 'is code that changes mpc.bus', withLine(END, 'mpc.bus(:, 3) /= 2;')],
    [END, 'is code that changes mpc.if', withLine(END, "mpc.if = struct('map', [1 1]);")],
    [END, 'numbers, the limit', withLine(END, `k = [${'1 '.repeat(999)}]; ${'x = mpc.bus(k, k);'.repeat(40)}`)],
    [END, 'has branch 9, which is no row', withLine(END, 'mpc.if.map = [1 -9]; mpc.if.lims = [1 0 5];')],
    [END, 'interface 2 has no branch', withLine(END, 'mpc.if.map = [1 1]; mpc.if.lims = [2 0 5];')],
    [COST_1, 'Write decimals with a point', plain.replace(/0\.(0[135]\t\d\d)/g, '0,$1')],
    [BRANCH_1, 'Write decimals with a point', plain.replaceAll('0.02', '0,02')],
    [END, 'is code that changes the case', withLine(END, 'mpc = scale_load(2, mpc);')],
    [END, 'is code that changes the case', withLine(END, "mpc.('baseMVA') = 1;")],
    [END, 'is code that changes the case', withLine(END, '[mpc.bus, x] = deal(1, 2);')],
    [END, 'may change the tables', withLine(END, "x = evalc('mpc.baseMVA = 1');")],
    [END, 'may change the tables', withLine(END, 'for k = 1:2\nend')],
    [END, 'may change the tables', withLine(END, 'my_script')],
    [END + 1, 'after the end of the function', withLine(END, 'end\nmpc.baseMVA = 1;')],
    [END, 'adds constraints or costs', withLine(END, 'mpc.A = sparse(1, 1, 1);')],
    [23, 'is code that changes mpc.gencost', withLine(END - 1, '] * 2;')],
    [23, 'is code that changes mpc.gencost', withLine(END - 1, "]';")],
    [23, 'has no closing ]', withLine(END - 1, '')],
    [END, 'block comment that starts here has no end', withLine(END, '%{')],
    [END, 'may change the tables', withLine(END, 'if 1\nmpc.baseMVA = 1;\nend')],
    [END, 'may change the tables', withLine(END, 'if 0\nelse\nmpc.baseMVA = 1;\nend')],
    [END, 'may change the tables', withLine(END, 'if 0 || 1\nmpc.baseMVA = 1;\nend')],
    [END, 'may change the tables', withLine(END, 'if 0\nmpc.baseMVA = 1;')],
    [2, 'is no case', 'function chgtab = outages\nchgtab = [1 0 3 1 11 1 0];'],
    [1, 'does not start a case', withLine(1, 'function [baseMVA, bus, gen] = old')],
    [3, 'only 1 and 2 are read', withLine(3, "mpc.version = '3';")],
    [4, 'Give a number above 0', withLine(4, 'mpc.baseMVA = 0;')],
    [BUS_2, 'has 12 numbers where others have 13', plain.replace('\t40\t0', '\t40 - 0')],
    [BUS_2, 'where a number should be', plain.replace('\t40\t', '\tload2\t')],
    [BUS_2, 'where a number should be', plain.replace('\t40\t', '\t4.0.1\t')],
    [BUS_2, 'where a number should be', plain.replace('\t40\t', '\t1:3\t')],
    [BUS_2, 'PD (column 3 of mpc.bus) is NaN', plain.replace('\t40\t', '\tNaN\t')],
    [BUS_2, 'bus 1 is also on line 6', plain.replace('\t2\t2\t40', '\t1\t2\t40')],
    [BUS_2, 'has type 7', plain.replace('\t2\t2\t40', '\t2\t7\t40')],
    [GEN_1, 'G1 is at bus 9, which is not in mpc.bus', withLine(GEN_1, gen({ bus: 9 }))],
    [GEN_1, 'no output from PMIN 400 to PMAX 300', withLine(GEN_1, gen({ min: 400 }))],
    [COST_1, 'fewer than two different points', withCost('1 0 0 2 5 70 5 70')],
    [COST_1 + 1, 'mpc.gencost has 2 rows for the 3', withLine(COST_1, '')],
    [COST_1, 'is cubic', withCost('2 0 0 4 0.001 0.01 12 5')],
    [COST_1, 'is not convex', withCost('2 0 0 3 -0.01 12 5')],
    [COST_1, 'marginal cost falls from 20 to 10 $/MWh at 100 MW', withCost('1 0 0 3 0 0 100 2000 300 4000')],
    [COST_1, 'rising order', withCost('1 0 0 3 0 0 100 2000 100 4000')],
    [COST_1, 'lacks the numbers that NCOST', withCost('2 0 0 4 0.01 12 5')],
    [BRANCH_1, 'RATE_A of L1 is negative', withLine(BRANCH_1, branch({ rate: -1 }))],
    [BRANCH_1, 'no flow on L1', withLine(BRANCH_1, branch({ rate: 10, angles: '20 30' }))],
    [BRANCH_1, 'no flow on L1', withLine(BRANCH_1, branch({ x: 0, shift: 5, angles: '-1 1' }))],
    [END, 'LOSS1 of DC line DC1 is 1', withLine(END, dcLine({ losses: '0 1' }))],
    [END + 1, 'DC line DC1 is curved', withLine(END, `${dcLine()}\nmpc.dclinecost = [2 0 0 3 1 7.3 0];`)],
  ])('line %i: %s', async (line, reason, text) => {
    const error = await read('case.m', text).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(new RegExp(`^Line ${line}: `));
    expect(error.message).toContain(reason);
  });

  test('a number past the range of a scenario', async () => {
    await expect(read('case.m', plain.replace('\t40\t', '\t1e13\t'))).rejects.toThrow(
      'line 7: demand "D2", field "quantity"',
    );
  });
});

describe('branches', () => {
  // One degree across 0.1 p.u. on 100 MVA drives 1000·π/180 MW.
  const degrees = (angle) => expect.closeTo((angle * 1000 * Math.PI) / 180, 9);

  test.each([
    [
      { tap: 0.9, shift: 2, rate: 50 },
      { reactance: 0.09, phaseShift: 2, maxFlow: 50 },
    ],
    [{ rate: 'Inf' }, {}],
    [{ rate: 1e10 }, {}],
    [{ status: 0 }, { inService: false }],
    [{ angles: '-3 3', rate: 20 }, { maxFlow: 20 }],
    [
      { angles: '-3 3', shift: 1 },
      { minFlow: degrees(-4), maxFlow: degrees(2), phaseShift: 1 },
    ],
    [
      { angles: '-1 3', x: -0.1 },
      { reactance: -0.1, minFlow: degrees(-3), maxFlow: degrees(1) },
    ],
    [{ angles: '0 Inf' }, { minFlow: 0 }],
    [
      { angles: '-400 0', rate: 30 },
      { minFlow: -30, maxFlow: 0 },
    ],
    [{ angles: '-30 30', x: 0 }, { reactance: 0 }],
  ])('%j', async (row, line) => {
    const { scenario } = await read('case.m', withLine(BRANCH_1, branch(row)));
    expect(scenario.lines[0]).toEqual({ id: 'L1', from: '1', to: '2', reactance: 0.1, ...line });
  });

  test('a DC line has its losses and its cost, and a negative limit holds at its far end', async () => {
    const text = `${dcLine({ limits: '-10 20', losses: '2 0.2' })}\nmpc.dclinecost = [2 0 0 2 7.3 0];`;
    const { scenario } = await read('case.m', withLine(END, text));
    expect(scenario.lines.at(-1)).toMatchObject({ minFlow: -10, maxFlow: 20, efficiency: 0.8, flowCost: 7.3 });
    expect(scenario.demands.at(-1)).toEqual({ id: 'DC1.loss', bus: '4', quantity: 2 });
  });

  test('an interface counts a branch with a minus in reverse', async () => {
    const text = "mpc.if.map = [7 1; 7 -3]; mpc.if.lims = [7 -15 25]; mpc = toggle_iflims(mpc, 'on');";
    expect((await read('case.m', withLine(END, text))).scenario.interfaces).toEqual([
      { id: 'IF7', forward: ['L1'], reverse: ['L3'], minFlow: -15, maxFlow: 25 },
    ]);
  });

  test('a closed switch ties its buses, and an open one is out of service', async () => {
    const { scenario } = await read('case.m', withLine(END, 'mpc.switch = [1 4 0 0 1 50 1; 1 3 0 0 0 50 1];'));
    expect(scenario.lines.slice(-2)).toEqual([
      { id: 'SW1', from: '1', to: '4', reactance: 0, maxFlow: 50 },
      { id: 'SW2', from: '1', to: '3', reactance: 0, maxFlow: 50, inService: false },
    ]);
  });

  test('a DC line keeps both limits', async () => {
    const { scenario } = await read('case.m', withLine(END, `${dcLine()}\nmpc = toggle_dcline(mpc, 'on');`));
    expect(scenario.lines.at(-1)).toEqual({ id: 'DC1', from: '1', to: '4', kind: 'dc', minFlow: -5, maxFlow: 20 });
  });
});

describe('a piecewise-linear cost', () => {
  // 10 $/MWh up to 100 MW, then 20 up to 200 MW, then 30.
  const points = '1 0 0 4 50 600 100 1100 200 3100 250 4600';

  test.each([
    [
      'goes on beyond its points',
      {},
      [
        [0, 100, 10, 100],
        [0, 100, 20, 0],
        [0, 100, 30, 0],
      ],
    ],
    [
      'is cut to the limits',
      { min: 120, max: 220 },
      [
        [120, 200, 20, -900],
        [0, 20, 30, 0],
      ],
    ],
    ['has no end with PMAX', { min: 200, max: 'Inf' }, [[200, null, 30, -2900]]],
    ['may be a single point', { min: 100, max: 100 }, [[100, 100, 10, 100]]],
  ])('%s', async (_, limits, steps) => {
    const { scenario } = await read('case.m', withCost(points, withLine(GEN_1, gen(limits))));
    const found = scenario.generators.slice(0, -2);
    expect(
      found.map(({ minOutput = 0, maxOutput, costIntercept, fixedCost = 0 }) => [
        minOutput,
        maxOutput,
        costIntercept,
        fixedCost,
      ]),
    ).toEqual(steps);
    expect(found.map(({ id, name, stepOf }) => [id, name, stepOf])).toEqual(
      steps.length > 1
        ? steps.map((_, step) => [`G1.${step + 1}`, 'G1', step > 0 ? 'G1.1' : undefined])
        : [['G1', undefined, undefined]],
    );
  });

  test('of a dispatchable load gives steps that each consume', async () => {
    const { scenario } = await read(
      'case.m',
      withCost('1 0 0 3 -50 -1900 -20 -1000 0 0', withLine(GEN_1, gen({ min: -50, max: 0 }))),
    );
    expect(scenario.generators.slice(0, 2)).toMatchObject([
      { minOutput: -30, maxOutput: 0, costIntercept: 30 },
      { minOutput: -20, maxOutput: 0, costIntercept: 50 },
    ]);
  });

  test('may repeat a point', async () => {
    const [repeated, once] = ['4 0 0 100 1000 100 1000 300 5000', '3 0 0 100 1000 300 5000'].map((row) =>
      withCost(`1 0 0 ${row}`),
    );
    expect(await read('case.m', repeated)).toEqual(await read('case.m', once));
  });

  test('is written back as the one generator that it was', async () => {
    const { scenario } = await read('case.m', withCost(points, withLine(GEN_1, gen({ min: 20 }))));
    const { bytes, warnings } = await writeScenario(scenario, 'm');
    expect(warnings).toEqual([]);
    expect(textOf({ bytes })).toContain('\t1\t0\t0\t4\t20\t300\t100\t1100\t200\t3100\t300\t6100;');
    expect((await read('case.m', bytes)).scenario.generators).toEqual(scenario.generators);
  });

  test('is not refused for a kink that only rounding made', async () => {
    const { scenario } = await read('case.m', withCost('1 0 0 3 0 0 100 3333.33334 300 10000'));
    expect(scenario.generators[0]).toMatchObject({ id: 'G1', costIntercept: expect.closeTo(100 / 3, 9) });
  });
});

describe('nothing is dropped in silence', () => {
  test.each([
    ['(1: mpc.storage on line 28). The market has no storage', withLine(END, 'mpc.storage = [1 2 3];')],
    ['No cost is known for 3 of 3 generators', plain.slice(0, plain.indexOf('mpc.gencost'))],
    ['more numbers than NCOST (column 4) counts', withCost('2 0 0 3 0 1 12 5')],
    ['has 1 names for 4 rows', withLine(END, "mpc.bus_name = {'a'};")],
    ['out of service and not representable: DC1 (line 28)', withLine(END, dcLine({ status: 0, losses: '0 2' }))],
    [
      'out of service and not representable: G1 (line 24)',
      withCost('2 0 0 4 1 1 1 1', withLine(GEN_1, gen({ status: 0 }))),
    ],
    ['from a bus to itself moves no power and was left out: L1', withLine(BRANCH_1, branch({ to: 1 }))],
    ['no lower limit was given one of -10000000 MW: G1', withLine(GEN_1, gen({ min: '-Inf' }))],
    ['second reference bus in an island', plain.replace('\t2\t2\t40', '\t2\t3\t40')],
  ])('%s', async (warning, text) => {
    expect((await read('case.m', text)).warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('an isolated bus takes its generators, lines and load with it', async () => {
    const { scenario, warnings } = await read('case.m', plain.replace('\t2\t2\t40', '\t2\t4\t40'));
    const out = [...scenario.generators, ...scenario.lines].filter(({ inService }) => inService === false);
    expect(out.map(({ id }) => id)).toEqual(['G2', 'L1', 'L3', 'L5']);
    expect(scenario.demands.map(({ id }) => id)).toEqual(['D3', 'D4']);
    expect(warnings).toEqual([expect.stringContaining('isolated bus (type 4) is left out: bus 2')]);
  });
});

test('names, and the comments at the top, are kept', async () => {
  const { scenario } = await read('x.m', withLine(END, `mpc.bus_name = {'O''Hare  '; "50% ]};" % note\n'', 'D'}';`));
  expect(scenario.buses).toEqual([
    { id: '1', name: "O'Hare" },
    { id: '2', name: '50% ]};' },
    { id: '3' },
    { id: '4', name: 'D' },
  ]);
  expect(scenario).toMatchObject({ name: 'plain', description: 'Four buses, one congested line, a no-load cost.' });
});

test('areas become zones, and fuels carriers', async () => {
  const text = withLine(END, "mpc.bus(3:4, 7) = 2; mpc.gen_name = {'N' 'ST' 'Coal'; 'M' 'CC' 'NG'; 'S' 'CT' 'Oil'};");
  const { scenario } = await read('x.m', text);
  expect(scenario.buses.map(({ zone }) => zone)).toEqual(['1', '1', '2', '2']);
  expect(scenario.generators[1]).toMatchObject({ name: 'M', carrier: 'NG' });
  expect((await read('x.m', (await writeScenario(scenario, 'm')).bytes)).scenario).toEqual(scenario);
});

test('a case without costs is written without them', async () => {
  const { scenario } = await read('x.m', plain.slice(0, plain.indexOf('mpc.gencost')));
  expect((await read('x.m', (await writeScenario(scenario, 'm')).bytes)).scenario).toEqual(scenario);
});

test('a scenario with periods is not written as a case of one hour', async () => {
  const scenario = { ...expected, periods: [{ id: 'a' }, { id: 'b' }] };
  await expect(writeScenario(scenario, 'm')).rejects.toThrow('cannot take these parts of the scenario: periods');
});
