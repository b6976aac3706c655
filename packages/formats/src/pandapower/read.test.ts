import { InputError } from '@stackelgrid/model';
import { expect, test } from 'vitest';
import { read } from '../testing/files.ts';
import { pandapowerNet, TRANSFORMER } from '../testing/pandapower-net.ts';

const network = (tables) => read('net.json', pandapowerNet(tables));
const near = (value) => expect.closeTo(value, 9);
const TAP = { tap_neutral: 0, tap_pos: 2, tap_side: 'lv' };

test('a network is told from a scenario by its content', async () => {
  expect(await network()).toEqual({
    scenario: {
      format: 'stackelgrid/1',
      name: 'net',
      firms: [],
      buses: [{ id: '0', name: 'North', x: 7, y: 50, zone: '1' }, { id: '1' }, { id: '2' }],
      lines: [{ id: 'line 0', from: '0', to: '1', reactance: 0.1, maxFlow: near(100 * Math.sqrt(3)) }],
      generators: [{ id: 'ext_grid 0', bus: '0', maxOutput: null, costIntercept: 10, costSlope: 1 }],
      demands: [{ id: 'load 0', bus: '1', quantity: 20 }],
    },
    warnings: [],
  });
});

test.each([
  [{ max_loading_percent: 80 }, { reactance: 0.1, maxFlow: 32 }],
  [{ ...TAP, tap_changer_type: 'Ratio', tap_step_percent: 5 }, { reactance: 0.11 }],
  [{ ...TAP, tap_phase_shifter: false, tap_step_percent: 5 }, { reactance: 0.11 }],
  [
    { ...TAP, tap_changer_type: 'Ideal', tap_step_degree: 2, shift_degree: 30 },
    { reactance: 0.1, phaseShift: 26 },
  ],
])('a transformer with %j', async (columns, fields) => {
  const { scenario } = await network({ trafo: [{ ...TRANSFORMER, ...columns }] });
  expect(scenario.lines[1]).toEqual({ id: 'trafo 0', from: '1', to: '2', ...fields });
});

test('three windings are a star, of which a switch opens one', async () => {
  const sides = Object.entries({ hv: [0, 100, 50, 15], mv: [1, 100, 100, 10], lv: [2, 20, 20, 8] }).flatMap(
    ([side, [bus, kv, mva, vk]]) =>
      Object.entries({
        [`${side}_bus`]: bus,
        [`vn_${side}_kv`]: kv,
        [`sn_${side}_mva`]: mva,
        [`vk_${side}_percent`]: vk,
        [`vkr_${side}_percent`]: 0,
      }),
  );
  const { scenario } = await network({
    trafo3w: [Object.fromEntries(sides)],
    switch: [{ bus: 2, element: 0, et: 't3', closed: false }],
  });
  expect(scenario.lines.slice(1).map(({ reactance, inService }) => [reactance, inService])).toEqual([
    [near(0.1), undefined],
    [near(0.2), undefined],
    [near(0.3), false],
  ]);
});

test('a piecewise cost gives steps, and a controllable load consumes', async () => {
  const { scenario } = await network({
    ext_grid: [{ bus: 0, min_p_mw: 0, max_p_mw: 30 }],
    load: [{ bus: 1, controllable: true, min_p_mw: 0, max_p_mw: 9 }],
    poly_cost: [{ et: 'load', element: 0, cp1_eur_per_mw: -70 }],
    pwl_cost: [
      {
        et: 'ext_grid',
        element: 0,
        points: [
          [0, 10, 5],
          [10, 30, 8],
        ],
      },
    ],
  });
  expect(scenario.generators).toEqual([
    { id: 'ext_grid 0.1', bus: '0', maxOutput: 10, costIntercept: 5 },
    { id: 'ext_grid 0.2', bus: '0', maxOutput: 20, costIntercept: 8, stepOf: 'ext_grid 0.1' },
    { id: 'load 0', bus: '1', minOutput: -9, maxOutput: 0, costIntercept: 70 },
  ]);
});

test('a DC line has its losses', async () => {
  const { scenario } = await network({
    dcline: [{ from_bus: 0, to_bus: 2, p_mw: 1, max_p_mw: 50, loss_percent: 25, loss_mw: 5 }],
  });
  expect(scenario.lines[1]).toMatchObject({ kind: 'dc', minFlow: 5, maxFlow: 50, efficiency: 0.8 });
  expect(scenario.demands[1]).toEqual({ id: 'dcline 0 loss', bus: '2', quantity: 4 });
});

test('a network without costs says so', async () => {
  expect((await network({ poly_cost: [] })).warnings).toEqual([expect.stringContaining('No cost is known')]);
});

test.each([
  ['In load 0: bus is 9, which is no bus', pandapowerNet({ load: [{ bus: 9, p_mw: 1 }] })],
  ['In load 0: "p_mw" has no number', pandapowerNet({ load: [{ bus: 1 }] })],
  ['In tcsc 0: a scenario cannot hold it', pandapowerNet({ tcsc: [{ in_service: true }] })],
  ['tap_dependency_table is not read', pandapowerNet({ trafo: [{ ...TRANSFORMER, tap_dependency_table: true }] })],
  [
    'In poly_cost 0: the cost of ext_grid 0 is not convex',
    pandapowerNet({ poly_cost: [{ et: 'ext_grid', element: 0, cp2_eur_per_mw2: -1 }] }),
  ],
  ['pandapower 2 or later', pandapowerNet({}, '1.6.1')],
  ['may be cut short', pandapowerNet().slice(0, 500)],
])('is refused: %s', async (reason, text) => {
  const error = await read('net.json', text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(reason);
});
