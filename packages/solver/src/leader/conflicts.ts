import { decisionOf, isBinding, pairOf, type Decision, type Path } from './decisions.ts';

/** Longer conflicts seldom apply again. */
const LONGEST = 30;
/** Past this many, the half that has gone unused for longest is forgotten. */
const MOST_KEPT = 4000;

interface Conflict {
  /** It is read only once one of the first two holds (Moskewicz and others, 2001). */
  decisions: Decision[];
  lastUsed: number;
}

/** Sets of decisions under which no better bids exist. Wherever all but one of a set hold, the last must go the other way. */
export class Conflicts {
  private conflicts: Conflict[] = [];
  /** Those of one decision, or none. */
  private readonly short: Decision[][] = [];
  private watchers: (Conflict[] | undefined)[];
  private readonly holds: Uint8Array;
  /** The decisions that hold, in the order in which they came to. */
  private readonly trail: Decision[] = [];
  private path: Path | undefined;
  private clock = 0;

  constructor(decisionCount: number) {
    this.holds = new Uint8Array(decisionCount);
    this.watchers = new Array<undefined>(decisionCount).fill(undefined);
  }

  /** False if it is too long to keep. */
  add(decisions: Decision[]): boolean {
    if (decisions.length > LONGEST) return false;
    if (decisions.length < 2) return this.short.push(decisions) > 0;
    if (this.conflicts.length >= MOST_KEPT) {
      const kept = this.conflicts.sort((first, second) => second.lastUsed - first.lastUsed).slice(0, MOST_KEPT / 2);
      this.conflicts = [];
      this.watchers.fill(undefined);
      for (const conflict of kept) this.keep(conflict);
    }
    this.keep({ decisions: decisions.slice(), lastUsed: this.clock });
    return true;
  }

  private keep(conflict: Conflict): void {
    this.conflicts.push(conflict);
    (this.watchers[conflict.decisions[0]] ??= []).push(conflict);
    (this.watchers[conflict.decisions[1]] ??= []).push(conflict);
  }

  /** The path with every decision that it implies, or `'excluded'` if it holds a whole conflict. */
  propagate(path: Path | undefined): Path | undefined | 'excluded' {
    const { trail, holds } = this;
    this.clock++;
    this.path = path;
    for (let step = path; step; step = step.before) this.mark(step.decision);
    let isOpen = this.short.every((decisions) => decisions.length > 0 && this.ruleOut(decisions[0]));
    for (let next = 0; isOpen && next < trail.length; next++) isOpen = this.wake(trail[next]);
    for (const decision of trail) holds[decision] = 0;
    trail.length = 0;
    return isOpen ? this.path : 'excluded';
  }

  /** Reads the conflicts that watch a decision which now holds. False if one of them holds entirely. */
  private wake(decision: Decision): boolean {
    const { holds, watchers } = this;
    const list = watchers[decision] ?? [];
    for (let place = list.length - 1; place >= 0; place--) {
      const conflict = list[place];
      const { decisions } = conflict;
      const slot = decisions[0] === decision ? 0 : 1;
      const other = decisions[1 - slot];
      if (holds[other ^ 1] && !holds[other]) continue;
      let open = 2;
      while (open < decisions.length && holds[decisions[open]]) open++;
      if (open === decisions.length) {
        conflict.lastUsed = this.clock;
        if (!this.ruleOut(other)) return false;
        continue;
      }
      decisions[slot] = decisions[open];
      decisions[open] = decision;
      (watchers[decisions[slot]] ??= []).push(conflict);
      list[place] = list[list.length - 1];
      list.pop();
    }
    return true;
  }

  /** Takes the decision's other side. False if it holds already. */
  private ruleOut(decision: Decision): boolean {
    if (this.holds[decision]) return false;
    if (this.holds[decision ^ 1]) return true;
    this.path = { decision: decision ^ 1, before: this.path };
    this.mark(decision ^ 1);
    return true;
  }

  private mark(decision: Decision): void {
    if (this.holds[decision]) return;
    this.holds[decision] = 1;
    this.trail.push(decision);
    // Where one limit binds, the other's multiplier is 0.
    if (isBinding(decision)) this.mark(decisionOf(pairOf(decision) ^ 1, false));
  }
}
