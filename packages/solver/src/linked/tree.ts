import TinyQueue from 'tinyqueue';
import { Conflicts } from '../leader/conflicts.ts';
import { decisionOf, type Decision, type Path } from '../leader/decisions.ts';
import type { SolveStatus } from '../numerics/active-set.ts';
import type { BasisSnapshot } from '../numerics/basis.ts';
import type { Breach, NodeRelaxation } from './node-relaxation.ts';

/** A decision's mean fall is trusted after this many trials. */
const RELIABLE = 2;
/** The choice of a pair ends after this many in a row that are no better. */
const LOOKAHEAD = 8;
/** The pairs that promise most are tried even so. */
const ALWAYS_TRIED = 2;
const TRIAL_PIVOTS = 200;
const MOST_SNAPSHOT_BYTES = 300e6;

interface Node {
  path: Path | undefined;
  bound: number;
  start?: BasisSnapshot;
}

export interface TreeHooks {
  /** A node whose bound is no higher is closed. */
  floor: () => number;
  /** Shown each node's point, which is a true clearing where it `isLeaf`. */
  visit: (point: Float64Array, isLeaf: boolean) => void;
  /** Its share of the memory for bases. Past that, a waiting node starts from whichever basis is current. Default: 1. */
  memoryShare?: number;
}

/** Branch and bound on the pairs of any MPCC. `bound` holds at all times, also if a hook ends a step by throwing. */
export class Tree {
  nodes = 0;
  /** Some leaf is unbounded: true clearings pay any amount. */
  hasNoLimit = false;
  private closedBound = -Infinity;
  private readonly waiting = new TinyQueue<Node>([], (first, second) =>
    first.bound === second.bound ? 0 : second.bound - first.bound,
  );
  private current: Node | undefined = { path: undefined, bound: Infinity };
  private snapshotBytes = 0;
  private readonly relaxation: NodeRelaxation;
  private readonly hooks: TreeHooks;
  private readonly conflicts: Conflicts;
  /** By decision: the falls of the bound for each unit of the breach that it mended, summed, and their count. */
  private readonly falls: Float64Array;
  private readonly trials: Int32Array;

  constructor(relaxation: NodeRelaxation, pairCount: number, hooks: TreeHooks) {
    [this.relaxation, this.hooks] = [relaxation, hooks];
    this.conflicts = new Conflicts(2 * pairCount);
    this.falls = new Float64Array(2 * pairCount);
    this.trials = new Int32Array(2 * pairCount);
  }

  get isClosed(): boolean {
    return !this.current && this.waiting.length === 0;
  }

  get bound(): number {
    return Math.max(this.closedBound, this.current?.bound ?? -Infinity, this.waiting.peek()?.bound ?? -Infinity);
  }

  /** Closes one node, or replaces it by its children. */
  step(): void {
    if (!this.current) {
      this.current = this.waiting.pop();
      this.snapshotBytes -= this.current?.start?.numbers.byteLength ?? 0;
    }
    if (!this.current) return;
    const [dive, other] = this.childrenOf(this.current);
    this.current = undefined;
    if (other) this.postpone(other);
    if (!dive) return;
    const highest = this.waiting.peek()?.bound ?? -Infinity;
    if (!other || dive.bound >= highest || 2 * dive.bound >= highest + this.hooks.floor()) this.current = dive;
    else this.postpone(dive);
  }

  private postpone(node: Node): void {
    const bytes = node.start?.numbers.byteLength ?? 0;
    if (this.snapshotBytes + bytes > MOST_SNAPSHOT_BYTES * (this.hooks.memoryShare ?? 1)) node.start = undefined;
    else this.snapshotBytes += bytes;
    this.waiting.push(node);
  }

  /** Closes a bound that is low enough. */
  private closes(bound: number): boolean {
    const isLow = bound <= this.hooks.floor();
    if (isLow) this.closedBound = Math.max(this.closedBound, bound);
    return isLow;
  }

  private solve(path: Path | undefined, pivots?: number): SolveStatus {
    const { relaxation } = this;
    const status = relaxation.solve(path, this.hooks.floor(), pivots);
    if (this.closes(relaxation.bound)) this.conflicts.add(relaxation.decisionsUsed(status));
    return status;
  }

