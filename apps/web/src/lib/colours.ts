import type { Firm } from '@stackelgrid/model';
import { interpolateViridis } from 'd3-scale-chromatic';

/** Okabe and Ito's palette, which stays distinct in every common kind of colour blindness. */
export const SERIES = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#b8a900'] as const;
export const FURTHER_FIRMS = '#8c6d4f';
export const NO_FIRM = '#8b949e';

export const GAIN = SERIES[0];
export const LOSS = SERIES[5];

export const MARK_COLOURS = { added: SERIES[4], changed: SERIES[1], removed: SERIES[3], problem: SERIES[5] };
export const MARK_SIGNS = { added: '+', changed: 'Δ', removed: '−', problem: '!' };
export type Mark = keyof typeof MARK_COLOURS;

export function firmColours(firms: readonly Firm[]): (firm: string | undefined) => string {
  const colours = new Map<string | undefined, string>(
    firms.map(({ id }, index) => [id, SERIES[index] ?? FURTHER_FIRMS]),
  );
  return (firm) => colours.get(firm) ?? NO_FIRM;
}

export interface PriceScale {
  low: number;
  high: number;
  /** Some price lies beyond this end, and has its colour. */
  cutLow: boolean;
  cutHigh: boolean;
  /** All prices are one, as far as they are shown. */
  isLevel: boolean;
  colourOf(price: number): string;
}

/** Prices that differ by rounding alone get one shade. */
const SHADES = 40;
/** The ends of viridis vanish against a dark page and a light one. */
const [FIRST_SHADE, LAST_SHADE] = [0.1, 0.94];
/** In a large network a few extreme prices would leave all others one colour. */
const SHARE_CUT_AT_EACH_END = 0.01;

export function priceScale(prices: readonly number[]): PriceScale {
  const sorted = Float64Array.from(prices).sort();
  const [lowest, highest] = [sorted[0] ?? 0, sorted.at(-1) ?? 0];
  const cut = Math.floor(sorted.length * SHARE_CUT_AT_EACH_END);
  let [low, high] = [sorted[cut] ?? 0, sorted.at(-1 - cut) ?? 0];
  if (high - low < 0.005) [low, high] = [lowest, highest];
  const share = (price: number) => (high - low < 0.005 ? 0.5 : Math.min(1, Math.max(0, (price - low) / (high - low))));
  return {
    low,
    high,
    isLevel: highest - lowest < 0.005,
    cutLow: lowest < low - 0.005,
    cutHigh: highest > high + 0.005,
    colourOf: (price) =>
      interpolateViridis(FIRST_SHADE + ((LAST_SHADE - FIRST_SHADE) * Math.round(share(price) * SHADES)) / SHADES),
  };
}
