import { InputError, parseScenario, snapshotsOf } from '@stackelgrid/model';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { addProfiles, updateTable } from '../index.ts';
import { fileOf, RUNS_FACTOR, workbookOf } from '../testing/files.ts';

const NETWORK = parseScenario({
  format: 'stackelgrid/1',
  name: 'Network',
  firms: [],
  buses: [
    { id: '1', zone: 'North' },
    { id: '2', zone: 'North' },
  ],
  lines: [],
  generators: [
    { id: 'G1.1', name: 'Dam', bus: '1', maxOutput: 30, minOutput: 20, costIntercept: 1 },
    { id: 'G1.2', name: 'Dam', bus: '1', maxOutput: 10, costIntercept: 2, stepOf: 'G1.1' },
    { id: 'W', bus: '2', maxOutput: 200, costIntercept: 0, inService: false },
  ],
  demands: [
    { id: 'D1', bus: '1', quantity: 10 },
    { id: 'D2', bus: '2', quantity: 30 },
  ],
});

const add = (content, options = {}, base = NETWORK) => addProfiles(base, [fileOf('load.csv', content)], options);
const table = (header, rows) => [header, ...rows].join('\n');
const count = (length, from = 0) => Array.from({ length }, (_, index) => from + index);
const hoursOf = (date, hours) => hours.map((hour) => `${date} ${String(hour).padStart(2, '0')}:00,1`);
const idsOf = async (...args) => (await add(...args)).scenario.periods.map(({ id }) => id);

