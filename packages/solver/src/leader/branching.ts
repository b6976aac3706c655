import type { PseudoCosts } from './pseudo-costs.ts';
import type { Violation } from './relaxation.ts';

/** A pair's pseudo-costs are trusted once both sides have been tried this often. */
const RELIABLE = 2;
/** The choice ends after this many candidates in a row that are no better. */
const LOOKAHEAD = 8;
/** Added to both falls, as a share of the gap, so that a large fall on one side counts even with none on the other. */
const BASE_FALL = 0.05;

/** A pair to branch on. Its lists give the side with multiplier 0, then the side that binds. */
export interface Branching {
  violation: Violation;
  /** Proven bounds on the profit. */
  bounds: number[];
  expected: number[];
  probed: boolean;
}

export interface BranchingContext {
  bound: number;
  /** A side whose bound is no higher is closed. */
  floor: number;
  /** $/h for one unit of slack times multiplier. */
  money: number;
  pseudoCosts: PseudoCosts;
  /** Solves one side, and returns its bound. */
  probe: (violation: Violation, binds: boolean) => number;
}

/** For a node whose relaxation gave no optimum to learn from. */
export function mostViolated(violations: Violation[], bound: number): Branching {
  const size = ({ slack, multiplier }: Violation) => slack * multiplier;
  const violation = violations.reduce((worst, other) => (size(other) > size(worst) ? other : worst));
  return { violation, bounds: [bound, bound], expected: [bound, bound], probed: false };
}

/** Reliability branching (Achterberg, Koch and Martin, 2005). A pair with one side closed is taken at once. */
export function chooseBranching(
  violations: Violation[],
  { bound, floor, money, pseudoCosts, probe }: BranchingContext,
): Branching {
  const gap = Math.min(bound - floor, Math.abs(bound) + 1e3 * (1 + Math.abs(floor)), 1e30);
  const fall = (expected: number) => Math.min(gap, bound - expected) + BASE_FALL * gap;
  // Other pairs can take over what one gives up, so the falls alone understate a large violation.
  const worth = ({ slack, multiplier }: Violation) => money * slack * multiplier + BASE_FALL * gap;
  const score = ({ expected, violation }: Branching) => fall(expected[0]) * fall(expected[1]) * worth(violation);
  const candidates = violations.map((violation) => ({
    violation,
    bounds: [bound, bound],
    expected: [false, true].map((binds) => bound - pseudoCosts.expectedFall(violation, binds)),
    probed: false,
  }));
  candidates.sort((first, second) => score(second) - score(first));
  let best = candidates[0];
  let misses = 0;
  for (const candidate of candidates) {
    candidate.probed = pseudoCosts.trials(candidate.violation.pair) < RELIABLE;
    for (const side of candidate.probed ? [1, 0] : []) {
      candidate.expected[side] = candidate.bounds[side] = Math.min(bound, probe(candidate.violation, side === 1));
      if (candidate.bounds[side] <= floor) return candidate;
    }
    if (candidate === best || score(candidate) > score(best)) [best, misses] = [candidate, 0];
    else if (++misses >= LOOKAHEAD) break;
  }
  return best;
}
