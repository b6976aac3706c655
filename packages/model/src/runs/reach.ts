import { InputError } from '../errors.ts';
import { refuseFeatures } from '../features.ts';
import type { Scenario } from '../scenario.ts';
import { RUN_KIND_TABLE, type SingleRunKind } from './kinds.ts';
import type { LeaderRequest } from './request.ts';

/** The choices that decide which markets a run can take. */
export interface Reach extends Partial<Pick<LeaderRequest, 'method' | 'strategy' | 'curveGeneratorId'>> {
  inStudy?: boolean;
}

/** The part of a strategic run that knows only bids in one certain hour, if it has one. */
function narrowPart(kind: SingleRunKind, { method = 'global', curveGeneratorId, inStudy }: Reach): string | undefined {
  const { name } = RUN_KIND_TABLE[kind];
  if (kind !== 'leader') return name[0].toUpperCase() + name.slice(1);
  if (inStudy) return 'A study of leader runs';
  if (method !== 'global') return 'A local method';
  return curveGeneratorId === undefined ? undefined : 'A profit curve';
}

/** Throws an `InputError` if the run would have to ignore a part of the scenario, or its strategy. */
export function checkReach(scenario: Scenario, kind: SingleRunKind, reach: Reach): void {
  const part = RUN_KIND_TABLE[kind].strategic ? narrowPart(kind, reach) : undefined;
  if (part === undefined) return;
  refuseFeatures(scenario, part);
  if ((reach.strategy ?? 'bids') === 'bids') return;
  throw new InputError(`${part} cannot withhold capacity. Let the firm choose only its bids.`);
}

/** Why no such run can be made on the scenario, whatever its other options; `null` if one can. */
export function refusalOf(scenario: Scenario, kind: SingleRunKind, reach: Reach = {}): string | null {
  try {
    checkReach(scenario, kind, reach);
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
