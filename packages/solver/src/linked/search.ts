import { seededRandom } from '@stackelgrid/market/algebra';
import { solveProgram } from '../interior/solve.ts';
import type { Pacer } from '../leader/pacer.ts';
import { convexFormOf, limitOf, objectiveOf } from './convex-form.ts';
import { Face } from './face.ts';
import { Forest } from './forest.ts';
import { hoursAlone, isSeparable } from './hours-alone.ts';
import { Incumbent } from './incumbent.ts';
import { NodeRelaxation } from './node-relaxation.ts';
import type { LinkedProblem } from './problem.ts';
import type { Played } from './replay.ts';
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
const KICKS_IN_A_ROUND = 20;
/** Rounds in a row that may gain nothing before a search without a tree gives up. */
const MOST_IDLE_ROUNDS = 50;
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
  private readonly random = seededRandom(1);
  /** Plans that were worth a look, as material for new ones. */
  private readonly pool: Float64Array[] = [];

  constructor(problem: LinkedProblem, gap: number, pacer: Pacer, timeLimit: number) {
    [this.problem, this.gap, this.pacer, this.timeLimit] = [problem, gap, pacer, timeLimit];
    this.incumbent = new Incumbent(problem, gap);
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
    this.pool.push(incumbent.best.plan);
    const plain = incumbent.consider(incumbent.best.plan);
    if (hasTree) incumbent.climbFrom(plain);
    else this.raiseAll(plain?.profit ?? -Infinity);
    if (!hasTree || separable) this.startFromHours();
    if (hasTree) this.growTree(isSingle ? Infinity : this.after(START_SHARE));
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
    const [plain] = this.pool;
    for (let share = FIRST_RISE, profit = plainProfit; share < 1; share *= 2) {
      const plan = choices.plan(({ stem }, place) => {
        if (stem === 'offered') return (1 - share / 2) * plain[place];
        return plain[place] + (stem === 'bid' ? share * units.dollars : 0);
      });
      const played = this.incumbent.consider(plan);
      if (!played || played.profit <= profit) return;
      this.pool.push(plan);
      profit = played.profit;
    }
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
    let top: Played | undefined;
    for (const { id, probability } of tried) {
      const found = hoursAlone(problem, id, { gap: this.gap / 2, seconds, shouldStop: pacer.shouldStop });
      bound += probability > 0 ? probability * found.bound : 0;
      this.outerNodes += found.nodes;
      this.pool.push(...found.plans);
      for (const plan of found.plans) {
        const played = incumbent.consider(plan);
        if (played && played.profit > (top?.profit ?? -Infinity)) top = played;
      }
    }
    if (separable) this.outerBound = bound;
    if (top && !this.isProved) incumbent.climbFrom(incumbent.consider(top.plan));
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
    this.pool.push(problem.planAt(levels));
    if (problem.model.mpcc.variables.length > MOST_VARIABLES.each * this.blockCount) return;
    const forest = (this.forest = new Forest(form, root, problem.poll));
    const end = this.after(FOREST_SHARE);
    while (!forest.isSettled && !this.isProved && this.pacer.seconds < end) forest.step();
    this.pool.push(problem.planAt(forest.bestLeaves()));
    for (const plan of this.pool.slice(-2).reverse()) if (!this.isProved) this.tryOut(plan);
  }

  /** The best plan with a few periods taken from another, or one element's choices moved in them. */
  private kicked(): Float64Array {
    const { random, pool } = this;
    const { choices, layout } = this.problem;
    const { plan } = this.incumbent.best;
    const pick = <Item>(items: readonly Item[]) => items[Math.floor(random() * items.length)];
    const { length } = layout.horizon.periods;
    const span = 1 + Math.floor(random() ** 2 * Math.min(8, length));
    const first = Math.floor(random() * (length - span + 1));
    const [other, target, sort, place] = [pick(pool), pick(choices.list), random(), 3 * random() - 1];
    const factor = 0.85 + 0.5 * random();
    return choices.plan(({ stem, element, period = first, lower, upper }, k) => {
      if (period < first || period >= first + span) return plan[k];
      if (sort < 0.3) return other[k];
      if (sort < 0.5) return stem === 'bid' ? factor * plan[k] : plan[k];
      const isTarget = stem === target.stem && element === target.element && upper < Infinity;
      return isTarget ? lower + place * (upper - lower) : plan[k];
    });
  }

  /** A climb costs as much as dozens of clearings, so only a plan that is nearly the best gets one. */
  private tryOut(plan: Float64Array): void {
    const { incumbent } = this;
    const least = this.raised(incumbent.best.profit, -PROMISING);
    const played = incumbent.consider(plan);
    if (played && played.profit >= least) incumbent.climbFrom(played);
  }

  /** Takes the kicks that gain, and climbs after each round of them: from the best plan, or else from the best other. */
  private wander(): void {
    const { incumbent } = this;
    for (let idle = 0; idle < MOST_IDLE_ROUNDS && !this.isProved; idle++) {
      const before = incumbent.best.profit;
      let runnerUp: Pick<Played, 'plan' | 'profit'> | undefined;
      for (let kick = 0; kick < KICKS_IN_A_ROUND; kick++) {
        const played = incumbent.consider(this.kicked());
        const differs = played && Math.abs(played.profit - before) > this.gap * Math.abs(before);
        if (differs && played.profit > (runnerUp?.profit ?? -Infinity)) runnerUp = played;
      }
      if (runnerUp) this.tryOut(runnerUp.plan);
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
