import { decisionOf, decisionsOn, isBinding, pairOf, type Decision, type Path } from './decisions.ts';

/** Longer conflicts seldom apply again. */
const LONGEST = 30;
/** Past this many, the half that has gone unused for longest is forgotten. */
const MOST_KEPT = 4000;

interface Conflict {
  decisions: Decision[];
  lastUsed: number;
}

/** Sets of decisions under which no better bids exist. Wherever all but one of a set hold, the last must go the other way. */
export class Conflicts {
  private conflicts: Conflict[] = [];
  private readonly holds: Uint8Array;
  /** For each conflict, two decisions that were open when it was last read. While they still are, it implies nothing. */
  private readonly sentinels = new Int32Array(2 * MOST_KEPT).fill(-1);
  private clock = 0;

  constructor(decisionCount: number) {
    this.holds = new Uint8Array(decisionCount);
  }

  /** False if it is too long to keep. */
  add(decisions: Decision[]): boolean {
    if (decisions.length > LONGEST) return false;
    if (this.conflicts.length >= MOST_KEPT) {
      this.conflicts = this.conflicts.sort((first, second) => second.lastUsed - first.lastUsed).slice(0, MOST_KEPT / 2);
      this.sentinels.fill(-1);
    }
    this.conflicts.push({ decisions, lastUsed: this.clock });
    return true;
  }

  /** The path with every decision that it implies, or `'excluded'` if it holds a whole conflict. */
  propagate(path: Path | undefined): Path | undefined | 'excluded' {
    const { conflicts, sentinels, holds } = this;
    this.clock++;
    for (const decision of decisionsOn(path)) this.mark(decision, 1);
    let excluded = false;
    for (let changed = true; changed && !excluded;) {
      changed = false;
      for (let index = 0; index < conflicts.length; index++) {
        const first = sentinels[2 * index];
        if (first >= 0 && (holds[first ^ 1] || !(holds[first] || holds[sentinels[2 * index + 1]]))) continue;
        const open = this.lastOpen(index);
        if (open === undefined) continue;
        conflicts[index].lastUsed = this.clock;
        if ((excluded = open < 0)) break;
        path = { decision: open ^ 1, before: path };
        this.mark(open ^ 1, 1);
        changed = true;
      }
    }
    for (const decision of decisionsOn(path)) this.mark(decision, 0);
    return excluded ? 'excluded' : path;
  }

  /** The one decision that is still open; −1 if all hold; `undefined` if the conflict implies nothing. */
  private lastOpen(index: number): Decision | undefined {
    const { holds, sentinels } = this;
    const { decisions } = this.conflicts[index];
    let open = -1;
    for (let k = 0; k < decisions.length; k++) {
      const decision = decisions[k];
      if (holds[decision]) continue;
      if (open < 0 && !holds[decision ^ 1]) {
        open = decision;
        continue;
      }
      if (open >= 0) {
        sentinels[2 * index] = decision;
        sentinels[2 * index + 1] = open;
      }
      return undefined;
    }
    return open;
  }

  private mark(decision: Decision, holds: 0 | 1): void {
    this.holds[decision] = holds;
    // Where one limit binds, the other's multiplier is 0.
    if (isBinding(decision)) this.holds[decisionOf(pairOf(decision) ^ 1, false)] = holds;
  }
}
