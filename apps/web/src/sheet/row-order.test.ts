import { expect, test } from 'vitest';
import { arrange, keepPlaces } from './row-order.ts';

const rows = [
  { id: 'a', size: 3, fuel: 'gas' },
  { id: 'b', size: 1, fuel: 'gas' },
  { id: 'c', size: 2, fuel: 'gas' },
  { id: 'd', size: 0, fuel: 'coal' },
];
const arranged = arrange(rows, { filter: 'gas', sort: { field: 'size', descending: false } });
const after = (edited) => keepPlaces(arranged, edited, ({ id }) => id === 'mine').shown.map(({ id }) => id);

test('an edit moves no row of a sorted and filtered table', () => {
  expect(after(rows)).toEqual(['b', 'c', 'a']);
  expect(after(rows.with(1, { id: 'b', size: 9, fuel: 'coal' }))).toEqual(['b', 'c', 'a']);
  expect(after(rows.with(1, { ...rows[1], id: 'renamed' }))).toEqual(['renamed', 'c', 'a']);
  expect(after(rows.slice(1))).toEqual(['b', 'c']);
});

test('one’s own new row is seen whatever the filter', () => {
  expect(after([...rows, { id: 'theirs' }, { id: 'mine' }, { id: 'fits', fuel: 'gas' }])).toEqual([
    'b',
    'c',
    'a',
    'mine',
    'fits',
  ]);
});
