import { describe, expect, test } from 'vitest';
import { parseNumber } from '../arguments.ts';
import { parseBid, parseValues } from './flags.ts';
import { studyRequest } from './study-request.ts';
import { parseValueRows } from './values-file.ts';

describe('flags', () => {
  test.each([
    ['10, 20,-5', [10, 20, -5]],
    ['0.8:1.2:0.1', [0.8, 0.9, 1, 1.1, 1.2]],
    ['0.3:-0.1:-0.1,7', [0.3, 0.2, 0.1, 0, -0.1, 7]],
    ['1,200,300', [1, 200, 300]],
    ['0:10:4', [0, 4, 8]],
  ])('the values %s', (text, values) => expect(parseValues(text)).toEqual(values));

  test.each(['', '1,000,1,500', '1,200, 1,500', '1,,2', '1:2', '1:2:0', '2:1:1', '0:1000:1', '0:1:1e-300', '1:2:3:4'])(
    '%j is no list of values',
    (text) => expect(() => parseValues(text)).toThrow('Give'),
  );

  test.each(['', ' ', '0x10', '1e999', 'Infinity', '5s'])('%j is no number', (text) =>
    expect(() => parseNumber(text)).toThrow('Give a number'),
  );

  test('a bid is for one generator, whose id may hold an equals sign', () => {
    expect(parseBid('a=b=-3')).toEqual([{ generatorId: 'a=b', bid: -3 }]);
    expect(() => parseBid('G=2', parseBid('G=1'))).toThrow('one bid');
  });
});

describe('a file of values', () => {
  test('gives the column that is named', () => {
    expect(parseValueRows('north,South\n1,2\n3,4', 'day.csv', 'south')).toEqual([2, 4]);
  });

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
  ])('%s', (_, text) => expect(parseValueRows(text, 'day.csv')).toEqual([0.5, 1, 1.25]));

  test.each([
    ['', 'day.csv holds no values'],
    ['load\n', 'day.csv holds no values'],
    ['0,5\n0,6', 'row 1: its comma'],
    ['hour,load\n1,0,5', 'row 2: it has more cells'],
    ['hour,load\n1,0.5\n2,', 'row 3: it holds no value'],
    ['1\n\nmany', 'row 3: "many" is not a number'],
    ['hour,north,south\n1,0.5,0.6', 'Give --column one of "hour", "north", "south"'],
    ['hour\n1\n2', 'which column'],
    ['NaN\n1', 'row 1'],
    ['hour;load\n1;1.250', 'ambiguous'],
  ])('%j is refused', (text, message) => expect(() => parseValueRows(text, 'day.csv')).toThrow(message));
});

describe('a study', () => {
  test.each([
    [{}, 'clearing'],
    [{ firm: 'A' }, 'leader'],
    [{ firms: ['A'] }, 'nash'],
    [{ run: 'nash' }, 'nash'],
  ])('with %j makes %s runs', async (flags, kind) => {
    expect((await studyRequest({ vary: 'demand-scale', values: [1], ...flags })).run.kind).toBe(kind);
  });

  test('turns a profile in MW into factors', async () => {
    expect((await studyRequest({ vary: 'load-profile', values: [500, 1500], baseLoad: 1000 })).values).toEqual([
      0.5, 1.5,
    ]);
  });

  test.each([
    [{ vary: 'load-profile', values: [500] }, 'add --base-load'],
    [{ vary: 'demand-scale', values: [1], baseLoad: 5 }, 'belongs to --vary load-profile'],
    [{ vary: 'demand-scale' }, 'needs --values'],
    [{ vary: 'line-limit', values: [1] }, 'needs --element'],
    [{ vary: 'bid-limit', values: [1] }, 'Add --firm'],
    [{ vary: 'demand-scale', values: [1], method: 'sqp' }, '--method does not apply to a clearing'],
  ])('with %j is refused', (flags, message) => expect(studyRequest(flags)).rejects.toThrow(message));
});
