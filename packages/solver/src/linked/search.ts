import { solveProgram } from '../interior/solve.ts';
import type { Pacer } from '../leader/pacer.ts';
import { convexFormOf, limitOf, objectiveOf } from './convex-form.ts';
import { Face } from './face.ts';
import { Forest } from './forest.ts';
import { hoursAlone, isSeparable } from './hours-alone.ts';
import { Incumbent } from './incumbent.ts';
import { Kicks } from './kicks.ts';
import { NodeRelaxation } from './node-relaxation.ts';
import type { LinkedProblem } from './problem.ts';
import { Tree } from './tree.ts';

/** One tree takes a model of so many variables in one period and outcome, or else of so many in all. */
const MOST_VARIABLES = { each: 10_000, inAll: 3000 };
/** Nodes are closed a little inside the tolerance, so that rounding cannot carry the final gap past it. */
const CLOSING_SHARE = 0.95;
/** Nodes that the tree may spend on looking for a plan that earns the promised profit without a tie. */
const TIE_PATIENCE = 300;
/** In typical prices. */
const FIRST_RISE = 0.04;
/** The share of the time limit that the periods alone may take, where they prove nothing. */
const START_SHARE = 0.3;
/** Likewise, of what is left, for the periods' trees. */
const FOREST_SHARE = 0.4;
/** The interior-point method's optimum is exact to far less than this share of its terms. */
const ROOT_MARGIN = 1e-6;
/** Likewise for one climb. */
const TURN_SHARE = 0.15;
/** Kicks in a row that may gain nothing in a turn, and then turns, before a search without a tree gives up. */
const MOST_IDLE_KICKS = 40;
const MOST_IDLE_TURNS = 20;
/** A plan is climbed from if it earns within this share of the best. */
const PROMISING = 0.03;

/** Looks for the firm's best plan, and for a bound on what any earns. Both hold whenever the problem's poll ends it. */
export class LinkedSearch {
  readonly incumbent: Incumbent;
  /** It has nothing left to try. */
  isFinished = false;
  private outerBound = Infinity;
  private outerNodes = 0;
  private tree: Tree | undefined;
  private forest: Forest | undefined;
  private readonly problem: LinkedProblem;
  private readonly gap: number;
  private readonly pacer: Pacer;
  private readonly timeLimit: number;
  private readonly kicks: Kicks;

  constructor(problem: LinkedProblem, gap: number, pacer: Pacer, timeLimit: number) {
    [this.problem, this.gap, this.pacer, this.timeLimit] = [problem, gap, pacer, timeLimit];
    this.incumbent = new Incumbent(problem, gap);
    this.kicks = new Kicks(problem);
  }

  get bound(): number {
    return Math.min(this.outerBound, this.tree?.bound ?? Infinity, this.forest?.bound ?? Infinity);
  }

  get nodes(): number {
    return this.outerNodes + (this.tree?.nodes ?? 0) + (this.forest?.nodes ?? 0);
  }

  /** Whether a finished search has looked at every plan. */
  get isExhaustive(): boolean {
    return this.tree?.isClosed ?? false;
  }

  get hasNoLimit(): boolean {
    return this.tree?.hasNoLimit ?? false;
  }

  run(): void {
    const { problem, incumbent } = this;
    const isSingle = this.blockCount === 1;
    const size = problem.model.mpcc.variables.length;
    const hasTree = problem.statesAllLimits && size <= (isSingle ? MOST_VARIABLES.each : MOST_VARIABLES.inAll);
    const separable = isSeparable(problem);
    this.kicks.pool.push(incumbent.best.plan);
    const plain = incumbent.consider(incumbent.best.plan);
    if (hasTree) incumbent.climbFrom(plain);
    else this.raiseAll(plain?.profit ?? -Infinity);
    if (!hasTree || separable) this.startFromHours();
    if (hasTree) this.growTree(isSingle ? Infinity : this.after(START_SHARE));
    else this.kick(this.after(START_SHARE));
    if (!this.isSettled) this.tryOut(incumbent.best.plan);
    // One tree multiplies the periods' trees, so where it has not ended soon they may bound more.
    if (!this.isSettled) this.boundByPeriods();
    if (hasTree) this.growTree(Infinity);
    else this.wander();
    this.isFinished = true;
  }

