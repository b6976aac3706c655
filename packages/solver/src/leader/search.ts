import TinyQueue from 'tinyqueue';
import type { Dispatch } from '../clearing/dispatcher.ts';
import type { SolveStatus } from '../numerics/active-set.ts';
import type { BasisSnapshot } from '../numerics/basis.ts';
import { PseudoCosts, X } from './branching.ts';
import { addDualityCut } from './duality-cut.ts';
import type { Incumbent } from './incumbent.ts';
import { KktProgram } from '../clearing/kkt-program.ts';
import type { LeaderProblem } from './problem.ts';
import { Relaxation, type Pair, type Violation } from './relaxation.ts';

interface Decision {
  pair: Pair;
  binds: boolean;
  parent: Decision | undefined;
}

interface OpenNode {
  path: Decision | undefined;
  bound: number;
  start?: BasisSnapshot;
  origin?: { violation: Violation; parentBound: number };
}

interface Choice {
  violation: Violation;
  /** Proven bounds and expected ones, for [multiplier 0, binds]. */
  bounds: [number, number];
  expected: [number, number];
  measured: boolean;
}

export class Search {
  nodes = 0;
  probes = 0;
  failures = 0;
  readonly relaxation: Relaxation;
  private readonly incumbent: Incumbent;
  private readonly gap: number;
  private readonly queue = new TinyQueue<OpenNode>([], (a, b) => (a.bound === b.bound ? 0 : b.bound - a.bound));
  private next: OpenNode | undefined = { path: undefined, bound: Infinity };
  private closedBound = -Infinity;
  private applied: Decision | undefined;
  private readonly pseudoCosts: PseudoCosts;
  private savedBytes = 0;
  private depth = 0;

  constructor(problem: LeaderProblem, incumbent: Incumbent, start: Dispatch, gap: number) {
    const program = new KktProgram(problem.market, problem.own, true);
    const { units, grid } = problem.market;
    if (X.cut ?? !units.some(({ kind, slope }) => kind === 'demand' && slope > 0))
      addDualityCut(program, problem, start.levels);
    this.relaxation = new Relaxation(problem, program);
    this.relaxation.startFrom(start);
    this.incumbent = incumbent;
    this.gap = gap;
    this.pseudoCosts = new PseudoCosts(2 * (units.length + grid.branchCount));
  }

  get done(): boolean {
    return !this.next && this.queue.length === 0;
  }

  get open() {
    return this.queue.length;
  }

  get bound(): number {
    return Math.max(
      this.closedBound,
      this.next?.bound ?? -Infinity,
      this.queue.peek()?.bound ?? -Infinity,
      this.incumbent.promised,
    );
  }

  private get floor(): number {
    const { promised } = this.incumbent;
    return promised + 0.5 * this.gap * Math.max(1, Math.abs(promised));
  }

  step(): void {
    const node = this.next ?? this.queue.pop();
    this.next = undefined;
    if (!node) return;
    if (node.start) this.savedBytes -= node.start.numbers.byteLength;
    if (node.bound <= this.floor) return this.close(node.bound);
    this.nodes++;
    const { relaxation } = this;
    if (node.start) relaxation.solver.basis.restore(node.start);
    this.apply(node.path);
    let { path, bound } = node;
    for (let round = 0; ; round++) {
      const status = relaxation.solve(this.incumbent.promised);
      bound = Math.min(bound, relaxation.bound());
      if (round === 0 && node.origin && path) {
        this.pseudoCosts.record(
          node.origin.violation,
          path.binds,
          node.origin.parentBound - Math.max(bound, this.incumbent.promised),
        );
      }
      if (bound <= this.floor) return this.close(bound);
      if (status === 'limit' && relaxation.solver.shouldStop()) return this.queue.push({ path, bound });
      const violations = relaxation.violations(status === 'unbounded');
      if (status !== 'optimal' && status !== 'unbounded') this.failures++;
      if (violations.length === 0) {
        if (status === 'optimal' || status === 'unbounded') this.incumbent.climbFrom(relaxation.dispatch());
        return this.close(bound);
      }
      if (round === 0 && this.incumbent.effort <= (X.heur ?? 0.1) * relaxation.solver.pivots + 200)
        this.incumbent.climbFromOffers(relaxation.offers());
      if (bound <= this.floor) return this.close(bound);
      const start = relaxation.solver.basis.save();
      const choice = this.choose(violations, status, bound, path, start);
      const [zero, binds] = choice.bounds.map((childBound) => childBound > this.floor);
      if (zero && binds) return this.branch(choice, path, bound, start);
      if (!zero) this.close(choice.bounds[0]);
      if (!binds) this.close(choice.bounds[1]);
      if (!zero && !binds) return;
      path = { pair: choice.violation.pair, binds, parent: path };
      bound = choice.bounds[binds ? 1 : 0];
      this.apply(path);
    }
  }

