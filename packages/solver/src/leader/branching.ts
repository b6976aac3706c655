import type { PseudoCosts } from './pseudo-costs.ts';
import type { Violation } from './relaxation.ts';

/** A pair's pseudo-costs are trusted once both sides have been tried this often, which depends on what a trial costs. */
const RELIABLE = { general: 2, quick: 8 };
/** The choice ends after this many candidates in a row that are no better. */
const LOOKAHEAD = 8;
/** Added to both falls, as a share of the gap, so that a large fall on one side counts even with none on the other. */
const BASE_FALL = 0.15;
/** Added likewise to a pair's violation. */
const BASE_WORTH = 0.05;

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
  isQuick: boolean;
}

/** For a node whose relaxation gave no optimum to learn from. */
export function mostViolated(violations: Violation[], bound: number): Branching {
  const size = ({ slack, multiplier }: Violation) => slack * multiplier;
  const violation = violations.reduce((worst, other) => (size(other) > size(worst) ? other : worst));
  return { violation, bounds: [bound, bound], expected: [bound, bound], probed: false };
}

/** The place of the highest score, which is then struck out. Few are needed, so this beats sorting. */
function takeHighest(scores: number[]): number {
  let highest = 0;
  for (let place = 1; place < scores.length; place++) if (scores[place] > scores[highest]) highest = place;
  scores[highest] = -Infinity;
  return highest;
}

/** Reliability branching (Achterberg, Koch and Martin, 2005). A pair with one side closed is taken at once. */
export function chooseBranching(
  violations: Violation[],
  { bound, floor, money, pseudoCosts, probe, isQuick }: BranchingContext,
): Branching {
  const gap = Math.min(bound - floor, Math.abs(bound) + 1e3 * (1 + Math.abs(floor)), 1e30);
  const fall = (expected: number) => Math.min(gap, bound - expected) + BASE_FALL * gap;
  // Other pairs can take over what one gives up, so the falls alone understate a large violation.
  const worth = ({ slack, multiplier }: Violation) => money * slack * multiplier + BASE_WORTH * gap;
  const score = (violation: Violation, expected: number[]) =>
    fall(expected[0]) * fall(expected[1]) * worth(violation) ** 2;
  const guess = (violation: Violation) => [
    bound - pseudoCosts.expectedFall(violation, false),
    bound - pseudoCosts.expectedFall(violation, true),
  ];
  const scores = violations.map((violation) => score(violation, guess(violation)));
  let best: Branching | undefined;
  for (let left = scores.length, misses = 0, bestScore = 0; left > 0 && misses < LOOKAHEAD; left--) {
    const violation = violations[takeHighest(scores)];
    const candidate = { violation, bounds: [bound, bound], expected: guess(violation), probed: false };
    candidate.probed = pseudoCosts.trials(candidate.violation.pair) < RELIABLE[isQuick ? 'quick' : 'general'];
    for (const side of candidate.probed ? [1, 0] : []) {
      candidate.expected[side] = candidate.bounds[side] = Math.min(bound, probe(candidate.violation, side === 1));
      if (candidate.bounds[side] <= floor) return candidate;
    }
    if (best && !(score(violation, candidate.expected) > bestScore)) misses++;
    else [best, bestScore, misses] = [candidate, score(violation, candidate.expected), 0];
  }
  return best as Branching;
}
