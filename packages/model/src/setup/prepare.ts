import { strategicGenerators } from '../defaults.ts';
import { InputError } from '../errors.ts';
import { missingCostWarning } from '../missing-costs.ts';
import type { Scenario } from '../scenario.ts';
import { parseScenario } from '../validate.ts';
import { setBidLimits } from './bid-limits.ts';
import { feedsIn, makeDemandCurves, scaleDemand } from './demand.ts';
import { assignOwners, shareGenerators, type Claim } from './owners.ts';
import { parseSetupRequest, type SetupRequest } from './request.ts';
import { similarNameWarnings } from './similar-names.ts';

function curveWarnings(scenario: Scenario): string[] {
  const { demands } = scenario;
  if (!demands.some(({ quantity = 0 }) => quantity > 0)) return ['There is no fixed load to turn into a demand curve.'];
  const negative = demands.filter(feedsIn(scenario)).length;
  return negative > 0 ? [`Negative loads feed power in and stay fixed: ${negative} of them.`] : [];
}

/** Says what would stop a leader run, so that it can be mended now. */
function readinessWarnings(scenario: Scenario): string[] {
  const generating = new Set(scenario.generators.map(({ firm }) => firm));
  const otherwiseActive = new Set([...(scenario.storage ?? []), ...(scenario.contracts ?? [])].map(({ firm }) => firm));
  const bidders = scenario.firms.filter(({ id }) => generating.has(id) || !otherwiseActive.has(id));
  try {
    for (const { id } of bidders.slice(0, 20)) strategicGenerators(scenario, id);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [`Not every firm can bid yet. ${error.message}`];
  }
}

function withPriceCap({ priceCap: _old, ...scenario }: Scenario, priceCap: number | null): Scenario {
  return priceCap === null ? scenario : { ...scenario, priceCap };
}

/**
 * Applies a market set-up and gives the new, valid scenario. Throws an `InputError` if a step cannot be taken.
 * `readOwnerTable` comes from the formats package, whose `prepareMarket` is this with it.
 */
export function setUpMarket(
  base: Scenario,
  request: SetupRequest,
  readOwnerTable: (text: string | undefined) => Claim[],
): { scenario: Scenario; warnings: string[] } {
  const { owners = [], ownerTable, shareAmong = [], bidLimits = [], ...demand } = parseSetupRequest(request);
  let scenario = assignOwners(base, [...owners, ...readOwnerTable(ownerTable)]);
  scenario = shareGenerators(scenario, shareAmong);
  scenario = bidLimits.reduce(setBidLimits, scenario);
  scenario = scaleDemand(scenario, demand.demandScale ?? 1);
  const warnings = demand.demandCurves ? curveWarnings(scenario) : [];
  if (demand.demandCurves) scenario = makeDemandCurves(scenario, demand.demandCurves);
  if (demand.priceCap !== undefined) scenario = withPriceCap(scenario, demand.priceCap);
  warnings.push(
    ...similarNameWarnings(
      'firms',
      scenario.firms.map(({ id }) => id),
    ),
    ...readinessWarnings(scenario),
  );
  return { scenario: parseScenario(scenario), warnings: warnings.concat(missingCostWarning(scenario) ?? []) };
}
