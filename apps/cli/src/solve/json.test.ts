import { expect, test } from 'vitest';
import { jsonChunks } from './json.ts';

const text = (value) => [...jsonChunks(value)].join('');

test('a result without series is written as JSON.stringify indents it', () => {
  const result = {
    status: 'a "line"\nbreak',
    gone: undefined,
    bound: null,
    empty: [],
    warnings: ['x', 'y'],
    clearing: { buses: [{ id: '__proto__', price: -1e-7 }, null], none: {}, gone: undefined },
  };
  expect(text(result)).toBe(`${JSON.stringify(result, null, 2)}\n`);
});

test('a long result comes in several chunks, with each series on one line', () => {
  const price = Array.from({ length: 8736 }, (_, hour) => hour / 7);
  const result = { timelines: [{ buses: Array.from({ length: 20 }, (_, id) => ({ id: `B${id}`, price })) }] };
  const chunks = [...jsonChunks(result)];
  expect(chunks.length).toBeGreaterThan(1);
  expect(JSON.parse(chunks.join(''))).toEqual(result);
  expect(chunks.join('').split('\n').length).toBeLessThan(100);
});
