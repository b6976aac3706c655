import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { asOneFile } from './dropped-files.ts';

const dropped = (path) => Object.assign(new File([path], path.split('/').at(-1)), { path });

test('one file stays as it is, and a folder becomes a zip of its name', async () => {
  const single = dropped('./case.m');
  expect(await asOneFile([single])).toBe(single);
  const zip = await asOneFile(['/town/buses.csv', '/town/meta.json'].map(dropped));
  const entries = unzipSync(new Uint8Array(await zip.arrayBuffer()));
  expect([zip.name, ...Object.keys(entries)]).toEqual(['town.zip', 'town/buses.csv', 'town/meta.json']);
  expect(strFromU8(entries['town/buses.csv'])).toBe('/town/buses.csv');
});

test.each([
  [['./a.m', './b.m'], 'one scenario at a time'],
  [['./buses.csv', './buses.csv'], 'Two files are named'],
])('%j is refused', (paths, message) => expect(asOneFile(paths.map(dropped))).rejects.toThrow(message));
