import { strategicGenerators } from '../defaults.ts';
import { InputError } from '../errors.ts';
import type { Scenario } from '../scenario.ts';
import { parseScenario } from '../validate.ts';
import { setBidLimits } from './bid-limits.ts';
import { makeDemandCurves, scaleDemand } from './demand.ts';
import { assignOwners, readOwnerTable, shareGenerators } from './owners.ts';
import { parseSetupRequest, type SetupRequest } from './request.ts';

function curveWarnings({ demands }: Scenario): string[] {
  if (!demands.some(({ quantity = 0 }) => quantity > 0)) return ['There is no fixed load to turn into a demand curve.'];
  const negative = demands.filter(({ quantity = 0 }) => quantity < 0).length;
  return negative > 0 ? [`Negative loads feed power in and stay fixed: ${negative} of them.`] : [];
}

/** Says what would stop a leader run, so that it can be mended now. */
function readinessWarnings(scenario: Scenario): string[] {
  try {
    for (const { id } of scenario.firms.slice(0, 20)) strategicGenerators(scenario, id);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [`Not every firm can bid yet. ${error.message}`];
  }
}

function withPriceCap({ priceCap: _old, ...scenario }: Scenario, priceCap: number | null): Scenario {
  return priceCap === null ? scenario : { ...scenario, priceCap };
}

/** Applies a market set-up and gives the new, valid scenario. Throws an `InputError` if a step cannot be taken. */
export function prepareMarket(base: Scenario, request: SetupRequest): { scenario: Scenario; warnings: string[] } {
  const { owners = [], ownerTable, shareAmong = [], bidLimits = [], ...demand } = parseSetupRequest(request);
  let scenario = assignOwners(base, [...owners, ...(ownerTable === undefined ? [] : readOwnerTable(ownerTable))]);
  scenario = shareGenerators(scenario, shareAmong);
  scenario = bidLimits.reduce(setBidLimits, scenario);
  scenario = scaleDemand(scenario, demand.demandScale ?? 1);
  const warnings = demand.demandCurves ? curveWarnings(scenario) : [];
  if (demand.demandCurves) scenario = makeDemandCurves(scenario, demand.demandCurves);
  if (demand.priceCap !== undefined) scenario = withPriceCap(scenario, demand.priceCap);
  return { scenario: parseScenario(scenario), warnings: [...warnings, ...readinessWarnings(scenario)] };
}
