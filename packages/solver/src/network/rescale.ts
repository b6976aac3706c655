import { Grid } from '@stackelgrid/market';
import type { Market } from './market.ts';

export type Scales = Pick<Market, 'megawatts' | 'dollars'>;

/** The same market in other units. */
export function inScales(market: Market, { megawatts, dollars }: Scales): Market {
  const [power, price] = [market.megawatts / megawatts, market.dollars / dollars];
  if (power === 1 && price === 1) return market;
  const units = market.units.map((unit) => ({
    ...unit,
    lowest: power * unit.lowest,
    highest: power * unit.highest,
    offer: price * unit.offer,
    slope: (price / power) * unit.slope,
  }));
  const load = market.load.map((level) => power * level);
  return { ...market, grid: new Grid(market.scenario, megawatts), units, load, megawatts, dollars };
}