  /** The more promising comes first. */
  private childrenOf(node: Node): Node[] {
    const { relaxation } = this;
    const path = this.closes(node.bound) ? 'excluded' : this.conflicts.propagate(node.path);
    if (path === 'excluded') return [];
    this.nodes++;
    if (node.start) relaxation.solver.basis.restore(node.start);
    const status = this.solve(path);
    const bound = (node.bound = Math.min(node.bound, relaxation.bound));
    if (this.closes(bound)) return [];
    const point = relaxation.point(status === 'unbounded');
    const decided = new Set<number>();
    for (let step = path; step; step = step.before) decided.add(step.decision >> 1);
    const breaches = relaxation.breachesAt(point).filter(({ pair }) => !decided.has(pair));
    if (status === 'optimal') this.hooks.visit(point, breaches.length === 0);
    this.hasNoLimit ||= status === 'unbounded' && breaches.length === 0;
    // A leaf, or a node that could not be solved, keeps its bound.
    if (breaches.length === 0) this.closedBound = Math.max(this.closedBound, bound);
    if (breaches.length === 0 || this.closes(bound)) return [];

    const start = relaxation.solver.basis.save();
    const largest = () =>
      breaches.reduce((most, next) => (next.slack * next.multiplier > most.slack * most.multiplier ? next : most));
    const { pair, bounds, expected } =
      status === 'optimal' && bound < Infinity
        ? this.choose(breaches, { path, bound, start })
        : { pair: largest().pair, bounds: [bound, bound], expected: [0, 0] };
    return (expected[1] > expected[0] ? [1, 0] : [0, 1])
      .filter((side) => !this.closes(bounds[side]))
      .map((side) => ({ path: { decision: decisionOf(pair, side === 1), before: path }, bound: bounds[side], start }));
  }

  /** Reliability branching (Achterberg, Koch and Martin, 2005). Lists give the side with multiplier 0, then the side that binds. */
  private choose(breaches: Breach[], node: Required<Node>) {
    const { bound } = node;
    const floor = this.hooks.floor();
    const gap = Math.min(bound - floor, Math.abs(bound) + 1);
    const candidates = breaches.map(({ pair, slack, multiplier }) => {
      const decisions = [decisionOf(pair, false), decisionOf(pair, true)];
      const distances = [multiplier, slack];
      const expected = decisions.map((decision, side) =>
        this.trials[decision] > 0
          ? bound - (distances[side] * this.falls[decision]) / this.trials[decision]
          : bound - gap / 2,
      );
      return { pair, decisions, distances, expected, bounds: [bound, bound] };
    });
    const fall = (to: number) => Math.min(gap, bound - to) + 0.02 * gap;
    const score = ({ expected, distances }: (typeof candidates)[number]) =>
      fall(expected[0]) * fall(expected[1]) * Math.min(1, distances[0] * distances[1] + 0.05) ** 0.5;
    candidates.sort((first, second) => score(second) - score(first));
    let best = candidates[0];
    for (let next = 0, misses = 0; next < candidates.length && misses < LOOKAHEAD; next++) {
      const candidate = candidates[next];
      const { decisions, distances, expected, bounds } = candidate;
      const isTried = next < ALWAYS_TRIED || decisions.some((decision) => this.trials[decision] < RELIABLE);
      for (const side of isTried ? [1, 0] : []) {
        expected[side] = bounds[side] = this.try(decisions[side], node);
        this.falls[decisions[side]] += Math.min(gap, bound - bounds[side]) / distances[side];
        this.trials[decisions[side]]++;
        if (bounds[side] <= floor) return candidate;
      }
      if (candidate === best || score(candidate) > score(best)) [best, misses] = [candidate, 0];
      else misses++;
    }
    return best;
  }

  private try(decision: Decision, { path: before, bound, start }: Required<Node>): number {
    const path = this.conflicts.propagate({ decision, before });
    if (path === 'excluded') return -Infinity;
    this.solve(path, TRIAL_PIVOTS);
    const reached = Math.min(bound, this.relaxation.bound);
    this.relaxation.solver.basis.restore(start);
    return reached;
  }
}
