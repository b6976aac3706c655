import { InputError } from '@stackelgrid/model';
import * as fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { LIMITS, writeScenario, writeTemplate } from './index.ts';
import { ENCODINGS, exampleText, read, RUNS_FACTOR, zipOf } from './testing/files.ts';

const json = exampleText('duopoly.json').replace('Duopoly', 'Société €');
const matpower = `${exampleText('matpower/dc_line.m')}mpc.bus_name = {'Zürich €'; 'b'; 'c'; 'd'; 'e'};\n`;

describe.each([
  ['case.json', json],
  ['case.m', matpower],
])('%s', async (fileName, text) => {
  const { scenario } = await read(fileName, text);

  test.each(Object.entries(ENCODINGS))('in %s', async (encoding, encode) => {
    const reading = await read(fileName, encode(text));
    expect(reading.scenario).toEqual(scenario);
    expect(reading.warnings).toEqual(encoding === 'Windows-1252' ? [expect.stringContaining(encoding)] : []);
  });

  test('under another name, and alone in a zip', async () => {
    expect((await read('download.txt', text)).scenario).toEqual(scenario);
    expect((await read('case.zip', zipOf({ [`folder/${fileName}`]: text }))).scenario).toEqual(scenario);
  });
});

test('a JSON file may name its schema', async () => {
  expect((await read('a.json', json.replace('{', '{"$schema": "scenario.schema.json",'))).scenario.name).toContain(
    'Société',
  );
});

test.each([
  ['a.json', json.replace('{"id": "B"}', '{"id": "B"},'), 'Line 8, column 3: this is not valid JSON, at "]"'],
  ['a.json', json.replace('{"id": "B"}', '{"id": "B", "id": "C"}'), 'Line 7, column 17: the field "id" is given twice'],
  ['a.json', json.slice(0, -3), 'Is the file cut short?'],
  ['a.json', json.replace('"costSlope": 1', '"costSlope": 1e999'), 'generator "GA", field "costSlope"'],
  ['a.json', '[]', 'A scenario is one object'],
  ['a.json', ' \n', 'The file is empty'],
  ['a.csv', 'id,bus\n', 'One CSV file holds one table'],
  ['a.dat', '0, 100.0, 33', 'no format that Stackelgrid reads'],
  ['a.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old .xls workbook'],
  ['a.mat', 'MATLAB 5.0 MAT-file', 'savecase'],
  ['a.ods', zipOf({ 'content.xml': '' }), 'Save it as .xlsx'],
  ['a.m', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), 'not text'],
  ['a.zip', zipOf({ 'a.json': json }).subarray(0, 99), 'damaged or cut short'],
  ['a.zip', zipOf({ 'a.xlsx': zipOf({ 'a.json': json }) }), 'a zip within a zip'],
])('a bad %s gets a clear error (%#)', async (fileName, content, message) => {
  await expect(read(fileName, content)).rejects.toThrow(message);
});

describe('limits', () => {
  /** A zip whose directory says something else of its one file, at `offset` in its record. */
  function patchedZip(offset, value) {
    const zip = Buffer.from(zipOf({ 'a.json': json }));
    zip.writeUInt32LE(value, zip.indexOf('PK\x01\x02') + offset);
    return zip;
  }
  const [CHECKSUM, UNPACKED_SIZE] = [16, 24];
  const manyFiles = Object.fromEntries(Array.from({ length: LIMITS.zipEntries + 1 }, (_, index) => [index, '']));

  test.each([
    ['the limit is 128 MB', 'a.m', () => new Uint8Array(LIMITS.fileBytes + 1)],
    ['nest more than 32 deep', 'a.json', () => '['.repeat(100_000)],
    ['nest more than 32 deep', 'a.m', () => `mpc.baseMVA = ${'('.repeat(100_000)}`],
    ['nest more than 32 deep', 'a.xlsx', () => zipOf({ '_rels/.rels': '<a>'.repeat(100_000) })],
    ['more than 200,000 buses', 'a.json', () => `{"buses": [${'0,'.repeat(LIMITS.buses)}0]}`],
    [
      'more than 200,000 buses',
      'a.m',
      () => `mpc.gen = []; mpc.branch = []; mpc.bus = [${'1;'.repeat(LIMITS.buses + 1)}];`,
    ],
    ['has at least 1000 problems', 'a.json', () => json.replace('{"id": "A"}', `${'{},'.repeat(100_000)}{}`)],
    ['unpacks to more than 400 MB', 'a.zip', () => patchedZip(UNPACKED_SIZE, LIMITS.unpackedBytes + 1)],
    ['damaged', 'a.zip', () => patchedZip(UNPACKED_SIZE, 10)],
    ['wrong checksum', 'a.zip', () => patchedZip(CHECKSUM, 1)],
    ['the limit is 1000', 'a.zip', () => zipOf(manyFiles)],
  ])('%s (%s)', async (message, fileName, content) => {
    await expect(read(fileName, content())).rejects.toThrow(message);
  });
});

describe('a mangled file ends in a scenario or a clear error', async () => {
  const PIECES = [
    ...'[]{}()<>\'",;:.%=-+^/\\\n\t 0e',
    '...',
    '%{\n',
    'Inf',
    '-Inf',
    'NaN',
    '1e999',
    '-1',
    'mpc.',
    'null',
    '\0',
    '😀',
    '</c>',
    '&#0;',
  ];
  const edits = fc.array(
    fc.record({ at: fc.nat(), cut: fc.constantFrom(0, 0, 1, 1, 2, 7, 60), piece: fc.constantFrom('', ...PIECES) }),
    { minLength: 1, maxLength: 4 },
  );
  const mangle = (text, changes) =>
    changes.reduce(
      (sofar, { at, cut, piece }) =>
        sofar.slice(0, at % (sofar.length + 1)) + piece + sofar.slice((at % (sofar.length + 1)) + cut),
      text,
    );
  const inArchive = (bytes) => {
    const parts = unzipSync(bytes);
    const names = Object.keys(parts);
    return (changes) => {
      const name = names[changes[0].at % names.length];
      return zipOf({ ...parts, [name]: mangle(strFromU8(parts[name]), changes) });
    };
  };
  const workbook = (await writeTemplate('xlsx')).bytes;
  const piecewise = exampleText('matpower/piecewise_costs.m');

  test.each([
    ['a.json', 300, (changes) => mangle(json, changes)],
    ['a.m', 800, (changes) => mangle(changes[0].at % 2 ? matpower : piecewise, changes)],
    ['a.zip', 150, inArchive((await writeTemplate('zip')).bytes)],
    ['a.xlsx', 100, inArchive(workbook)],
    [
      'b.xlsx',
      100,
      (changes) =>
        Buffer.from(
          mangle(
            Buffer.from(workbook).toString('latin1'),
            changes.map((change) => ({ ...change, cut: change.piece.length })),
          ),
          'latin1',
        ),
    ],
  ])('%s', async (fileName, numRuns, make) => {
    const property = fc.asyncProperty(edits, async (changes) => {
      const outcome = await read(fileName, make(changes)).catch((error) => error);
      if (outcome.scenario) expect((await writeScenario(outcome.scenario, 'json')).bytes.length).toBeGreaterThan(0);
      else expect(outcome).toBeInstanceOf(InputError);
    });
    await fc.assert(property, { seed: 5, numRuns: numRuns * RUNS_FACTOR });
  });
});
