import type { Line } from '@stackelgrid/model';
import type { Warnings } from '../warnings.ts';
import { COST_MODELS, NO_LOWER_LIMIT, tidy, UNLIMITED, type NamedRow } from './columns.ts';
import { costTerms } from './costs.ts';
import { CaseError } from './scanner.ts';
import type { Row } from './values.ts';

type Range = [low: number, high: number];
type Electrics = Omit<Line, 'id' | 'from' | 'to' | 'inService'>;

/** The MW that one degree of angle difference drives through a line. */
export function flowPerDegree(baseMva: number, reactance: number): number {
  return (baseMva * Math.PI) / 180 / reactance;
}

/** MATPOWER's rule: two zeros, or ±360 and beyond on both sides, mean no limit. A single zero is a limit. */
function angleLimits({ ANGMIN, ANGMAX }: NamedRow<'branch'>): Range {
  if ((ANGMIN === 0 && ANGMAX === 0) || (ANGMIN <= -360 && ANGMAX >= 360)) return [-Infinity, Infinity];
  return [ANGMIN < -360 ? -Infinity : ANGMIN, ANGMAX > 360 ? Infinity : ANGMAX];
}

function flowFields([low, high]: Range, id: string, warnings: Warnings): Pick<Line, 'minFlow' | 'maxFlow'> {
  const upper = high < UNLIMITED ? { maxFlow: high } : {};
  if (low === -high || (low <= -UNLIMITED && high >= UNLIMITED)) return upper;
  if (low > -UNLIMITED) return { ...upper, minFlow: low };
  warnings.add(`A flow with no lower limit was given one of ${NO_LOWER_LIMIT} MW`, id);
  return { ...upper, minFlow: NO_LOWER_LIMIT };
}

/** The flows that a branch's angle limits allow; none if `low > high`. */
function flowsWithinAngles(row: NamedRow<'branch'>, reactance: number, baseMva: number): Range {
  const [low, high] = angleLimits(row);
  if (low > high) return [Infinity, -Infinity];
  if (reactance === 0) return low <= row.SHIFT && row.SHIFT <= high ? [-Infinity, Infinity] : [Infinity, -Infinity];
  const [first, second] = [low, high].map((angle) => (angle - row.SHIFT) * flowPerDegree(baseMva, reactance));
  return reactance > 0 ? [first, second] : [second, first];
}

export function acLine(row: NamedRow<'branch'>, id: string, baseMva: number, warnings: Warnings): Electrics {
  if (row.RATE_A < 0) throw new CaseError(row.line, `RATE_A of ${id} is negative. Give a rating, or 0 for no limit.`);
  const reactance = row.TAP === 0 || row.TAP === 1 ? row.BR_X + 0 : tidy(row.BR_X * row.TAP);
  const rating = row.RATE_A === 0 ? Infinity : row.RATE_A;
  const [low, high] = flowsWithinAngles(row, reactance, baseMva);
  const limits: Range = [low > -rating ? tidy(low) : -rating, high < rating ? tidy(high) : rating];
  if (limits[0] > limits[1]) {
    throw new CaseError(row.line, `no flow on ${id} keeps within both its rating and ANGMIN to ANGMAX. Widen them.`);
  }
  if (low > -rating || high < rating) warnings.add('Angle limits tighter than the rating became flow limits', id);
  return { reactance, ...flowFields(limits, id, warnings), ...(row.SHIFT !== 0 && { phaseShift: row.SHIFT }) };
}

export function dcLine(row: NamedRow<'dcline'>, cost: Row | undefined, id: string, warnings: Warnings): Electrics {
  if (row.LOSS0 !== 0 || row.LOSS1 !== 0) {
    throw new CaseError(row.line, `DC line ${id} has losses, but the model is lossless. Set LOSS0 and LOSS1 to 0.`);
  }
  if (cost) {
    const { model, terms } = costTerms(cost, id);
    if (terms.some((term, index) => term !== 0 && (model === COST_MODELS.polynomial || index % 2 === 1))) {
      throw new CaseError(cost.line, `DC line ${id} has a cost, which the model cannot hold. Remove mpc.dclinecost.`);
    }
  }
  if (row.PMIN > row.PMAX) throw new CaseError(row.line, `PMIN of DC line ${id} is above its PMAX. Put them in order.`);
  return { ...flowFields([row.PMIN + 0, row.PMAX + 0], id, warnings), kind: 'dc' };
}
