import { CHARGE, DISCHARGE, OUTPUT } from '@stackelgrid/market';
import type { Choice } from './choices.ts';
import { Face, type FacePoint } from './face.ts';
import type { LinkedProblem } from './problem.ts';
import { assuredProfit, play, type Played } from './replay.ts';

/** The share of the gap tolerance that moving off ties may use up, and its most, relative to the profit. */
const TIE_SHARE = 0.3;
const MOST_TIE_LOSS = 3e-5;
/** Crossings in a row that may gain nothing before a climb ends. */
const PATIENCE = 2;
/** How far bids are first shaded, in typical prices. */
const SHADE = 1e-3;
const MOST_APPROACHES = 5;

/** The best plan found, and the local search that finds it. Profits are expected totals in $. */
export class Incumbent {
  /** `profit` is what the plan earns however the operator breaks ties. Until a plan has been cleared, it is the plainest. */
  best: { plan: Float64Array; profit: number; played?: Played };
  /** The best profit if ties went the firm's way. */
  promised = -Infinity;
  /** The point of the latest model that promised most. */
  point: Float64Array | undefined;
  private readonly problem: LinkedProblem;
  private readonly gap: number;

  constructor(problem: LinkedProblem, gap: number) {
    this.problem = problem;
    this.gap = gap;
    this.best = { plan: problem.choices.plain(), profit: -Infinity };
  }

  /** Clears under a plan, and takes the plan as it is if that beats the best. */
  consider(plan: Float64Array): Played | undefined {
    const played = play(this.problem, plan);
    if (played && played.profit > this.best.profit) this.judge(played);
    return played;
  }

  /** Climbs from the latest clearing to a local optimum, or until `isLate`. */
  climbFrom(played: Played | undefined, isLate?: () => boolean): void {
    if (!played) return;
    const { problem } = this;
    const model = problem.modelFor(played.outcomes.map(({ cleared }) => cleared));
    const values = new Map(problem.choices.list.map(({ variable }, place) => [variable, played.plan[place]]));
    this.climb(Face.holding(model, played, values), isLate);
  }

  climb(start: Face, isLate?: () => boolean): void {
    let top: { face: Face; point: FacePoint } | undefined;
    for (let face: Face | undefined = start, idle = 0; face && idle < PATIENCE; idle++) {
      const point = face.solve(this.problem.poll, true);
      if (!point) break;
      if (!top || point.profit > top.point.profit + this.budgetAt(point.profit)) idle = -1;
      if (!top || point.profit > top.point.profit) top = { face, point };
      face = isLate?.() ? undefined : face.across(point);
    }
    if (top) this.harvest(top.face, top.point);
  }

  private budgetAt(profit: number): number {
    return Math.min(MOST_TIE_LOSS, TIE_SHARE * this.gap) * Math.max(1, Math.abs(profit));
  }

  private judge(played: Played): number {
    const profit = assuredProfit(this.problem, played);
    if (profit > this.best.profit || !this.best.played) this.best = { plan: played.plan, profit, played };
    this.promised = Math.max(this.promised, played.profit);
    return profit;
  }

  /** A face's optimum often sits on a tie, which it assumes to go the firm's way. This looks for plans just beside it. */
  private harvest(face: Face, { levels, profit }: FacePoint): void {
    const { problem } = this;
    const budget = this.budgetAt(profit);
    if (problem.statesAllLimits && profit > this.promised) this.promised = profit;
    if (!this.point || profit > this.best.profit) this.point = levels;
    if (profit <= this.best.profit + budget) return;
    for (const binding of [true, false]) {
      const point = face.withWeakPairs(levels, binding).solve(problem.poll);
      if (!point) continue;
      const exact = problem.planAt(point.levels);
      const inner = problem.planAt(point.inner ?? point.levels);
      const { isNear, played } = this.approach(exact, inner, profit);
      // New post-outage limits have joined, so this face is of a market that is not there.
      if (isNear || !played || problem.modelFor(played.outcomes.map(({ cleared }) => cleared)) !== face.model) return;
      if (this.approach(exact, this.shaded(inner, played), profit).isNear) return;
      if (binding && this.approach(exact, this.shaded(exact, played), profit).isNear) return;
    }
  }

  /** Walks in from `target` towards the optimum, where the loss falls in step, until the tie takes over again. */
  private approach(exact: Float64Array, target: Float64Array, promised: number): { isNear: boolean; played?: Played } {
    const budget = this.budgetAt(promised);
    let first: Played | undefined;
    for (let share = 1, before = Infinity, round = 0; round < MOST_APPROACHES; round++) {
      const plan = this.problem.choices.plan(
        (_, place) => exact[place] + share * (target[place] - exact[place]) || target[place],
      );
      const played = play(this.problem, plan);
      if (!played) break;
      first = played;
      const loss = promised - this.judge(played);
      if (loss <= budget) return { isNear: true };
      if (!(loss < 0.7 * before)) break;
      share *= Math.max(0.01, (0.5 * budget) / loss);
      before = loss;
    }
    return { isNear: false, played: first };
  }

  /** Lowering each offer by a share of its margin makes the operator prefer, of tied dispatches, the one that the firm does. */
  private shaded(plan: Float64Array, { outcomes }: Played): Float64Array {
    const { choices, units } = this.problem;
    const stems = new Map([
      [OUTPUT, 'bid'],
      [DISCHARGE, 'dischargeBid'],
      [CHARGE, 'chargeBid'],
    ]);
    const sums = new Map<string, { total: number; count: number }>();
    for (const {
      cleared: { program },
      margins,
    } of outcomes) {
      for (const [column, margin] of margins) {
        const [{ kind, element }, period] = [program.columnLabels.at(column), program.columnLabels.periodOf(column)];
        for (const key of [period, undefined].map((when) => `${stems.get(kind)} ${element} ${when}`)) {
          const { total, count } = sums.get(key) ?? { total: 0, count: 0 };
          sums.set(key, { total: total + margin / program.hours[period], count: count + 1 });
        }
      }
    }
    const marginOf = ({ stem, element, period }: Choice) => {
      const { total, count } = sums.get(`${stem} ${element} ${period}`) ?? { total: 0, count: 1 };
      return ((stem === 'chargeBid' ? -1 : 1) * total) / count;
    };
    const widest = choices.list.reduce((most, choice) => Math.max(most, Math.abs(marginOf(choice))), 0) || 1;
    return choices.plan((choice, place) => plan[place] - (SHADE * units.dollars * marginOf(choice)) / widest);
  }
}
