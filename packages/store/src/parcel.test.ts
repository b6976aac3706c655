import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { unwrap, wrap } from './parcel.ts';

test('a parcel gives back what went in, and holds its long lists as bytes', async () => {
  const series = Array.from({ length: 4001 }, (_, at) => (at === 7 ? NaN : at / 3));
  const value = [
    'name',
    { buses: series.map((x) => ({ x, name: undefined })), short: [1, 2], none: null, bytes: new Uint8Array([1]) },
    [{ outcomes: Object.fromEntries([['__proto__', series]]) }],
  ];
  const parcel = structuredClone(await wrap(value));
  expect([parcel[1].buses.size, Object.values(parcel[2][0].outcomes)[0].size]).toEqual([3, 3]);
  expect(isDeepStrictEqual(await unwrap(parcel), value)).toBe(true);
});
