import {
  hasHorizon,
  offerOf,
  type ClearedMarket,
  type Generator,
  type RunResult,
  type Scenario,
  type SolvedLeader,
  type SolvedNash,
} from '@stackelgrid/model';

/** A result with bids, and with the analysis of them. */
export type Strategic = (SolvedLeader & { kind: 'leader' }) | (SolvedNash & { kind: 'nash' });

/** Below this, a figure is shown as 0.00. */
export const NEGLIGIBLE = 0.005;

export function strategicOf(result: RunResult): Strategic | null {
  return 'marketPower' in result ? result : null;
}

export function clearingOf(result: RunResult): ClearedMarket | null {
  if (result.kind === 'study' || 'reason' in result) return null;
  return result.kind === 'clearing' ? result : result.clearing;
}

/** What each generator bids in a result: the bid that was found for it, else its own, else its cost. */
export function offersOf(scenario: Scenario, strategic: Strategic | null): (generator: Generator) => number {
  const found = new Map(strategic?.bids.map(({ generatorId, bid }) => [generatorId, bid]));
  return (generator) => found.get(generator.id) ?? offerOf(scenario, generator);
}

export const isIdle = (megawatts: number) => Math.abs(megawatts) < NEGLIGIBLE;

/**
 * The lines whose limits cost the market something: `congested` at a flow, or `blocked` at none, as one-way lines can
 * be. Over a horizon they do so in some period, and a mean flow cannot tell the two apart.
 */
export function limitingLines(
  scenario: Scenario,
  { lines }: ClearedMarket,
): { congested: string[]; blocked: string[] } {
  const limiting = lines.filter(({ shadowPrice }) => shadowPrice > 1e-6);
  const isBlocked = ({ flow }: { flow: number }) => isIdle(flow) && !hasHorizon(scenario);
  return {
    congested: limiting.filter((line) => !isBlocked(line)).map(({ id }) => id),
    blocked: limiting.filter(isBlocked).map(({ id }) => id),
  };
}

/** An interface or a post-outage limit binds. A horizon's result comes without its limits, which are fetched by page. */
export function hasFurtherLimits({ constraints }: Partial<ClearedMarket>): boolean {
  return constraints?.some(({ kind }) => kind !== 'line') ?? false;
}
