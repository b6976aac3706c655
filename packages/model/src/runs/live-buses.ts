import type { ClearedMarket } from '../results/index.ts';
import type { Scenario } from '../scenario.ts';

/** Fewer MW than this are shown as 0.00. */
const NEGLIGIBLE = 0.005;

/** The buses that power passes through. Nobody pays the price at the others, and it is often not unique. */
export function liveBuses({ lines, generators, demands }: Scenario, clearing: ClearedMarket): Set<string> {
  const isIdle = (megawatts: number) => Math.abs(megawatts) < NEGLIGIBLE;
  return new Set([
    ...lines.flatMap(({ from, to }, index) => (isIdle(clearing.lines[index].flow) ? [] : [from, to])),
    ...generators.flatMap(({ bus }, index) => (isIdle(clearing.generators[index].output) ? [] : bus)),
    ...demands.flatMap(({ bus }, index) => (isIdle(clearing.demands[index].quantity) ? [] : bus)),
  ]);
}

/** The range of the prices at the buses that power passes through; `null` if there is no such bus. */
export function priceRange(scenario: Scenario, clearing: ClearedMarket) {
  const live = liveBuses(scenario, clearing);
  const prices = clearing.buses.flatMap(({ id, price }) => (live.has(id) ? price : [])).sort((a, b) => a - b);
  return { lowestPrice: prices.at(0) ?? null, highestPrice: prices.at(-1) ?? null };
}
