import { describe, expect, test } from 'vitest';
import { parseNumber } from '../arguments.ts';
import { parseBid, parseValues } from './flags.ts';
import { studyRequest } from './study-request.ts';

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
