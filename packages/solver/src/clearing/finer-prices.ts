import { BALANCE } from '@stackelgrid/market';
import { typicalSize } from '@stackelgrid/market/algebra';
import { nearestPowerOfTwo } from '../interior/reduction.ts';
import type { Cleared } from './cleared.ts';

/** Tolerances are absolute, so prices this far below the market's scale would be lost in them. */
const FAR_BELOW = 2 ** -10;

/**
 * Where dear units that never run have set the scale of prices, the factor for it that suits the prices which came
 * out, judged by a `quantile` of their sizes. `undefined` if the scale is fine.
 */
export function finerPriceScale(
  { program: { rowLabels }, solution, scales }: Cleared,
  quantile = 0.1,
): number | undefined {
  const shares: number[] = [];
  const stride = Math.ceil(solution.duals.length / 1e5);
  for (let row = 0; row < solution.duals.length; row += stride) {
    const share = Math.abs(solution.duals[row]) / scales.cost;
    if (share > 1e-9 && rowLabels.kindOf(row) === BALANCE) shares.push(share);
  }
  const usual = typicalSize(shares, 1, quantile);
  return usual < FAR_BELOW ? nearestPowerOfTwo(32 * usual) : undefined;
}
