import type { ClearedMarket, RunResult, SolvedLeader, SolvedNash } from '@stackelgrid/model';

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

/** The lines whose limits cost the market something. */
export function congestedLines({ lines }: ClearedMarket): Set<string> {
  return new Set(lines.filter(({ shadowPrice }) => shadowPrice > 1e-6).map(({ id }) => id));
}
