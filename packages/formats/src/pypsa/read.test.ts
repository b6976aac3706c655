import { InputError } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { read, zipOf } from '../testing/files.ts';

const SMALL = {
  'buses.csv': 'name,v_nom,x,y\na,200,9.5,52\nb,200,,\n',
  'generators.csv': 'name,bus,p_nom,marginal_cost\ng,a,100,20\n',
  'snapshots.csv': ',snapshot,objective,stores,generators\n0,morning,2,2,2\n1,evening,2,2,2\n',
};
const network = (files) => read('net.zip', zipOf({ ...SMALL, ...files }));
/** A table of one component, `c`. */
const one = (attributes) => `name,${Object.keys(attributes)}\nc,${Object.values(attributes)}\n`;
const series = (first, second) => `,c\n0,${first}\n1,${second}\n`;
const [AT_A, A_TO_B] = [{ bus: 'a' }, { bus0: 'a', bus1: 'b' }];
const near = (value) => expect.closeTo(value, 9);

test("missing tables and columns take PyPSA's defaults", async () => {
  expect(
    await read('net.zip', zipOf({ 'in/buses.csv': 'name\na\n', 'in/loads.csv': one({ bus: 'a', p_set: 5 }) })),
  ).toEqual({
    scenario: {
      format: 'stackelgrid/1',
      name: 'net',
      firms: [],
      buses: [{ id: 'a' }],
      lines: [],
      generators: [],
      demands: [{ id: 'c', bus: 'a', quantity: 5 }],
    },
    warnings: [],
  });
});

test.each(['', 'n/a', 'NaN'])('a size of "%s" is 0, with a warning', async (size) => {
  const { scenario, warnings } = await network({ 'generators.csv': `name,bus,p_nom\ng,a,${size}\nh,a,0\n` });
  expect(scenario.generators.map(({ maxOutput }) => maxOutput)).toEqual([0, 0]);
  expect(warnings).toContain('As in PyPSA, p_nom counts as 0 where its cell has no number: "g".');
});

test.each([
  ['lines', { ...A_TO_B, x: 40, s_nom: 50, s_max_pu: 0.7 }, 'lines', { reactance: 0.1, maxFlow: 35 }],
  [
    'lines',
    { ...A_TO_B, x: 9, type: 'Al/St 240/40 4-bundle 380.0', length: 100, num_parallel: 2 },
    'lines',
    { reactance: 0.03075 },
  ],
  ['lines', { ...A_TO_B, x: 40, active: 'False' }, 'lines', { inService: false }],
  ['transformers', { ...A_TO_B, x: 0.1, s_nom: 50, tap_ratio: 1.05 }, 'lines', { reactance: 0.21, maxFlow: 50 }],
  [
    'transformers',
    { ...A_TO_B, type: '100 MVA 220/110 kV', tap_position: 2 },
    'lines',
    { reactance: near(0.0103 * Math.sqrt(144 - 0.0676)), maxFlow: 100 },
  ],
  [
    'links',
    { ...A_TO_B, p_nom: 10, efficiency: 0.9, marginal_cost: 2 },
    'lines',
    { kind: 'dc', minFlow: 0, maxFlow: 10, efficiency: 0.9, flowCost: 2 },
  ],
  [
    'links',
    { ...A_TO_B, p_nom: 10, efficiency: 4, marginal_cost: 2 },
    'lines',
    { from: 'b', minFlow: -40, maxFlow: 0, efficiency: 0.25, flowCost: -0.5 },
  ],
  [
    'generators',
    { ...AT_A, p_nom: 100, ramp_limit_up: 0.3, p_init: 7, marginal_cost_quadratic: 0.1 },
    'generators',
    { rampUp: 15, initialOutput: 7, costSlope: 0.2 },
  ],
  [
    'generators',
    { ...AT_A, p_nom: 1000, sign: 0.001, marginal_cost: 3 },
    'generators',
    { maxOutput: 1, costIntercept: 3000 },
  ],
  [
    'generators',
    { ...AT_A, p_nom: 10, sign: -1, marginal_cost: -30 },
    'generators',
    { minOutput: -10, maxOutput: 0, costIntercept: 30 },
  ],
  [
    'generators',
    { ...AT_A, p_nom: 'inf', carrier: 'Gas' },
    'generators',
    { maxOutput: null, carrier: 'Gas', costMissing: true },
  ],
  ['generators', { ...AT_A, p_nom: 10, p_nom_extendable: 'True', p_nom_opt: 70 }, 'generators', { maxOutput: 70 }],
  ['generators', { ...AT_A, p_nom: 10, p_nom_extendable: 'True' }, 'generators', { maxOutput: 10 }],
  [
    'storage_units',
    { ...AT_A, p_nom: 10, max_hours: 4, p_min_pu: -0.5 },
    'storage',
    { maxCharge: 5, maxDischarge: 10, capacity: 40, initialEnergy: 0, finalEnergy: 0 },
  ],
  [
    'storage_units',
    { ...AT_A, p_nom: 10, standing_loss: 0.5, state_of_charge_initial: 2 },
    'storage',
    { initialEnergy: 8 },
  ],
  [
    'stores',
    { ...AT_A, e_nom: 100, e_min_pu: 0.2, e_initial: 50 },
    'storage',
    { capacity: 80, initialEnergy: 30, finalEnergy: 0 },
  ],
])('%s with %j', async (list, attributes, into, fields) => {
  const { scenario } = await network({ [`${list}.csv`]: one(attributes) });
  expect(scenario[into]).toMatchObject([{ id: 'c', ...fields }]);
});

