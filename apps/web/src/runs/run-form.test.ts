import { readFileSync } from 'node:fs';
import { parseScenario } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { blankForm, requestFrom } from './run-form.ts';
import { readValues } from './study-values.ts';

const example = (name) => parseScenario(JSON.parse(readFileSync(`examples/${name}.json`, 'utf8')));

describe('the box of values', () => {
  test.each([
    ['10, 20, 30', [10, 20, 30]],
    ['10,20,30', [10, 20, 30]],
    ['0.8 to 1.1 by 0.1', [0.8, 0.9, 1, 1.1]],
    ['0,5 to 1,5 by 0,5', [0.5, 1, 1.5]],
    ['30 MW to 10 MW by 15', [30, 15]],
    ['0,8\r\n1,25\r\n', [0.8, 1.25]],
    ['1,\n2,\n3', [1, 2, 3]],
  ])('reads %j', (text, values) => expect(readValues({ text }, 'lineLimit')).toEqual(values));

  test.each([
    ['1,234\n2', 'ambiguous'],
    ['1,000, 1,500', 'ambiguous'],
    ['1,000 to 3,000 by 500', 'ambiguous'],
    ['10, 20,30', 'one number or several'],
    ['ten', 'not a number'],
    ['0 to 1 by 0', 'larger step'],
  ])('refuses %j', (text, words) => expect(() => readValues({ text }, 'lineLimit')).toThrow(words));

  test('reads an ambiguous list as its author says', () => {
    expect(readValues({ text: '1,000, 1,500', mark: '.' }, 'lineLimit')).toEqual([1000, 1500]);
    expect(readValues({ text: '1,000, 1,500', mark: ',' }, 'loadProfile')).toEqual([1, 1.5]);
  });

  test.each(['', 'Hour\tFactor\r\n'])('takes the factors of a day pasted beside its hours, under %j', (heading) => {
    const factors = Array.from({ length: 24 }, (_, hour) => (50 + hour) / 100);
    const text = heading + factors.map((factor, hour) => `${hour + 1}\t${factor}\r\n`).join('');
    expect(readValues({ text }, 'loadProfile')).toEqual(factors);
  });

  test('refuses a load profile in MW', () => {
    expect(() => readValues({ text: '1\t850\n2\t900' }, 'loadProfile')).toThrow('Hour 1 would multiply');
  });
});

describe('the run form', () => {
  const paper = example('paper30');
  const request = (changes) => requestFrom(paper, { ...blankForm(paper), ...changes });
  const limited = (search) => ({ timeLimits: { search, clearing: '' } });

  test('reads a time limit as other boxes read numbers', () => {
    expect(request(limited('1 800 s')).timeLimit).toBe(1800);
    expect(request(limited('0,5')).timeLimit).toBe(0.5);
    expect(() => request(limited('3,000'))).toThrow(/^Time limit: "3,000" is ambiguous/);
    expect(() => request({ method: 'sqp', starts: 'n/a' })).toThrow(/^Starting points: /);
  });

  test('gives a clearing no time limit unless one is typed for it', () => {
    expect(request({ kind: 'clearing', ...limited('soon') })).toEqual({ kind: 'clearing' });
    expect(request({ kind: 'clearing', timeLimits: { search: '60', clearing: '5' } }).timeLimit).toBe(5);
  });

  test('does not take factors of demand for a line limit in MW', () => {
    expect(request({ kind: 'study' }).values).toEqual([0.8, 0.9, 1, 1.1, 1.2]);
    expect(() => request({ kind: 'study', parameter: 'lineLimit', elementId: '1-2' })).toThrow('at least one value');
  });

  test.each([
    [{ kind: 'study', parameter: 'lineLimit', values: { lineLimit: { text: '5' } } }, 'line limit'],
    [limited('-1'), 'time limit'],
    [{ kind: 'study', ...limited('-1') }, 'time limit'],
  ])('refuses %j in the words of the form', (changes, words) => {
    expect(() => request(changes)).toThrow(words);
    expect(() => request(changes)).not.toThrow(/[a-z][A-Z]/);
  });

  test('asks for a strategy only if it is not the default, and then for the global search', () => {
    expect(request({}).strategy).toBeUndefined();
    expect(request({ method: 'sqp', strategy: 'capacity' })).toMatchObject({ method: 'global', strategy: 'capacity' });
  });

  test('opens on a clearing where the market is more than one hour', () => {
    expect([blankForm(paper).kind, blankForm(example('day-with-storage')).kind]).toEqual(['leader', 'clearing']);
  });
});