  private get blockCount(): number {
    const { periods, outcomes } = this.problem.layout.horizon;
    return periods.length * outcomes.length;
  }

  private get isSettled(): boolean {
    return this.isProved || this.isExhaustive || this.hasNoLimit;
  }

  /** The clock's reading once this share of the time that is left has gone. */
  private after(share: number): number {
    const { seconds } = this.pacer;
    return seconds + share * (this.timeLimit - seconds);
  }

  private get isProved(): boolean {
    return this.bound <= this.raised(this.incumbent.best.profit, CLOSING_SHARE * this.gap);
  }

  private raised(profit: number, share: number): number {
    return Number.isFinite(profit) ? profit + share * Math.max(1, Math.abs(profit)) : profit;
  }

  /** The quickest gain: every bid higher and every offer smaller by one share, doubled while that pays. */
  private raiseAll(plainProfit: number): void {
    const { choices, units } = this.problem;
    const [plain] = this.kicks.pool;
    for (let share = FIRST_RISE, profit = plainProfit; share < 1; share *= 2) {
      const plan = choices.plan(({ stem }, place) => {
        if (stem === 'offered') return (1 - share / 2) * plain[place];
        return plain[place] + (stem === 'bid' ? share * units.dollars : 0);
      });
      const played = this.incumbent.consider(plan);
      if (!played || played.profit <= profit) break;
      this.kicks.pool.push(plan);
      profit = played.profit;
    }
    // A firm without which demand cannot be met gains most at the far end.
    const highest = choices.plan(({ stem, lower, upper }, place) =>
      stem === 'bid' ? upper - 1e-5 * (upper - lower) : plain[place],
    );
    this.kicks.pool.push(highest);
    this.incumbent.consider(highest);
  }

  /** Knowing the outcome could only help the firm, so where periods are separate, the outcomes' own bounds add up to one. */
  private startFromHours(): void {
    const { problem, incumbent, pacer } = this;
    const { outcomes } = problem.layout.horizon;
    const separable = isSeparable(problem);
    const isExact = separable && outcomes.length === 1 && problem.options.bids !== 'constant';
    const tried = separable ? outcomes : [{ id: null, probability: 1 }];
    const seconds = ((isExact ? 0.9 : START_SHARE) * (this.timeLimit - pacer.seconds)) / tried.length;
    let bound = 0;
    for (const { id, probability } of tried) {
      const found = hoursAlone(problem, id, { gap: this.gap / 2, seconds, shouldStop: pacer.shouldStop });
      bound += probability > 0 ? probability * found.bound : 0;
      this.outerNodes += found.nodes;
      this.kicks.pool.push(...found.plans);
      for (const plan of found.plans) incumbent.consider(plan);
    }
    if (separable) this.outerBound = bound;
  }

  private boundByPeriods(): void {
    const { problem, incumbent } = this;
    if (!problem.statesAllLimits) return;
    const form = convexFormOf(problem.model.mpcc, problem.units, incumbent.point ?? new Float64Array());
    const { program, profitAt, periodStarts } = form;
    const root = solveProgram(program, { scales: { level: 1, cost: 1 }, periodStarts, poll: problem.poll, tries: 1 });
    if (!root) return;
    const { levels } = root;
    const turnover = levels.reduce((sum, level, column) => sum + Math.abs(level * program.cost[column]), 1);
    this.outerBound = Math.min(this.outerBound, profitAt(objectiveOf(program, levels) - ROOT_MARGIN * turnover));
    this.kicks.pool.push(problem.planAt(levels));
    if (problem.model.mpcc.variables.length > MOST_VARIABLES.each * this.blockCount) return;
    const forest = (this.forest = new Forest(form, root, problem.poll));
    const end = this.after(FOREST_SHARE);
    while (!forest.isSettled && !this.isProved && this.pacer.seconds < end) forest.step();
    this.kicks.pool.push(problem.planAt(forest.bestLeaves()));
    for (const plan of this.kicks.pool.slice(-2).reverse()) this.tryOut(plan);
  }

