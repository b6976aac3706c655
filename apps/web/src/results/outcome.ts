import type { ClearedMarket, RunResult, Scenario, SolvedLeader, SolvedNash } from '@stackelgrid/model';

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

export const isIdle = (megawatts: number) => Math.abs(megawatts) < NEGLIGIBLE;

/** The lines whose limits cost the market something: `congested` at a flow, or `blocked` at none, as one-way lines can be. */
export function limitingLines({ lines }: ClearedMarket): { congested: string[]; blocked: string[] } {
  const limiting = lines.filter(({ shadowPrice }) => shadowPrice > 1e-6);
  return {
    congested: limiting.filter(({ flow }) => !isIdle(flow)).map(({ id }) => id),
    blocked: limiting.filter(({ flow }) => isIdle(flow)).map(({ id }) => id),
  };
}

/** The buses that power passes through. Nobody pays the price at the others, and it is often not unique. */
export function liveBuses({ lines, generators, demands }: Scenario, clearing: ClearedMarket): Set<string> {
  return new Set([
    ...lines.flatMap(({ from, to }, index) => (isIdle(clearing.lines[index].flow) ? [] : [from, to])),
    ...generators.flatMap(({ bus }, index) => (isIdle(clearing.generators[index].output) ? [] : bus)),
    ...demands.flatMap(({ bus }, index) => (isIdle(clearing.demands[index].quantity) ? [] : bus)),
  ]);
}