describe('a table of times', () => {
  const date = (serial) => ({ xml: `<c s="1"><v>${serial}</v></c>` });
  const parts = { 'xl/styles.xml': '<styleSheet><cellXfs><xf/><xf numFmtId="22"/></cellXfs></styleSheet>' };

  test.each([
    ['ISO', 'time,a,b\n2025-03-03T14:00:00,1.5,3\n2025-03-03T14:15:00,2,4'],
    ['with no heading over the times', ',a,b\n2025-03-03 14:00,1.5,3\n2025-03-03 14:15,2,4'],
    [
      'German, under a title',
      'Last; Stand 04.03.2025\n\nZeit;a;b\n03.03.2025 14:00;1,5;3\n03.03.2025 14:15;2;4\nSumme;3,5;7',
    ],
    ['American', 'Date,a,b\n3/3/2025 2:00 PM,1.5,3\n3/3/2025 2:15 PM,2,4'],
    ['a date and a time', 'Date\tTime\ta\tb\n3 Mar 2025\t14:00\t1.5\t3\n3 Mar 2025\t14:15\t2\t4'],
    [
      'spans, and units',
      'MTU,a,b\n,MW,MW\n03.03.2025 14:00 - 03.03.2025 14:15,1.5,3\n03.03.2025 14:15 - 03.03.2025 14:30,2,4',
    ],
    ['in parts', 'Year,Month,Day,Hour,Minute,a,b\n2025,3,3,14,0,1.5,3\n2025,3,3,14,15,2,4'],
    ['with dashes for units', 'time,a,b\n,-,-\n2025-03-03 14:00,1.5,3\n2025-03-03 14:15,2,4'],
    ['newest first', 'time,a,b\n2025-03-03 14:15,2,4\n2025-03-03 14:00,1.5,3'],
    [
      'long',
      'time,name,value\n2025-03-03 14:00,a,1.5\n2025-03-03 14:00,b,3\n2025-03-03 14:15,a,2\n2025-03-03 14:15,b,4',
    ],
    [
      'long, by name',
      'farm,when,MW\na,2025-03-03 14:00,1.5\na,2025-03-03 14:15,2\nb,2025-03-03 14:00,3\nb,2025-03-03 14:15,4',
    ],
    ['serial numbers', 'time,a,b\n45719.58333,1.5,3\n45719.59375,2,4'],
    [
      'a workbook',
      workbookOf(
        { Data: [['Title'], ['time', 'a', 'b'], [date(45719.583333333), 1.5, 3], [date(45719.59375), 2, 4]] },
        { parts },
      ),
    ],
  ])('%s', async (_, content) => {
    const { periods, profiles } = (await add(content)).scenario;
    expect(periods).toEqual(['2025-03-03 14:00', '2025-03-03 14:15'].map((id) => ({ id, hours: 0.25 })));
    expect(profiles).toEqual([
      { id: 'a', values: [1.5, 2] },
      { id: 'b', values: [3, 4] },
    ]);
  });

  test('of numbered periods gives their length, and a range of days', async () => {
    const rows = [1, 2, 3].flatMap((day) =>
      count(48, 1).map((period) => `2020,1,${day},${period},${day * 100 + period}`),
    );
    const { periods, profiles } = (
      await add(table('Year,Month,Day,Period,1', rows), { from: '2020-01-02', to: '2020-01-02' })
    ).scenario;
    expect([periods.length, periods[47]]).toEqual([48, { id: '2020-01-02 23:30', hours: 0.5 }]);
    expect(profiles).toEqual([{ id: '1', values: count(48, 201) }]);
  });

  test('may have a series whose name could also head the hours', async () => {
    expect((await add('time,HE\n2025-01-05 01:00,7')).scenario.profiles).toEqual([{ id: 'HE', values: [7] }]);
  });

  test('that ends its day with 24:00 names each period by its end', async () => {
    expect((await idsOf(table('time,a', hoursOf('2025-01-05', count(24, 1))))).at(0)).toBe('2025-01-05 00:00');
  });

  test('reads a date in the order that the others allow, or leaves it as it is written', async () => {
    expect(await idsOf('time,a\n3/4/2025 23:00,1\n3/5/2025 0:00,1')).toEqual(['2025-03-04 23:00', '2025-03-05 00:00']);
    expect(await idsOf('time,a\n3/4/2025 23:00,1\n4/4/2025 0:00,1')).toEqual(['2025-04-03 23:00', '2025-04-04 00:00']);
    expect(await idsOf('time,a\n3/4/2025 0:00,1\n3/4/2025 1:00,1')).toEqual(['3/4/2025 0:00', '3/4/2025 1:00']);
    expect(await idsOf('day,a\n1/2/2025,1\n1/3/2025,1', { dateOrder: 'mdy' })).toEqual([
      '2025-01-02 00:00',
      '2025-01-03 00:00',
    ]);
  });

  test.each([
    ['spring in Europe', hoursOf('2025-03-30', [1, 3, 4]), ['01:00', '03:00', '04:00']],
    ['autumn in Europe', hoursOf('2025-10-26', [1, 2, 2, 3]), ['01:00', '02:00', '02:00 (2)', '03:00']],
    ['autumn in America', hoursOf('2025-11-02', [0, 1, 1, 2]), ['00:00', '01:00', '01:00 (2)', '02:00']],
    ['offsets', ['2025-10-26T02:00+02:00,1', '2025-10-26T02:00+01:00,1'], ['02:00+02:00', '02:00+01:00']],
  ])('keeps every hour of %s', async (_, rows, times) => {
    const { periods } = (await add(table('time,a', rows))).scenario;
    expect(periods).toEqual(times.map((time) => ({ id: `${rows[0].slice(0, 10)} ${time}` })));
  });

  test.each([
    ['03-29', '03-30', '03-31', 23],
    ['10-25', '10-26', '10-27', 25],
  ])('of numbered hours has a day of another length after %s', async (...days) => {
    const length = days.pop();
    const rows = days.flatMap((day, index) =>
      count(index === 1 ? length : 24, 1).map((hour) => `2025-${day},${hour},${index}`),
    );
    const text = table('Date,Hour,a', rows);
    const { periods, profiles } = (await add(text, { resample: 24 })).scenario;
    expect([periods.map(({ hours }) => hours), profiles[0].values]).toEqual([
      [24, length, 24],
      [0, 1, 2],
    ]);
    const ids = await idsOf(text, { from: `2025-${days[1]}`, to: `2025-${days[1]}` });
    expect([ids.length, ids.at(-1)]).toEqual([length, `2025-${days[1]} 23:00`]);
  });

  test('is resampled by means, or by repeating', async () => {
    const text = 'time,a\n00:00,1\n00:30,2\n01:00,4\n01:30,8';
    expect((await add(text, { resample: 1 })).scenario).toMatchObject({
      periods: [{ id: '00:00' }, { id: '01:00' }],
      profiles: [{ values: [1.5, 6] }],
    });
    const { periods, profiles } = (await add(text, { resample: 0.25 })).scenario;
    expect([periods[1], profiles[0].values]).toEqual([{ id: '00:15', hours: 0.25 }, [1, 1, 2, 2, 4, 4, 8, 8]]);
  });

  test.each([
    ['time,a,b\n2025-03-03 00:00,1,2\n2025-03-03 01:00,,2', 'row 3, column B ("a"): is empty'],
    [
      table('time,a', hoursOf('2025-03-03', [0, 1, 3, 4])),
      'row 4, column A ("time"): "2025-03-03 03:00" comes 120 minutes after row 3',
    ],
    [table('time,a', hoursOf('2025-03-30', [1, 3, 4, 6])), 'row 5, column A ("time")'],
    [
      table('time,a', hoursOf('2025-03-03', [1, 2, 2, 3])),
      'row 4, column A ("time"): "2025-03-03 02:00" repeats the time of row 3',
    ],
    [table('time,a', hoursOf('2025-03-03', [0, 2, 1, 3, 4, 5])), 'is out of order'],
    ['day,a\n1/2/2025,1\n1/3/2025,1', 'row 2, column A ("day"): "1/2/2025" could be read day first or month first'],
    ['time,a\n3/4/2025 0:00,1\n3/4/2025 1:00,1', 'could be read day first', { from: '2025-03-04' }],
    ['time,a\n2025-02-28 00:00,1\n2025-02-29 00:00,1', 'row 3, column A ("time"): "2025-02-29 00:00" is no time'],
    ['time,a\n00:00,1\n01:00,#N/A', 'holds the error "#N/A"'],
    ['time;a\n00:00;1,250\n01:00;2', 'ambiguous'],
    ['time,a,a\n00:00,1,2', 'column C ("a") repeats a heading'],
    ['time,name,value\n00:00,a,1\n00:00,b,1\n01:00,a,1', '"a" and "b" do not have the same times'],
    [table('time,a', hoursOf('2025-03-03', [0, 1])), 'do not cover the dates asked for', { to: '2025-03-03' }],
    [table('time,a', hoursOf('2025-03-03', [0, 1])), 'do not fit periods of 1.5 hours', { resample: 1.5 }],
    ['when,a\n2025-13-45 00:00,5\n2025-01-01 01:00,6\n2025-01-01 02:00,6', 'row 2, column A: it holds no time'],
    ['time,a\n2025-01-01T01:00Z,6\n2025-01-01 02:00,6', 'row 3, column A ("time"): only some times have an offset'],
    ['a,b\n1,2', 'there is no column of times'],
    ['00:00,1\n01:00,2', 'there is no header'],
  ])('fault %# is refused', (text, message, options?) => expect(add(text, options)).rejects.toThrow(message));

  test('ends in a scenario or a clear error, however it is mangled', async () => {
    const samples = [
      'Year,Month,Day,Period,a\n2025,3,30,1,5\n2025,3,30,2,6',
      'time;name;value\n3/4/2025 23:00;a;1,5\n3/5/2025 0:00;a;2\n',
      'Date,Time,W\n2025-10-26,02:00,1\n2025-10-26,02:00,1\n2025-10-26,03:00,1',
    ];
    const piece = fc.constantFrom('', ...'0129,;:/-\n" ', '24:00', '999999', 'Z', 'PM', 'Total', '\n,,');
    const options = fc.constantFrom(
      {},
      { resample: 24 },
      { resample: 0.25 },
      { from: '2025-03-30' },
      { attach: [{ list: 'generators', as: 'values' }] },
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(90), fc.nat(6), piece), { maxLength: 3 }),
      options,
      async (sample, edits, chosen) => {
        const text = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), sample);
        const outcome = await add(text, chosen).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
        expect(outcome.message ?? JSON.stringify(outcome.scenario.periods)).not.toMatch(/undefined|NaN/);
      },
    );
    await fc.assert(property, { seed: 15, numRuns: 400 * RUNS_FACTOR });
  });
});

