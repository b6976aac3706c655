import { seededRandom } from '@stackelgrid/market/algebra';
import type { Choice } from './choices.ts';
import type { LinkedProblem } from './problem.ts';
import type { Played } from './replay.ts';

type Move = (choice: Choice, place: number) => number;

/** Makes new plans from the best one. Periods are only loosely linked, so one clearing can try a move in each of many. */
export class Kicks {
  /** Plans that were worth a look, as material. */
  readonly pool: Float64Array[] = [];
  private readonly problem: LinkedProblem;
  private readonly random = seededRandom(1);
  /** The stretch of periods that each lies in. One stretch shares a move. */
  private stretchOf: number[] = [];

  constructor(problem: LinkedProblem) {
    this.problem = problem;
  }

  /** The plan with a random move in each of some stretches of periods. */
  from(plan: Float64Array): Float64Array {
    const { choices, layout, options } = this.problem;
    const { periods } = layout.horizon;
    const span = options.bids === 'constant' ? periods.length : this.pick([1, 1, 2, 3, 4, 6]);
    const shift = span < periods.length ? Math.floor(this.random() * span) : 0;
    this.stretchOf = periods.map((_, period) => Math.floor((period + shift) / span));
    const moves = periods.map((_, stretch) => (stretch === 0 || this.random() < 0.7 ? this.moveFrom(plan) : undefined));
    return choices.plan((choice, place) => moves[this.stretchOf[choice.period ?? 0]]?.(choice, place) ?? plan[place]);
  }

  /** The plan that keeps the last kick's moves only in the stretches where they gained; `undefined` if that is none or all. */
  gainsOf(before: Played, after: Played): Float64Array | undefined {
    const gains = new Map<number, number>();
    this.stretchOf.forEach((stretch, period) => {
      gains.set(stretch, (gains.get(stretch) ?? 0) + after.byPeriod[period] - before.byPeriod[period]);
    });
    const gained = new Set(
      [...gains].flatMap(([stretch, gain]) => (gain > 1e-7 * Math.abs(before.profit) ? stretch : [])),
    );
    if (gained.size === 0 || gained.size === gains.size) return undefined;
    return this.problem.choices.plan(
      ({ period = 0 }, place) => (gained.has(this.stretchOf[period]) ? after : before).plan[place],
    );
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.random() * items.length)];
  }

  /** Another plan's choices; all bids scaled; or one element's choice moved a little, or anywhere and often to an end. */
  private moveFrom(plan: Float64Array): Move {
    const { random } = this;
    const [sort, other, target] = [random(), this.pick(this.pool), this.pick(this.problem.choices.list)];
    const factor = Math.exp((2 * random() - 1) * this.pick([0.02, 0.1, 0.4]));
    const way = 2 * random() - 0.5;
    if (sort < 0.2) return (_, place) => other[place];
    if (sort < 0.55) return ({ stem }, place) => (stem === 'bid' ? factor * plan[place] : plan[place]);
    return ({ stem, element, lower, upper }, place) => {
      if (stem !== target.stem || element !== target.element) return plan[place];
      return sort < 0.75 || upper === Infinity ? factor * plan[place] : lower + way * (upper - lower);
    };
  }
}
