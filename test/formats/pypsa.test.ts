import { readdirSync, readFileSync } from 'node:fs';
import { readScenario, writeScenario } from '@stackelgrid/formats';
import { InputError } from '@stackelgrid/model';
import { clearMarket } from '@stackelgrid/solver';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { read, textOf, zipOf } from '../../packages/formats/src/testing/files.ts';
import { examplePath, loadExample } from './examples.ts';

/** From PyPSA 1.1. */
const TOWN_COST = 391498.905;

const netcdf = readFileSync(examplePath('pypsa/town.nc'));
const files = readdirSync(examplePath('pypsa/town')).map((name) => [
  name,
  readFileSync(examplePath(`pypsa/town/${name}`)),
]);
const town = await read('town.zip', zipOf(Object.fromEntries(files)));

async function throughPypsa(scenario) {
  const { bytes } = await writeScenario(scenario, 'pypsa');
  return (await readScenario({ fileName: 'back.zip', bytes })).scenario;
}

const pricesOf = (scenario, count) =>
  clearMarket(scenario)
    .buses.slice(0, count)
    .map(({ price }) => price);
const closeTo = (prices) => prices.map((price) => expect.closeTo(price, 5));

test("a network clears at PyPSA's cost, also when written back", async () => {
  expect(town.warnings).toEqual([]);
  expect(clearMarket(town.scenario).cost).toBeCloseTo(TOWN_COST, 2);
  expect(clearMarket(await throughPypsa(town.scenario)).cost).toBeCloseTo(TOWN_COST, 2);
});

test('its netCDF file gives what its CSV files give', async () => {
  expect(await read('town.nc', netcdf)).toEqual(town);
});

test.each([
  ['damaged or cut short', netcdf.subarray(0, 20_000)],
  ['netCDF 3', Buffer.from('CDF\x01\0\0\0\0')],
])('a file that is %s is refused', async (reason, bytes) => {
  const error = await read('town.nc', bytes).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(reason);
});

test.each(['matpower/tap_and_shift.m', 'matpower/angle_limits.m', 'matpower/dc_losses.m', 'paper30.json'])(
  '%s keeps its prices as a PyPSA folder',
  async (name) => {
    const scenario = await loadExample(name);
    const { length } = scenario.buses;
    expect(pricesOf(await throughPypsa(scenario), length)).toEqual(closeTo(pricesOf(scenario, length)));
  },
);

const SMALL = {
  format: 'stackelgrid/1',
  name: 'Small',
  priceCap: 200,
  firms: [],
  buses: [{ id: '007' }],
  lines: [],
  generators: [
    { id: '=G', bus: '007', maxOutput: 100, costIntercept: 10, rampUp: 30 },
    { id: 'H', bus: '007', maxOutput: 100, costIntercept: 90 },
  ],
  demands: [{ id: 'D', bus: '007', quantity: 50 }],
  storage: [
    {
      id: 'S',
      bus: '007',
      maxCharge: 4,
      maxDischarge: 4,
      capacity: 30,
      initialEnergy: 10,
      finalEnergy: 15,
      standingLoss: 0.1,
    },
  ],
  periods: [
    { id: 'a', hours: 2 },
    { id: 'b', hours: 2 },
  ],
};

test('a store keeps its final energy and its losses', async () => {
  expect(clearMarket(await throughPypsa(SMALL)).cost).toBeCloseTo(clearMarket(SMALL).cost, 6);
});

test("a run's bids become marginal costs, and names stay text", async () => {
  const bids = [
    { generatorId: '=G', period: 'a', bid: 30, offered: 25 },
    { generatorId: 'H', period: null, bid: 95 },
  ];
  const written = unzipSync((await writeScenario(SMALL, 'pypsa', { bids: { bids } })).bytes);
  const rows = (name) => textOf({ bytes: written[name] }).trim().split('\r\n');
  expect(rows('generators-marginal_cost.csv')).toEqual([",'=G", '0,30', '1,10']);
  expect(rows('generators-p_max_pu.csv')).toEqual([",'=G", '0,0.25', '1,1']);
  expect(rows('generators.csv').slice(0, 3)).toEqual([
    'name,bus,p_nom,p_min_pu,p_max_pu,marginal_cost,ramp_limit_up',
    "'=G,_007,100,0,0.25,30,0.6",
    'H,_007,100,0,1,95,',
  ]);
});

test.each([
  ['generator "X", which the scenario lacks', SMALL, { bids: [{ generatorId: 'X', bid: 1 }] }],
  ['cannot take these parts of the scenario: security', { ...SMALL, security: 'n-1' }, {}],
])('is not written: %s', async (reason, scenario, run) => {
  await expect(writeScenario(scenario, 'pypsa', { bids: run })).rejects.toThrow(reason);
});
