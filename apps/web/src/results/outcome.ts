import type { ClearedMarket, Generator, RunResult, SolvedLeader, SolvedNash } from '@stackelgrid/model';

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
export function offersOf(strategic: Strategic | null): (generator: Generator) => number {
  const found = new Map(strategic?.bids.map(({ generatorId, bid }) => [generatorId, bid]));
  return ({ id, bid, costIntercept }) => found.get(id) ?? bid ?? costIntercept;
}

export const isIdle = (megawatts: number) => Math.abs(megawatts) < NEGLIGIBLE;

/** The lines whose limits cost the market something: `congested` at a flow, or `blocked` at none, as one-way lines can be. */
export function limitingLines({ lines }: ClearedMarket): { congested: string[]; blocked: string[] } {
  const limiting = lines.filter(({ shadowPrice }) => shadowPrice > 1e-6);
  return {
    congested: limiting.filter(({ flow }) => !isIdle(flow)).map(({ id }) => id),
    blocked: limiting.filter(({ flow }) => isIdle(flow)).map(({ id }) => id),
  };
}
