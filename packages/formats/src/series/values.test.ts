import { describe, expect, test } from 'vitest';
import { fileOf, workbookOf } from '../testing/files.ts';
import { readValueColumn } from './values.ts';

const read = (content, options?) => readValueColumn(fileOf('day.csv', content), options);

describe('a column of values', () => {
  test.each([
    ['one to a line', '0.5\n1\n\n1.25\n'],
    ['under a heading, with old line ends', 'factor\r0.5\r1\r1.25'],
    ['beside hours', 'hour,load\r\n1,0.5\r\n2,1\r\n3,1.25\r\n,\r\n'],
    ['beside dates, with no heading', '2026-01-01 00:00\t0.5\n2026-01-01 01:00\t1\n2026-01-01 02:00\t1.25'],
    ['before hours and notes', 'load,hour,note,\n0.5,1,ok,\n1,2,,\n1.25,3,peak,'],
    ['beside a count, with no heading', '0,0.5\n1,1\n2,1.25'],
    ['with decimal commas', 'hour;load\n1;0,5\n2;1\n3;1,25'],
    ['with decimal commas alone', 'Last\n0,5\n1\n1,25'],
    ['in quotes', '"day, hour","load"\n"Mon, 1","0,5"\n"Mon, 2","1"\n"Mon, 3","1,25"'],
    ['under a title and a sep line', 'sep=;\nWinter, 2025\n\nhour;load\n1;0,5\n2;1\n3;1,25'],
    ['under notes and units', '# Exported today\nYear,2025\nSite,North\nhour,load\n-,p.u.\n1,0.5\n2,1\n3,1.25'],
    ['in per cent', 'hour,load (%)\n1,50\n2,100 %\n3,125'],
    ['in a workbook', workbookOf({ Day: [['Winter'], ['hour', 'load'], [1, 0.5], [2, 1], [3, 1.25]] })],
  ])('%s', async (_, content) => expect(await read(content)).toEqual({ values: [0.5, 1, 1.25], warnings: [] }));

  test.each(['hour,south,Load (GW)\n1,7,0.9\n2,8,1.1', 'hour,south,load\nh,MW,kW\n1,7,900000\n2,8,1100000'])(
    'is chosen by name and brought to its unit: %j',
    async (text) => {
      expect((await read(text, { column: 'load', unit: 'MW' })).values).toEqual([900, 1100]);
    },
  );

  test('leaves out a total, and says so', async () => {
    expect(await read('hour,load\n1,900\n2,1100\nTotal,2000')).toEqual({
      values: [900, 1100],
      warnings: [expect.stringContaining('row 4 ("Total") was left out')],
    });
  });

  test.each([
    ['load\n', 'there are no values'],
    ['0,5\n0,6', 'row 1: its comma'],
    ['Winter\n1,900\n2,1100', 'row 2: its comma'],
    ['hour,load\n1,0,5', 'row 2 has more cells'],
    ['hour,load\n1,0.5\n2,', 'row 3, column B ("load"): is empty'],
    ['hour,load\n1,900\n2,1100\n,2000', 'row 4, column A ("hour"): the row is not counted'],
    ['hour,load\n1,900\nInsgesamt,900\n2,1100', 'row 3, column A ("hour"): the row is not counted'],
    ['hour,Load (GW)\n1,0.9', 'column B ("Load (GW)") is not in shares'],
    ['1\n\nmany', 'row 3, column A: "many" is not a number'],
    ['hour,north,south\n1,0.5,0.6', 'Give --column one of "hour", "north", "south"'],
    ['hour\n1\n2', 'which column'],
    ['NaN\n1', 'row 1'],
    ['hour;load\n1;1.250', 'ambiguous'],
    ['1\n'.repeat(200_000), 'past the limit of 100000 rows'],
  ])('fault %# is refused', (text, message) => expect(read(text)).rejects.toThrow(message));
});