test('a series becomes a profile, and a constant one a plain field', async () => {
  const { scenario } = await network({
    'generators.csv': one({ ...AT_A, p_nom: 100, marginal_cost: 1 }),
    'generators-p_max_pu.csv': series(0.25, 0.5),
    'generators-marginal_cost.csv': series(7, 7),
    'generators-p.csv': 'results are not read',
  });
  const { maxOutputProfile, ...generator } = scenario.generators[0];
  expect(generator).toEqual({ id: 'c', bus: 'a', maxOutput: 100, costIntercept: 7 });
  expect(scenario.profiles).toEqual([{ id: maxOutputProfile, values: [0.25, 0.5] }]);
  expect(scenario.periods).toEqual(['morning', 'evening'].map((id) => ({ id, hours: 2 })));
});

test('a heading that a spreadsheet took for a number still finds its component', async () => {
  const { scenario, warnings } = await network({
    'loads.csv': 'name,bus\n007,a\n',
    'loads-p_set.csv': ',7,x\n0,5,1\n1,5,1\n',
  });
  expect(scenario.demands).toEqual([{ id: '007', bus: 'a', quantity: 5 }]);
  expect(warnings).toEqual([expect.stringContaining('names no component is not used: "x"')]);
});

test('a name that two kinds share stays with the first', async () => {
  const branch = one({ ...A_TO_B, x: 1, s_nom: 1 });
  const { scenario } = await network({ 'lines.csv': branch, 'transformers.csv': branch });
  expect(scenario.lines.map(({ id }) => id)).toEqual(['c', 'c (transformers)']);
});

test.each([
  ['semicolons and decimal commas', { 'buses.csv': 'name;v_nom;x;y\na;200;9,5;52\nb;200;;\n' }],
  [
    'a mark, Windows line ends and empty rows',
    { 'buses.csv': `\uFEFF${SMALL['buses.csv'].replaceAll('\n', '\r\n,,,\r\n')}` },
  ],
  ['headings as they are typed', { 'generators.csv': 'sep=,\nBus, P Nom, Name, Marginal cost\na, 100, g, 20\n' }],
  ['the snapshots of an early release', { 'snapshots.csv': 'name,weightings\nmorning,2\nevening,2\n' }],
])('reads %s', async (_, files) => {
  expect(await network(files)).toEqual(await network({}));
});

test('only the first investment period is read, with what stands then', async () => {
  const { scenario, warnings } = await network({
    'snapshots.csv': ',period,timestep,objective\n0,2030,t,5\n1,2040,t,5\n',
    'generators.csv': 'name,bus,marginal_cost,build_year\nold,a,1,2000\nnew,a,1,2040\n',
  });
  expect(scenario.periods).toEqual([{ id: 't', hours: 5 }]);
  expect(scenario.generators.map(({ inService }) => inService)).toEqual([undefined, false]);
  expect(warnings).toEqual([expect.stringContaining('Not carried: investment periods (2: 2030, 2040)')]);
});

describe('is named as not carried', () => {
  test.each([
    ['unit commitment', { 'generators.csv': one({ ...AT_A, committable: 'True', marginal_cost: 1 }) }],
    ['global constraints', { 'global_constraints.csv': one({ constant: 5 }) }],
    ['links with several outputs or inputs', { 'links.csv': one({ ...A_TO_B, bus2: 'a' }) }],
    ['ramp limits of links', { 'links.csv': one({ ...A_TO_B, ramp_limit_up: 0.1 }) }],
    [
      'the state_of_charge_set of storage',
      { 'storage_units.csv': one(AT_A), 'storage_units-state_of_charge_set.csv': series(0, '') },
    ],
  ])('%s', async (kind, files) => {
    expect((await network(files)).warnings).toEqual([expect.stringContaining(`Not carried: ${kind} (1: "c"). `)]);
  });
});

test.each([
  ['row 2 ("c"): bus is "A", which is no bus', { 'loads.csv': one({ bus: 'A' }) }],
  ['row 2 ("c"), column "p_set": "x" is not a number', { 'loads.csv': one({ ...AT_A, p_set: 'x' }) }],
  ['"maybe" is neither True nor False', { 'loads.csv': one({ ...AT_A, active: 'maybe' }) }],
  ['row 2 has 4 cells, and the header 3', { 'loads.csv': one({ ...AT_A, p_set: '1,5' }) }],
  [
    'column "c" has no finite number for snapshot "evening"',
    { 'loads.csv': one(AT_A), 'loads-p_set.csv': series(1, '') },
  ],
  ['There are 1 rows in file "loads-p_set.csv", and 2', { 'loads.csv': one(AT_A), 'loads-p_set.csv': ',c\n0,1\n' }],
  ['Put the rows in their order', { 'loads.csv': one(AT_A), 'loads-p_set.csv': ',c\nevening,1\nmorning,2\n' }],
  ['column 2, which has no heading', { 'loads.csv': 'Loads,,\nname,bus,p_set\nc,a,1\n' }],
  ['an earlier row has the same name', { 'loads.csv': 'name,bus\nc,a\nc,b\n' }],
  ['the type "wire" is not known', { 'lines.csv': one({ ...A_TO_B, type: 'wire' }) }],
  ['efficiency changes over time', { 'links.csv': one(A_TO_B), 'links-efficiency.csv': series(1, 0.5) }],
  ['it has a marginal_cost_storage', { 'stores.csv': one({ ...AT_A, marginal_cost_storage: 1 }) }],
  ['no one multiple', { 'stores.csv': one(AT_A), 'snapshots.csv': 'name,objective,stores\nx,1,1\ny,2,1\n' }],
  ['Give one network at a time', { 'other/buses.csv': 'name\na\n' }],
  ['200,000 columns', { 'loads-p_set.csv': ','.repeat(200_001) }],
])('is refused: %s', async (reason, files) => {
  const error = await network(files).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(reason);
});
