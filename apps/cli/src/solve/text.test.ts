import { expect, test } from 'vitest';
import { figure, longTable, signed, table } from './text.ts';

const columns = [
  ['Id', ({ id }) => id],
  ['MW', ({ value }) => figure(value)],
];

test('rounding noise has no sign', () => {
  expect([figure(-1e-9), signed(1e-9), signed(2), figure(-1234.5), figure(null)]).toEqual([
    '0.00',
    '0.00',
    '+2.00',
    '-1,234.50',
    '–',
  ]);
});

test('columns line up under wide characters, and an id cannot steer the terminal', () => {
  const rows = [
    { id: '東京', value: 1 },
    { id: 'a\x1b[2J\n', value: 20 },
  ];
  expect(table(rows, columns).split('\n')).toEqual([
    'Id                   MW',
    '----------------  -----',
    '東京               1.00',
    'a\\u001b[2J\\u000a  20.00',
  ]);
});

test('a long table says what it leaves out', () => {
  const rows = Array.from({ length: 60 }, (_, value) => ({ id: `G${value}`, value }));
  const lines = (all) => longTable(rows, columns, { all, rank: ({ value }) => value, kept: 'largest' }).split('\n');
  expect(lines(false).slice(2, 4)).toEqual(['G59  59.00', 'G58  58.00']);
  expect(lines(false).at(-1)).toBe('The 20 largest, of 60. Add --all for the rest.');
  expect(lines(true)).toHaveLength(62);
});
