import { expect, test } from 'vitest';
import { readValues } from './run-form.ts';

test.each([
  ['10, 20,30', [10, 20, 30]],
  ['0.8 to 1.1 by 0.1', [0.8, 0.9, 1, 1.1]],
  ['30 to 10 by 15', [30, 15]],
  ['0,8\r\n1,25\r\n', [0.8, 1.25]],
  ['1,\n2,\n3', [1, 2, 3]],
])('the values %j are read', (text, values) => expect(readValues(text)).toEqual(values));

test.each([
  ['1,234\n2', 'not a number'],
  ['ten', 'not a number'],
  ['0 to 1 by 0', 'larger step'],
])('the values %j are refused', (text, words) => expect(() => readValues(text)).toThrow(words));
