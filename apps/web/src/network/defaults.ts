import { DEFAULT_BASE_MVA } from '@stackelgrid/model';
import { precise } from '../lib/format.ts';

const PLAIN: Record<string, string | undefined> = {
  minOutput: '0',
  costSlope: '0',
  fixedCost: '0',
  phaseShift: '0',
  maxOutput: 'no limit',
  maxFlow: 'no limit',
  kind: 'ac',
  inService: 'yes',
  baseMva: String(DEFAULT_BASE_MVA),
  priceCap: 'none',
};

/** What an empty field stands for, shown faintly in its place. */
export function defaultText(field: string, { costIntercept, maxFlow, quantity }: Record<string, unknown>): string {
  if (field === 'bid' && typeof costIntercept === 'number') return precise(costIntercept);
  if (field === 'minBid' && typeof costIntercept === 'number') return precise(Math.min(0, costIntercept));
  if (field === 'minFlow') return typeof maxFlow === 'number' ? precise(-maxFlow) : 'no limit';
  if (field === 'maxQuantity' && quantity === undefined) return 'no limit';
  return PLAIN[field] ?? '';
}