  private close(bound: number): void {
    this.closedBound = Math.max(this.closedBound, bound);
  }

  private apply(path: Decision | undefined): void {
    const { relaxation } = this;
    if (path && path.parent === this.applied) relaxation.decide(path.pair, path.binds);
    else {
      for (let step = this.applied; step; step = step.parent) relaxation.release(step.pair >> 1);
      for (let step = path; step; step = step.parent) relaxation.decide(step.pair, step.binds);
    }
    this.applied = path;
  }

  private choose(
    violations: Violation[],
    status: SolveStatus,
    bound: number,
    path: Decision | undefined,
    start: BasisSnapshot,
  ): Choice {
    const { pseudoCosts, relaxation } = this;
    const room = bound - this.incumbent.promised;
    const tiny = (X.tiny ?? 1e-3) * room;
    const score = ({ expected }: Choice) =>
      (Math.min(room, bound - expected[0]) + tiny) * (Math.min(room, bound - expected[1]) + tiny);
    const choices = violations.map((violation): Choice => ({
      violation,
      bounds: [bound, bound],
      expected: [bound - pseudoCosts.expectedFall(violation, false), bound - pseudoCosts.expectedFall(violation, true)],
      measured: false,
    }));
    if (status !== 'optimal' || X.simple) {
      const size = ({ violation }: Choice) => violation.slack * violation.multiplier;
      return choices.reduce((best, choice) => (size(choice) > size(best) ? choice : best));
    }
    choices.sort((a, b) => score(b) - score(a));
    let best: Choice | undefined;
    let misses = 0;
    for (const choice of choices) {
      const { violation } = choice;
      if (pseudoCosts.trials(violation.pair) < (X.rel ?? 2)) {
        for (const side of [1, 0]) {
          this.apply({ pair: violation.pair, binds: side === 1, parent: path });
          relaxation.solve(this.incumbent.promised, X.sbp ?? 100);
          this.probes++;
          choice.expected[side] = choice.bounds[side] = Math.min(bound, relaxation.bound());
          pseudoCosts.record(violation, side === 1, bound - Math.max(choice.bounds[side], this.incumbent.promised));
          this.apply(path);
          relaxation.solver.basis.restore(start);
          if (choice.bounds[side] <= this.floor) return choice;
        }
        choice.measured = true;
      }
      if (!best || score(choice) > score(best)) [best, misses] = [choice, 0];
      else if (++misses >= (X.look ?? 4)) break;
    }
    return best ?? choices[0];
  }

  private branch(
    { violation, bounds, expected, measured }: Choice,
    parent: Decision | undefined,
    parentBound: number,
    start: BasisSnapshot,
  ): void {
    const origin = measured ? undefined : { violation, parentBound };
    const children = [0, 1].map((side): OpenNode => ({
      path: { pair: violation.pair, binds: side === 1, parent },
      bound: bounds[side],
      origin,
    }));
    if (X.worse ? expected[1] < expected[0] : expected[1] > expected[0]) children.reverse();
    const keep = (node: OpenNode) => {
      if (this.savedBytes < 3e8) {
        node.start = start;
        this.savedBytes += start.numbers.byteLength;
      }
      this.queue.push(node);
    };
    keep(children[1]);
    const top = this.queue.peek()?.bound ?? Infinity;
    if (children[0].bound >= top - (X.plunge ?? 0.5) * (top - this.floor) || top === Infinity) this.next = children[0];
    else keep(children[0]);
  }
}