describe('columns are attached', () => {
  const TEXT = 'hour,North (GW),Dam,W\n1,0.1,40,50\n2,0.2,8,100';
  const at = (scenario, list, field, period) =>
    snapshotsOf(scenario, null)(period)[list].map((element) => element[field]);

  test('in MW, shared by size, and capacities stay', async () => {
    const attach = [
      { list: 'demands', by: 'zone', as: 'values' },
      { list: 'generators', as: 'values' },
    ];
    const { scenario, warnings } = await add(TEXT, { attach });
    expect(at(scenario, 'demands', 'quantity', 1)).toEqual([50, 150]);
    expect(at(scenario, 'generators', 'maxOutput', 1)).toEqual([6, 2, 100]);
    expect(scenario.generators.map(({ maxOutput }) => maxOutput)).toEqual([30, 10, 200]);
    expect(warnings).toEqual([
      expect.stringContaining('"Dam" falls below'),
      expect.stringContaining('out of service: "W"'),
    ]);
  });

  test('as factors or as prices', async () => {
    const attach = [
      { list: 'generators', field: 'costIntercept', as: 'values' },
      { list: 'demands', as: 'factors' },
    ];
    const { scenario } = await add('hour,W ($/MWh),d1 (%)\n1,40,50\n2,-10,100', { attach, inService: true });
    expect([at(scenario, 'generators', 'costIntercept', 1)[2], at(scenario, 'demands', 'quantity', 0)]).toEqual([
      -10,
      [5, 30],
    ]);
    expect(scenario.generators[2].inService).toBeUndefined();
  });

  test.each([
    [{ list: 'demands', as: 'values' }, 'is the id or name of any of the demands'],
    [{ list: 'demands', by: 'zone', as: 'factors' }, 'is in GW, and cannot be attached as factors'],
    [{ list: 'generators', field: 'costSlope', as: 'values' }, 'Choose one of maxOutput,'],
  ])('but not as %j', (attachment, message) => expect(add(TEXT, { attach: [attachment] })).rejects.toThrow(message));
});

