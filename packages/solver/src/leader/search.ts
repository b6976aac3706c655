import type { Dispatch } from '../clearing/dispatcher.ts';
import type { SolveStatus } from '../numerics/active-set.ts';
import { Bounder, type NodeStart } from './bounder.ts';
import { chooseBranching, mostViolated, type Branching } from './branching.ts';
import { Conflicts } from './conflicts.ts';
import { decisionOf, isBinding, type Decision, type Path } from './decisions.ts';
import { Frontier, type OpenNode } from './frontier.ts';
import type { Incumbent } from './incumbent.ts';
import type { LeaderProblem } from './problem.ts';
import { distanceTo, PseudoCosts } from './pseudo-costs.ts';
import type { Violation } from './relaxation.ts';
import { Scout } from './scout.ts';

/** A dive goes on while its bound is within this share of the gap from the highest. */
const DIVE_DEPTH = { general: 0.5, quick: 1 };

/** A failed node's children may well be solved. With more failures than these, branching on them might never end. */
const FAILURES = { first: 5, share: 0.05 };

/** What one search has found out that holds for every other search of the same problem. */
export interface Lessons {
  conflicts: Decision[][];
  rates: [Decision, number][];
}

export interface SearchSettings {
  /** Seeds the local search. */
  seed: number;
  shouldStop: () => boolean;
}

/**
 * Branch and bound on the complementarity pairs. Every part of the tree is either open in the frontier or closed with a
 * proven bound, and a node that cannot be solved keeps its parent's. So `bound` holds at any time between steps.
 */
export class Search {
  nodes = 0;
  readonly frontier = new Frontier();
  readonly incumbent: Incumbent;
  /** Collects lessons, while set. */
  lessons: Lessons | undefined;
  private failures = 0;
  private readonly bounder: Bounder;
  private readonly conflicts: Conflicts;
  private readonly pseudoCosts: PseudoCosts;
  private readonly scout: Scout;
  private readonly shouldStop: () => boolean;

  /** `start` is any clearing of the market. The frontier begins empty. */
  constructor(problem: LeaderProblem, incumbent: Incumbent, start: Dispatch, { seed, shouldStop }: SearchSettings) {
    const decisionCount = 4 * (problem.market.units.length + problem.market.grid.branchCount);
    this.incumbent = incumbent;
    this.bounder = new Bounder(problem, start, shouldStop);
    this.conflicts = new Conflicts(decisionCount);
    this.pseudoCosts = new PseudoCosts(decisionCount);
    this.scout = new Scout(incumbent, this.bounder, seed);
    this.shouldStop = shouldStop;
  }

  get bound(): number {
    return Math.max(this.frontier.closedBound, this.frontier.openBound);
  }

  private get floor(): number {
    return this.incumbent.floor(this.bounder.effort);
  }

  /** A solve goes on to here, which may lie below the floor, so that the final bound is no looser than it must be. */
  private get cutoff(): number {
    return Math.min(this.floor, this.incumbent.promised);
  }

  adopt({ conflicts, rates }: Lessons): void {
    for (const conflict of conflicts) this.conflicts.add(conflict);
    for (const [decision, rate] of rates) this.pseudoCosts.record(decision, rate);
  }

  /** Takes one node, and closes it or replaces it by its children. */
  step(): void {
    let node = this.frontier.take();
    if (!node) return;
    if (node.bound <= this.floor) return this.frontier.close(node.bound);
    this.nodes++;
    while (node && !this.shouldStop()) node = this.process(node);
    if (node) this.frontier.add(node);
  }

  /** Returns the node again, narrowed, if one side of a pair could be ruled out. */
  private process(node: OpenNode): OpenNode | undefined {
    const { bounder, frontier } = this;
    const path = this.conflicts.propagate(node.path);
    if (path === 'excluded') return undefined;
    const status = this.learn(bounder.solve(path, node.start, this.cutoff));
    const bound = Math.min(node.bound, bounder.bound);
    if (node.mends && node.path) this.recordFall(node.path.decision, node.mends, node.bound, bound);
    if (bound <= this.floor) return void frontier.close(bound);
    if (this.shouldStop()) return { path, bound };
    const hasFailed = status === 'failed' || status === 'limit';
    if (hasFailed && ++this.failures > FAILURES.first + FAILURES.share * this.nodes) return void frontier.close(bound);

    const violations = bounder.violations(status);
    if (violations.length === 0) {
      this.incumbent.climbFrom(bounder.dispatch());
      return void frontier.close(bound);
    }
    this.scout.visit(violations);
    if (bound <= this.floor) return void frontier.close(bound);

    const start = bounder.save();
    const probe = (violation: Violation, binds: boolean) => this.probe(path, bound, start, violation, binds);
    const branching =
      status === 'optimal' && bound < Infinity
        ? chooseBranching(violations, {
            bound,
            floor: this.floor,
            money: bounder.problem.money,
            pseudoCosts: this.pseudoCosts,
            probe,
            isQuick: bounder.isQuick,
          })
        : mostViolated(violations, bound);
    return this.branch(branching, path, start);
  }

  /** After a solve: if it closed its node, keeps the decisions that did. */
  private learn(status: SolveStatus): SolveStatus {
    const { bounder } = this;
    if (bounder.bound > this.floor) return status;
    const conflict = bounder.decisionsUsed(status);
    this.frontier.close(bounder.bound);
    if (this.conflicts.add(conflict)) this.lessons?.conflicts.push(conflict);
    return status;
  }

  private probe(
    before: Path | undefined,
    parentBound: number,
    start: NodeStart,
    violation: Violation,
    binds: boolean,
  ): number {
    if (this.shouldStop()) return parentBound;
    const decision = decisionOf(violation.pair, binds);
    const path = this.conflicts.propagate({ decision, before });
    if (path === 'excluded') return -Infinity;
    this.learn(this.bounder.try(path, start, this.cutoff));
    const bound = this.bounder.bound;
    this.recordFall(decision, violation, parentBound, bound);
    return bound;
  }

  private recordFall(decision: Decision, violation: Violation, before: number, after: number): void {
    const rate = (before - Math.max(after, this.incumbent.promised)) / distanceTo(violation, isBinding(decision));
    if (!Number.isFinite(rate)) return;
    this.pseudoCosts.record(decision, Math.max(0, rate));
    this.lessons?.rates.push([decision, Math.max(0, rate)]);
  }

  private branch({ violation, bounds, expected, probed }: Branching, before: Path | undefined, start: NodeStart) {
    const { frontier, floor } = this;
    const children: OpenNode[] = [];
    for (const side of expected[1] > expected[0] ? [1, 0] : [0, 1]) {
      const path = { decision: decisionOf(violation.pair, side === 1), before };
      if (bounds[side] <= floor) frontier.close(bounds[side]);
      else children.push({ path, bound: bounds[side], start, mends: probed ? undefined : violation });
    }
    if (children.length < 2) return children.at(0);
    frontier.add(children[1]);
    frontier.addDiving(children[0], floor, DIVE_DEPTH[start.general ? 'general' : 'quick']);
    return undefined;
  }
}
