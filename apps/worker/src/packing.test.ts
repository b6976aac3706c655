import { expect, test } from 'vitest';
import { pack, unpack } from './packing.ts';

test('timelines cross a thread boundary in one buffer, in a result or in the clearings that it holds', () => {
  const timelines = [{ outcome: null, buses: [{ id: 'a', price: [0.1 + 0.2, -1e-300] }], storage: [] }];
  const clearing = { cost: 1, warnings: [], timelines };
  for (const [result, figures] of [
    [clearing, 2],
    [{ bound: null, bids: [{ bid: 3 }], clearing, competitive: { ...clearing }, atCost: clearing }, 4],
    [{ reason: 'None.' }, 0],
  ]) {
    const before = structuredClone(result);
    const { packed, buffer } = pack(result);
    expect(buffer.byteLength).toBe(8 * figures);
    expect([unpack(structuredClone(packed, { transfer: [buffer] })), result]).toStrictEqual([before, before]);
  }
});
