import { isInService, type Generator, type Scenario } from '@stackelgrid/model';

/** x is a quantity in MW, and y a price in $/MWh. */
interface CurvePoint {
  x: number;
  y: number;
}

/** `size` MW that come in as the price rises from `start`, by `slope` for each MW. */
interface Block {
  start: number;
  slope: number;
  size: number;
}

/** Adds blocks horizontally to `base` MW, and returns the corners of their sum. */
function stack(base: number, blocks: Block[]): CurvePoint[] {
  const events = blocks
    .filter(({ size }) => size > 0)
    .flatMap(({ start, slope, size }) =>
      slope * size < 1e-9
        ? [{ price: start, jump: size, rate: 0 }]
        : [
            { price: start, jump: 0, rate: 1 / slope },
            { price: start + slope * size, jump: 0, rate: -1 / slope },
          ],
    )
    .sort((a, b) => a.price - b.price);
  const points: CurvePoint[] = [];
  let [quantity, rate] = [base, 0];
  for (const event of events) {
    quantity += rate * (event.price - (points.at(-1)?.y ?? event.price));
    points.push({ x: quantity, y: event.price });
    if (event.jump > 0) points.push({ x: (quantity += event.jump), y: event.price });
    rate += event.rate;
  }
  return points;
}

/** Extends a curve straight down and up to the given prices, as nothing more comes or goes there. */
function spanning(points: CurvePoint[], base: number, [lowest, highest]: [number, number]): CurvePoint[] {
  const [first, last] = [points.at(0), points.at(-1)];
  return [
    { x: base, y: Math.min(lowest, first?.y ?? lowest) },
    ...points,
    { x: last?.x ?? base, y: Math.max(highest, last?.y ?? highest) },
  ];
}

export interface CurveBounds {
  /** Stands in for a quantity without limit. */
  plenty: number;
  prices: [number, number];
}

/** All offers added up, as if the network had no limits. */
export function supplyCurve(scenario: Scenario, interceptOf: (generator: Generator) => number, bounds: CurveBounds) {
  const running = scenario.generators.filter(isInService);
  const base = running.reduce((sum, { minOutput = 0 }) => sum + minOutput, 0);
  const blocks = running.map((generator) => {
    const { minOutput = 0, maxOutput, costSlope: slope = 0 } = generator;
    const size = maxOutput === null ? bounds.plenty : maxOutput - minOutput;
    return { start: interceptOf(generator) + slope * minOutput, slope, size };
  });
  return spanning(stack(base, blocks), base, bounds.prices);
}

/** All demands added up. They come in as the price falls, so they are stacked on its negative. */
export function demandCurve({ demands, priceCap }: Scenario, { plenty, prices: [lowest, highest] }: CurveBounds) {
  let base = 0;
  const blocks: Block[] = [];
  for (const { quantity, priceIntercept = 0, priceSlope = 0, maxQuantity = plenty } of demands) {
    if (quantity === undefined) blocks.push({ start: -priceIntercept, slope: priceSlope, size: maxQuantity });
    else if (priceCap !== undefined && quantity > 0) blocks.push({ start: -priceCap, slope: 0, size: quantity });
    else base += quantity;
  }
  return spanning(stack(base, blocks), base, [-highest, -lowest]).map(({ x, y }) => ({ x, y: -y }));
}
