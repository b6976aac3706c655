import { readFileSync } from 'node:fs';
import { parseScenario, validateScenario } from '@stackelgrid/model';
import { Ajv2020 } from 'ajv/dist/2020.js';
import * as fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { SCENARIO_FORMATS, scenarioJsonSchema, writeScenario, writeTemplate } from './index.ts';
import { arbitraryScenario } from './testing/arbitrary-scenario.ts';
import { exampleText, read, RUNS_FACTOR, textOf } from './testing/files.ts';

const duopoly = parseScenario(JSON.parse(exampleText('duopoly.json')));
const withFirmName = (name) => ({ ...duopoly, firms: [{ id: 'A', name }, { id: 'B' }] });

async function roundTrip(scenario, format) {
  return read(`back.${format}`, (await writeScenario(scenario, format)).bytes);
}

function unusedWarnings({ firms, buses, lines, generators, demands, storage = [], contracts = [] }) {
  const users = [...lines, ...generators, ...demands, ...storage, ...contracts];
  const usedBuses = users.flatMap(({ from, to, bus }) => [from, to, bus]);
  return [
    firms.some(({ id }) => !users.some(({ firm }) => firm === id)) && /^Nothing refers to \w+ firm/,
    buses.some(({ id }) => !usedBuses.includes(id)) && /^Nothing refers to \w+ bus/,
  ].flatMap((pattern) => (pattern ? expect.stringMatching(pattern) : []));
}

test('a format that does not exist is refused', async () => {
  await expect(writeScenario(duopoly, 'csv')).rejects.toThrow('There is no format "csv". Choose one of json, m,');
});

describe.each(['json', 'xlsx', 'zip'])('%s', (format) => {
  test('gives any scenario back exactly, and warns only of firms and buses that nothing refers to', async () => {
    const property = fc.asyncProperty(arbitraryScenario, async (scenario) => {
      expect(await roundTrip(scenario, format)).toEqual({
        scenario,
        warnings: format === 'json' ? [] : unusedWarnings(scenario),
      });
    });
    await fc.assert(property, { seed: 3, numRuns: 60 * RUNS_FACTOR });
  });

  test('holds a name that JavaScript objects have too', async () => {
    expect((await roundTrip(withFirmName('constructor'), format)).scenario).toEqual(withFirmName('constructor'));
  });

  test('holds a description longer than a cell', async () => {
    const scenario = { ...duopoly, description: ' long 😀\r\n'.repeat(9000) };
    expect((await roundTrip(scenario, format)).scenario).toEqual(scenario);
  });
});

test.each(SCENARIO_FORMATS)('the %s template is a valid market', async (format) => {
  const { scenario } = await read(`template.${format}`, (await writeTemplate(format)).bytes);
  expect(scenario.generators[1]).toMatchObject({ id: 'G2', bus: '2', maxOutput: 150, costIntercept: 30 });
});

describe("users' text stays text", () => {
  test('another reader finds text and numbers in a workbook, and no formula', async () => {
    const { bytes } = await writeScenario(withFirmName('=SUM(A1)'), 'xlsx');
    const sheets = new Map((await readXlsxFile(Buffer.from(bytes))).map(({ sheet, data }) => [sheet, data]));
    expect(sheets.get('Firms')[1]).toEqual(['A', '=SUM(A1)']);
    expect(sheets.get('Generators')[1].slice(0, 5)).toEqual(['GA', null, '1', 'A', 100]);
    expect(
      Object.values(unzipSync(bytes))
        .map((part) => strFromU8(part))
        .join(),
    ).not.toMatch(/<f[ >]/);
  });

  test.each([
    ['=SUM(A1)', "A,'=SUM(A1)"],
    ['@cmd', "A,'@cmd"],
    ['-1+2', "A,'-1+2"],
    ['x;=1', 'A,"x;=1"'],
  ])('%s is no formula in a CSV file', async (name, row) => {
    const files = unzipSync((await writeScenario(withFirmName(name), 'zip')).bytes);
    expect(strFromU8(files['firms.csv']).split('\r\n')[1]).toBe(row);
  });

  test('nothing breaks out of a string or comment of a MATPOWER case', async () => {
    const attack = "x';\nmpc.baseMVA = 7;\r%{\n'";
    const scenario = { ...duopoly, name: attack, description: `{\n${attack}`, buses: [{ id: '1', name: attack }] };
    const written = await writeScenario(scenario, 'm');
    expect(textOf(written).match(/^mpc\.baseMVA.*/gm)).toEqual(['mpc.baseMVA = 100;']);
    expect(written.warnings.join()).toContain('Line breaks and control characters in names became spaces');
    expect((await read('x.m', written.bytes)).scenario.buses).toEqual([{ id: '1', name: "x'; mpc.baseMVA = 7; %{ '" }]);
  });
});

test('a MATPOWER case says what it cannot hold', async () => {
  const scenario = { ...duopoly, priceCap: 90, buses: [{ id: '1', x: 2 }, { id: 'North' }] };
  expect((await writeScenario(scenario, 'm')).warnings).toEqual([
    'A MATPOWER case cannot hold: firms, bids and bid limits, the price cap, places on the diagram, the ids of lines, generators and demands.',
    expect.stringContaining('Demand curves became dispatchable loads'),
    expect.stringContaining('The buses were numbered from 1'),
  ]);
});

test.each(['plain', 'tap_and_shift', 'two_islands', 'unlimited', 'negative_values', 'out_of_service'])(
  'the MATPOWER case %s is written back whole',
  async (name) => {
    const { scenario } = await read('case.m', exampleText(`matpower/${name}.m`));
    const written = await writeScenario(scenario, 'm');
    expect(written.warnings).toEqual([]);
    expect((await read('case.m', written.bytes)).scenario).toEqual(scenario);
  },
);

describe('the JSON Schema', () => {
  const conforms = new Ajv2020({ strictTypes: false }).compile(scenarioJsonSchema());

  test('is the one published in the docs', () => {
    const published = readFileSync(new URL('../../../docs/scenario.schema.json', import.meta.url), 'utf8');
    expect(JSON.parse(published)).toEqual(scenarioJsonSchema());
  });

  test('accepts every valid scenario', async () => {
    await fc.assert(
      fc.property(arbitraryScenario, (scenario) => conforms(scenario)),
      { seed: 4, numRuns: 50 },
    );
  });

  test.each([
    { demands: [{ id: 'D', bus: '1' }] },
    { demands: [{ id: 'D', bus: '1', quantity: 1, priceIntercept: 1, priceSlope: 1 }] },
    { lines: [{ id: 'L', from: '1', to: '2' }], buses: [{ id: '1' }, { id: '2' }] },
    { generators: [{ ...duopoly.generators[0], costSlope: -1 }] },
    { contracts: [{ id: 'C', firm: 'A', kind: 'forward', quantity: 1, bus: '1' }] },
    { storage: [{ id: 'S', bus: '1', maxCharge: 1, maxDischarge: 1, capacity: 1, finalEnergy: 1 }] },
    { firms: [{ id: 'A', nmae: 'x' }, { id: 'B' }] },
  ])('refuses %j, as the product does', (change) => {
    expect([conforms({ ...duopoly, ...change }), validateScenario({ ...duopoly, ...change }).ok]).toEqual([
      false,
      false,
    ]);
  });
});
