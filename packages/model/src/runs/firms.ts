import { isInService } from '../defaults.ts';
import { InputError } from '../errors.ts';
import type { Scenario } from '../scenario.ts';

/** Ids of the firms that have a generator in service. Throws an `InputError` if there is none. */
export function biddingFirms(scenario: Scenario): string[] {
  const owners = new Set(scenario.generators.filter(isInService).map(({ firm }) => firm));
  const firms = scenario.firms.map(({ id }) => id).filter((id) => owners.has(id));
  if (firms.length === 0) throw new InputError('No firm has a generator in service. Assign generators to firms first.');
  return firms;
}
