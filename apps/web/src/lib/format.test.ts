import { expect, test } from 'vitest';
import { inputText } from './format.ts';

test.each([
  [0.018656716, '0.0186567'],
  [-286.91749, '−286.917'],
  [12_345_678.9, '12,345,679'],
  [1.23456789e-9, '1.23457e-9'],
  [0, '0'],
  [false, 'no'],
])('a table shows %s as %s', (value, text) => expect(inputText(value, 6)).toBe(text));
