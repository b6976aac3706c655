import type { Line } from '@stackelgrid/model';
import { CaseError, tidy } from '../importing.ts';
import type { Warnings } from '../warnings.ts';
import { NO_LOWER_LIMIT, UNLIMITED, type NamedRow } from './columns.ts';
import { costSteps } from './costs.ts';
import type { Row } from './matrices.ts';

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

/** What each MWh on a DC line costs. */
function flowCostOf(cost: Row, id: string, limits: Range, warnings: Warnings): number {
  const steps = costSteps(cost, `DC line ${id}`, limits, warnings);
  const { costIntercept } = steps[0];
  if (steps.some((step) => step.costSlope !== 0 || step.costIntercept !== costIntercept)) {
    throw new CaseError(
      cost.line,
      `the cost of DC line ${id} is curved, and a line has one price. Give a linear cost.`,
    );
  }
  if (steps.some(({ fixedCost }) => fixedCost !== 0)) {
    warnings.add("A DC line's constant cost is missing from the total cost, and changes no dispatch or price", id);
  }
  return costIntercept;
}

export function dcLine(row: NamedRow<'dcline'>, cost: Row | undefined, id: string, warnings: Warnings): Electrics {
  const { PMIN, PMAX, LOSS0, LOSS1 } = row;
  if (LOSS1 < 0 || LOSS1 >= 1) {
    throw new CaseError(
      row.line,
      `LOSS1 of DC line ${id} is ${LOSS1}. Give the share that is lost, from 0 to below 1.`,
    );
  }
  if (PMIN > PMAX) throw new CaseError(row.line, `PMIN of DC line ${id} is above its PMAX. Put them in order.`);
  if (PMIN < 0 && LOSS1 > 0) {
    warnings.add('As in MATPOWER, a DC line with losses gains power when it runs backwards', id);
  }
  // MATPOWER holds a negative limit at the "to" end.
  const atFrom = (limit: number) => (limit < 0 && (LOSS0 || LOSS1) ? tidy((limit + LOSS0) / (1 - LOSS1)) : limit + 0);
  const limits = flowFields([atFrom(PMIN), atFrom(PMAX)], id, warnings);
  const flowCost = cost && flowCostOf(cost, id, [atFrom(PMIN), atFrom(PMAX)], warnings);
  return { ...limits, kind: 'dc', ...(flowCost && { flowCost }), ...(LOSS1 > 0 && { efficiency: tidy(1 - LOSS1) }) };
}
