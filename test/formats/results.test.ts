import { resultTableNames, writeResult } from '@stackelgrid/formats';
import { parseRunRequest } from '@stackelgrid/model';
import { solveRun } from '@stackelgrid/solver';
import Papa from 'papaparse';
import readXlsxFile from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { loadExample } from './examples.ts';

const duopoly = await loadExample('duopoly.json');
const run = (request, scenario = duopoly) => solveRun(scenario, parseRunRequest(scenario, request));
const ELEMENTS = ['buses', 'generators', 'demands', 'firms'];

async function csvRows(result, table?, periods?) {
  const { bytes } = await writeResult(result, { format: 'csv', table, periods });
  return Papa.parse(new TextDecoder().decode(bytes), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}

test('a clearing has a table for each list, with the figures of the result', async () => {
  const result = await run({ kind: 'clearing' });
  expect(resultTableNames(result)).toEqual(['summary', ...ELEMENTS]);
  expect(await csvRows(result, 'generators')).toEqual(result.generators);
  expect(await csvRows(result)).toEqual(
    expect.arrayContaining([
      { table: 'summary', id: null, field: 'welfare', value: result.welfare },
      { table: 'generators', id: 'GB', field: 'output', value: result.generators[1].output },
    ]),
  );
  await expect(csvRows(result, 'bids')).rejects.toThrow('Choose one of summary, buses');
});

test('a leader result sets each figure beside the competitive one, and an id stays text', async () => {
  const scenario = { ...duopoly, generators: [{ ...duopoly.generators[0], id: '=1+1' }, duopoly.generators[1]] };
  const result = await run({ kind: 'leader', firm: 'A', curveGeneratorId: '=1+1' }, scenario);
  const { bytes } = await writeResult(result, { format: 'xlsx' });
  const sheets = new Map((await readXlsxFile(Buffer.from(bytes))).map(({ sheet, data }) => [sheet, data]));
  expect([...sheets.keys()]).toEqual(['summary', 'bids', 'curve', ...ELEMENTS]);
  expect(sheets.get('summary')).toContainEqual(['profit', result.profit]);
  expect(sheets.get('bids')[1].slice(0, 2)).toEqual(['=1+1', result.bids[0].bid]);
  expect((await csvRows(result, 'generators'))[0]).toMatchObject({
    id: "'=1+1",
    output: result.clearing.generators[0].output,
    withheld: result.marketPower.generators[0].withheld,
    'competitive.output': result.competitive.generators[0].output,
  });
});

test('a day has its timelines by period and outcome, its other lists, and what consumers pay', async () => {
  const day = {
    ...duopoly,
    buses: [{ id: '1', zone: 'Z' }],
    demands: [{ id: 'id', bus: '1', quantity: 20, quantityProfile: 'p' }],
    storage: [{ id: 'S', bus: '1', maxCharge: 0, maxDischarge: 0, capacity: 0 }],
    contracts: [{ id: 'C', firm: 'A', kind: 'forward', quantity: 1, bus: '1', price: 0 }],
    periods: [{ id: 'night' }, { id: 'noon', hours: 2 }],
    outcomes: [{ id: 'sure', probability: 1 }],
    profiles: [{ id: 'p', values: [1, 2] }],
  };
  const result = await run({ kind: 'clearing' }, day);
  expect(resultTableNames(result)).toEqual(expect.arrayContaining(['storage', 'zones', 'contracts', 'storage-energy']));
  // Two like units share 20 MW and then 40 MW, each at a marginal cost of 10 + its output.
  expect(await csvRows(result, 'buses-price', day.periods)).toEqual([
    { period: 'night', outcome: 'sure', 1: expect.closeTo(20) },
    { period: 'noon', outcome: 'sure', 1: expect.closeTo(30) },
  ]);
  expect(await csvRows(result)).toEqual(
    expect.arrayContaining([
      { table: 'summary', id: null, field: 'consumerPayment', value: expect.closeTo(20 * 20 + 2 * 40 * 30) },
      { table: 'demands-quantity', id: '2/sure', field: 'id', value: expect.closeTo(40) },
    ]),
  );
});

test("a leader's day has its bids, its stores' bids and its gain by period", async () => {
  const day = {
    ...duopoly,
    storage: [{ id: 'S', bus: '1', firm: 'A', maxCharge: 1, maxDischarge: 1, capacity: 1 }],
    periods: [{ id: 'night' }, { id: 'noon' }],
  };
  const result = await run({ kind: 'leader', firm: 'A', strategy: 'both', timeLimit: 2 }, day);
  expect(result.bids.map(({ period, offered }) => [period, typeof offered])).toEqual([
    ['night', 'number'],
    ['noon', 'number'],
  ]);
  expect(await csvRows(result, 'bids')).toEqual(result.bids);
  expect(await csvRows(result, 'storage-bids')).toEqual(result.storageBids);
  expect(await csvRows(result, 'gain-by-period')).toMatchObject(
    result.explanation.periods.map(({ period, gain }) => ({ period, gain })),
  );
  expect(await csvRows(result, 'summary')).toContainEqual({ field: 'atCost.cost', value: result.atCost.cost });
});

test('a Nash result has its regrets and rounds', async () => {
  const result = await run({ kind: 'nash' });
  expect(await csvRows(result, 'firms')).toMatchObject(result.firms.map(({ id, regret }) => ({ id, regret })));
  expect(await csvRows(result, 'rounds')).toHaveLength(2 * result.rounds.length);
});

test('a study has a row for each point', async () => {
  const result = await run({ kind: 'study', run: { kind: 'clearing' }, parameter: 'demandScale', values: [1, 2] });
  expect(await csvRows(result, 'points')).toMatchObject(result.rows.map(({ value, cost }) => ({ value, cost })));
});

test('an infeasible market gives its reason', async () => {
  const result = await run({ kind: 'clearing' }, await loadExample('infeasible.json'));
  expect(await csvRows(result, 'summary')).toContainEqual({ field: 'reason', value: result.reason });
});
