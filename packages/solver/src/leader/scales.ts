import { typicalSize } from '@stackelgrid/market/algebra';
import type { ClearedMarket } from '@stackelgrid/model';
import { nearestPowerOfTwo } from '../interior/reduction.ts';
import type { Market } from '../network/market.ts';
import type { Scales } from '../network/rescale.ts';

/** Tolerances are absolute, so a firm whose prices lie this far below the market's scale would be lost in them. */
const FAR_BELOW = 2 ** -8;
const STEP = 32;

/**
 * Units to search in, each to be tried if the one before fails numerically: those of the market's data, those of what
 * the firm really sells, and then steps to either side.
 */
export function scalesToTry(market: Market, firm: string, { buses, generators }: ClearedMarket): Scales[] {
  const { scenario, megawatts, dollars } = market;
  const ownBuses = new Set(scenario.generators.filter((unit) => unit.firm === firm).map(({ bus }) => bus));
  const prices = buses.filter(({ id }) => ownBuses.has(id)).map(({ price }) => price);
  const outputs = generators.map(({ output }) => output);
  // A price or an output that is only rounding sets no scale.
  const seen = (values: number[], scale: number) =>
    nearestPowerOfTwo(
      typicalSize(
        values.filter((value) => Math.abs(value) > 1e-9 * scale),
        scale,
        0.9,
      ),
    );
  const sold = { megawatts: seen(outputs, megawatts), dollars: seen(prices, dollars) };
  const usual = { megawatts, dollars };
  return [
    ...(sold.dollars < FAR_BELOW * dollars ? [{ megawatts, dollars: STEP * sold.dollars }] : []),
    usual,
    sold,
    ...[STEP, 1 / STEP].flatMap((factor) => [
      { megawatts: factor * sold.megawatts, dollars: sold.dollars },
      { megawatts: sold.megawatts, dollars: factor * sold.dollars },
    ]),
  ];
}
