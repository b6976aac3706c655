import type { Pair } from './relaxation.ts';

/** One side of a pair: `2·pair`, plus 1 if the limit binds. `decision ^ 1` is the other side. */
export type Decision = number;

/** The decisions that lead to a node, last first. Nodes share the part that they have in common. */
export interface Path {
  decision: Decision;
  before: Path | undefined;
}

export function decisionOf(pair: Pair, binds: boolean): Decision {
  return 2 * pair + (binds ? 1 : 0);
}

export function pairOf(decision: Decision): Pair {
  return decision >> 1;
}

export function isBinding(decision: Decision): boolean {
  return (decision & 1) === 1;
}

export function decisionsOn(path: Path | undefined): Decision[] {
  const decisions: Decision[] = [];
  for (; path; path = path.before) decisions.push(path.decision);
  return decisions;
}

export function pathOf(decisions: readonly Decision[]): Path | undefined {
  return decisions.reduceRight<Path | undefined>((before, decision) => ({ decision, before }), undefined);
}
