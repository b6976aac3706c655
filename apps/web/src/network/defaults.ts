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
  security: 'none',
  rampUp: 'no limit',
  rampDown: 'no limit',
  contingency: 'yes',
  chargeEfficiency: '1',
  dischargeEfficiency: '1',
  standingLoss: '0',
  inflow: '0',
  dischargeCost: '0',
  chargeBid: '0',
  hours: '1',
};

/** What an empty field stands for, shown faintly in its place. */
export function defaultText(field: string, values: Record<string, unknown>): string {
  const { costIntercept, dischargeCost = 0, maxFlow, quantity, stepOf } = values;
  if (field.startsWith('ramp') && stepOf !== undefined) return '';
  if (field === 'dischargeBid' && typeof dischargeCost === 'number') return precise(dischargeCost);
  if (field === 'bid' && typeof costIntercept === 'number') return precise(costIntercept);
  if (field === 'minBid' && typeof costIntercept === 'number') return precise(Math.min(0, costIntercept));
  if (field === 'minFlow') return typeof maxFlow === 'number' ? precise(-maxFlow) : 'no limit';
  if (field === 'maxQuantity' && quantity === undefined) return 'no limit';
  return PLAIN[field] ?? '';
}