  /** Kicks the best plan until then, or until that has long gained nothing. True if it gained. */
  private kick(until: number): boolean {
    const { incumbent, kicks } = this;
    const first = incumbent.best.profit;
    for (let idle = 0; idle < MOST_IDLE_KICKS && this.pacer.seconds < until && !this.isProved; idle++) {
      const { plan, played, profit } = incumbent.best;
      const kicked = incumbent.consider(kicks.from(plan));
      const gains = played && kicked && kicks.gainsOf(played, kicked);
      if (gains) incumbent.consider(gains);
      if (incumbent.best.profit > this.raised(profit, this.gap)) idle = 0;
    }
    return incumbent.best.profit > this.raised(first, this.gap);
  }

  /** A climb costs as much as dozens of clearings, so a plan gets one only if it is nearly the best, and not for long. */
  private tryOut(plan: Float64Array): void {
    const { incumbent, pacer } = this;
    if (this.isProved) return;
    const [least, end] = [this.raised(incumbent.best.profit, -PROMISING), this.after(TURN_SHARE)];
    const played = incumbent.consider(plan);
    if (played && played.profit >= least) incumbent.climbFrom(played, () => pacer.seconds > end);
  }

  /** Kicks and climbs take turns. */
  private wander(): void {
    const { incumbent } = this;
    for (let idle = 0; idle < MOST_IDLE_TURNS && !this.isProved; idle++) {
      const before = incumbent.best.profit;
      const hasGained = this.kick(this.after(2 * TURN_SHARE));
      this.tryOut(hasGained ? incumbent.best.plan : this.kicks.from(incumbent.best.plan));
      if (incumbent.best.profit > this.raised(before, this.gap)) idle = 0;
    }
  }

  private growTree(until: number): void {
    while (!this.isSettled && this.pacer.seconds < until) {
      this.problem.poll();
      (this.tree ??= this.plantTree()).step();
    }
  }

  private plantTree(): Tree {
    const { problem, incumbent } = this;
    const { model } = problem;
    const start = incumbent.point ?? new Float64Array(model.form.program.lower.length);
    const form = convexFormOf(model.mpcc, problem.units, start);
    const relaxation = new NodeRelaxation(form, start.subarray(0, model.mpcc.variables.length), problem.poll);
    let [tiedSince, nextScouting] = [Infinity, 1];
    const floor = () => {
      const assured = this.raised(incumbent.best.profit, CLOSING_SHARE * this.gap);
      const promised = this.raised(incumbent.promised, 1e-8);
      tiedSince = assured >= promised ? Infinity : Math.min(tiedSince, tree.nodes);
      return tree.nodes > tiedSince + TIE_PATIENCE ? promised : assured;
    };
    const visit = (point: Float64Array, isLeaf: boolean) => {
      if (isLeaf) {
        const binds = (pair: number) =>
          point[form.multiplierOf[pair]] > Math.abs(point[pair >> 1] - limitOf(form.program, pair));
        incumbent.climb(new Face(model, binds));
      } else if (tree.nodes >= nextScouting) {
        nextScouting = tree.nodes + 10 + tree.nodes / 5;
        incumbent.climbFrom(incumbent.consider(problem.planAt(point)));
      }
    };
    const tree: Tree = new Tree(relaxation, form.multiplierOf.length, { floor, visit });
    return tree;
  }
}