describe('several tables', () => {
  const file = (text, more = {}) => ({ ...fileOf('t.csv', text), ...more });

  test('make outcomes', async () => {
    const files = [
      file('hour,load\n1,5\n2,6'),
      file('hour,W\n1,1\n2,2', { outcome: 'calm', probability: 0.25 }),
      file('hour,W\n1,3\n2,4', { outcome: 'gale' }),
    ];
    const { outcomes, profiles } = (await addProfiles(NETWORK, files)).scenario;
    expect(outcomes).toEqual([
      { id: 'calm', probability: 0.25 },
      { id: 'gale', probability: 0.75 },
    ]);
    expect(profiles).toEqual([
      { id: 'load', values: [5, 6] },
      { id: 'W', values: [1, 2], outcomes: { gale: [3, 4] } },
    ]);
    await expect(addProfiles(NETWORK, [files[0], file('hour,W\n2,1\n3,2')])).rejects.toThrow(
      'period 1 is "1" (1 h) in one and "2"',
    );
  });

  test("give values for a scenario's own periods only, and update them", async () => {
    const { scenario } = updateTable(NETWORK, { list: 'profiles', text: 'time,a\n01:00,5\n02:00,6' });
    const more = (await add('time,b\n00:00,0\n01:00,1\n02:00,2\n03:00,3', {}, scenario)).scenario;
    expect(updateTable(more, { list: 'profiles', text: 'Period,a\n02:00,7' }).scenario.profiles).toEqual([
      { id: 'a', values: [5, 7] },
      { id: 'b', values: [1, 2] },
    ]);
    await expect(add('time,b\n02:00,2\n03:00,3', {}, scenario)).rejects.toThrow('do not have the same periods');
  });
});
