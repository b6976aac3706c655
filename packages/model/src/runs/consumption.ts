import type { ClearedMarket } from '../results/index.ts';

/** Less than this is rounding, and no mean price can be taken over it. */
const LEAST_DEMAND = 1e-7;

/** What consumers get and pay in a clearing. `meanPrice` is `null` where nobody is served. */
export function consumption(clearing: ClearedMarket) {
  const demand = clearing.demands.reduce((total, { quantity }) => total + quantity, 0);
  const shed = clearing.demands.reduce((total, { shed }) => total + shed, 0);
  // Consumers pay the generators' revenue and the network's rent.
  const consumerPayment = clearing.cost + clearing.producerSurplus + clearing.congestionRent;
  return { demand, shed, consumerPayment, meanPrice: demand > LEAST_DEMAND ? consumerPayment / demand : null };
}
