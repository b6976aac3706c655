import type { ClearedMarket } from '../results/index.ts';

/** Less than this is rounding, and no mean price can be taken over it. */
const LEAST_DEMAND = 1e-7;

type Figures = Pick<ClearedMarket, 'demands' | 'cost' | 'producerSurplus' | 'congestionRent' | 'hours'>;

/**
 * What consumers get, in mean MW, and what they pay: in $ over the horizon, and for each MWh. `meanPrice` is `null`
 * where nobody is served.
 */
export function consumption(clearing: Figures) {
  const demand = clearing.demands.reduce((total, { quantity }) => total + quantity, 0);
  const shed = clearing.demands.reduce((total, { shed }) => total + shed, 0);
  // Consumers pay the revenue of generators and stores, and the network's rent.
  const consumerPayment = clearing.cost + clearing.producerSurplus + clearing.congestionRent;
  const meanPrice = demand > LEAST_DEMAND ? consumerPayment / (demand * clearing.hours) : null;
  return { demand, shed, consumerPayment, meanPrice };
}
