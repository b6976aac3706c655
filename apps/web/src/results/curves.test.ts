import { expect, test } from 'vitest';
import { demandCurve, supplyCurve } from './curves.ts';

const bounds = { plenty: 1000, prices: [0, 100] };
const corners = (points) => points.map(({ x, y }) => [Math.round(x), Math.round(y)]);

test('offers add up horizontally', () => {
  // 10 MW must run. From 15 $/MWh the first unit adds 2 MW for each dollar, up to 50 MW at 35; the second adds 30 at 20.
  const generators = [
    { minOutput: 10, maxOutput: 50, costIntercept: 10, costSlope: 0.5 },
    { maxOutput: 30, costIntercept: 20 },
    { maxOutput: 500, costIntercept: 1, inService: false },
  ];
  expect(corners(supplyCurve({ generators }, ({ costIntercept }) => costIntercept, bounds))).toEqual([
    [10, 0],
    [10, 15],
    [20, 20],
    [50, 20],
    [80, 35],
    [80, 100],
  ]);
});

test('fixed demand stands at any price, or up to the cap if there is one', () => {
  const demands = [{ quantity: 40 }, { priceIntercept: 60, priceSlope: 2, maxQuantity: 10 }];
  expect(corners(demandCurve({ demands }, bounds))).toEqual([
    [40, 100],
    [40, 60],
    [50, 40],
    [50, 0],
  ]);
  expect(corners(demandCurve({ demands, priceCap: 80 }, bounds)).slice(0, 3)).toEqual([
    [0, 100],
    [0, 80],
    [40, 80],
  ]);
});
