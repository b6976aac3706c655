import { expect, test } from 'vitest';
import { destination } from './session.ts';

const ORIGIN = 'https://grid.example.org';

test('a login leads on to a page of this site, and to no other', () => {
  expect(destination('/scenarios/1?select=buses:2', ORIGIN)).toBe(`${ORIGIN}/scenarios/1?select=buses:2`);
  for (const next of [
    null,
    '//example.com',
    '/\\example.com',
    'https://example.com',
    'javascript:alert(1)',
    'http://',
  ]) {
    expect(destination(next, ORIGIN)).toBe(`${ORIGIN}/`);
  }
});
