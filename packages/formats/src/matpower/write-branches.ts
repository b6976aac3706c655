import { flowLimits, quote, type Line } from '@stackelgrid/model';
import type { Warnings } from '../warnings.ts';
import { flowPerDegree } from './branches.ts';

/** Stands for a rating of zero, which MATPOWER would take for no limit. */
const TINY_RATING = 1e-9;
const NO_ANGLE_LIMITS = [-360, 360];

/** A rating holds both ways alike, so a tighter limit on one side is written as a limit on the angle difference. */
function angleLimits(line: Line, rating: number, baseMva: number): number[] | undefined {
  const { reactance = 0, phaseShift = 0 } = line;
  if (reactance === 0) return undefined;
  const { minFlow, maxFlow } = flowLimits(line);
  const flows = [minFlow > -rating ? minFlow : -Infinity, maxFlow < rating ? maxFlow : Infinity];
  const angles = flows.map((flow) => flow / flowPerDegree(baseMva, reactance) + phaseShift);
  if (reactance < 0) angles.reverse();
  if (angles.some((angle) => Number.isFinite(angle) && Math.abs(angle) >= 360)) return undefined;
  // MATPOWER takes ±360 for a limit once the other side has one; only what lies beyond is none.
  return angles.map((angle) => Math.max(-999, Math.min(999, angle)));
}

/** RATE_A, ANGMIN and ANGMAX for an AC line. */
export function branchLimits(line: Line, baseMva: number, warnings: Warnings): { rating: number; angles: number[] } {
  const { minFlow, maxFlow } = flowLimits(line);
  const widest = Math.max(Math.abs(minFlow), Math.abs(maxFlow));
  if (widest === 0) warnings.add(`A limit of 0 MW was written as ${TINY_RATING}, since 0 means none`, quote(line.id));
  if (line.reactance === 0) warnings.add('MATPOWER cannot solve a case with a reactance of 0', quote(line.id));
  const rating = widest === Infinity ? 0 : widest || TINY_RATING;
  if (minFlow === -maxFlow) return { rating, angles: NO_ANGLE_LIMITS };
  const angles = angleLimits(line, widest, baseMva);
  warnings.add(
    angles
      ? 'Limits that differ by direction were written as angle limits'
      : 'Limits that differ by direction could not be written, and the wider holds both ways',
    quote(line.id),
  );
  return { rating, angles: angles ?? NO_ANGLE_LIMITS };
}
